package items

import (
	"maps"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// FollowPrices gives a subscription's items today's prices, if its model says so, and
// returns those changes. An item keeps the merchant's own price, and its last if it is no longer on sale.
func FollowPrices(c *change.Change, s *resources.Subscription) resources.Changes {
	if !catalogue.ModelOf(c, s).FollowsPrices() {
		return nil
	}
	all := Of(c, s)
	for _, item := range all {
		if !item.FixedPrice {
			takeTodaysPrice(c, s, item)
		}
	}
	if s.Retotal(all) != nil {
		return nil // A total that is too large fails the run, which says so.
	}
	changes := resources.Changes{}
	for _, item := range all {
		if c.Changed(item, "unit_amount_cents") {
			maps.Copy(changes, Edited(c, item))
		}
	}
	return changes
}

func takeTodaysPrice(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) {
	plan := unit.Get[*resources.Plan](c, item.PlanID)
	if plan != nil && schedule.Same(plan.Frequency, s.Frequency) {
		if today, err := catalogue.TermsOf(c, plan); err == nil {
			terms := item.Plan()
			terms.Unit, terms.Scale, terms.PerUser = today.Unit, today.Scale, today.PerUser
			item.Terms = &terms
		}
		return
	}
	if price := catalogue.PriceOf(c, item.SKUID, s.MarketID); price != nil && item.Terms == nil {
		item.Unit = price.Amount
	}
}
