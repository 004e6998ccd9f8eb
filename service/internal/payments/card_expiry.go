package payments

import (
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// WarnOfExpiry announces those of some wallet entries that expire within 30 days, if a subscription uses them.
func WarnOfExpiry(c *change.Change, ids []string) error {
	c.Fetch(resources.Subscriptions, "customer_payment_source_id", ids...)
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "id", ids...) {
		if !resources.Reached(entry.DueAt, c.Now) {
			continue
		}
		using := SubscriptionsUsing(c, entry)
		entry.Idle = len(using) == 0
		if entry.Idle {
			continue
		}
		entry.WarnedOf = entry.ExpiresAt
		c.EmailAbout(using[0], resources.Email{Letter: resources.CardExpiringLetter})
		c.Emit(entry, "expiring").Because("at " + schema.FormatTime(entry.ExpiresAt))
	}
	return nil
}
