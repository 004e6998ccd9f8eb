package subscriptions

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
)

// StartByHand activates a subscription that staff have just put together, unless its orders could not be delivered.
func StartByHand(c *change.Change, s *resources.Subscription) error {
	if err := activate(c, s); err != nil {
		return err
	}
	obstacles := outcomeOf(c, s).obstacles
	if why := cmp.Or(obstacles[noShippingAddress], obstacles[noDelivery]); why != "" {
		return problem.New(problem.Validation, "%s", why)
	}
	return nil
}
