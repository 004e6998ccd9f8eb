package processing

import (
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// SubscribeWaiting takes _create_subscriptions again for those of some orders that wait for a before_subscribe_url, and are due.
// Their customers have paid and left, so it is the merchant who is told of a refusal.
func SubscribeWaiting(c *change.Change, ids []string) error {
	for _, o := range unit.All[*resources.Order](c, "id", ids...) {
		if !resources.Reached(o.AskAgainAt, c.Now) {
			continue
		}
		switch err := subscriptions.CreateFromOrder(c, o); {
		case err == nil:
			takeWaitingSteps(c, o)
		case problem.Of(err) != nil && o.SubscriptionCreatedAt.IsZero():
			o.HookWait, o.Refusal = resources.HookWait{}, err.Error()
			c.Alert("Order "+o.Number+" has started no subscription", "It is placed, but its subscriptions could not be made: "+
				strings.TrimSuffix(problem.Of(err)[0].Detail, ".")+". Its customer has not been told.", o.ID)
		default:
			return err
		}
	}
	return nil
}
