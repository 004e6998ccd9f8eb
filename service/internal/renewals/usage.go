package renewals

import (
	"cmp"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

// AskForUsage asks the questions that a batch of subscriptions have for a usage_url. A run that has waited for them is then due again.
func AskForUsage(c *change.Change, ids []string) error {
	if c.Held() {
		return nil
	}
	c.Fetch(resources.SubscriptionItems, "order_subscription_id", ids...)
	for _, s := range unit.All[*resources.Subscription](c, "id", ids...) {
		if resources.Reached(s.UsageAskAt, c.Now) {
			items.CloseOvertaken(c, s)
			items.TakeUsage(c, s)
		}
	}
	c.Wake()
	return nil
}

// usageUnknown is the refusal of a run on request whose usage_url has not answered.
func usageUnknown(s *resources.Subscription) error {
	refusal := problem.New(problem.Unavailable, "nothing was changed, as the plan's usage_url gives no usable answer: %s", cmp.Or(s.UsageError, "it could not be asked"))
	refusal.RetryAfter = 15 * time.Second
	return refusal
}
