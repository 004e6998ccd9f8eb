package items

import (
	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// WarnOfPrice emails that an item's unit price changes.
func WarnOfPrice(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, from, to int64) {
	if from == to {
		return
	}
	c.Confirm(s, resources.Email{Letter: resources.PriceChangeEmail, Occasion: &resources.Occasion{Prices: []resources.NewPrice{{ItemID: item.ID, From: from, To: to}}}})
}

// WarnOfTodaysPrices emails the prices that FollowPrices would change at the next run. A notice that follows a skip does not repeat them.
func WarnOfTodaysPrices(c *change.Change, s *resources.Subscription) {
	if !catalogue.ModelOf(c, s).FollowsPrices() || !c.Sends(resources.PriceChangeEmail) {
		return
	}
	for _, item := range Of(c, s) {
		next := NextUnit(c, s, item)
		if item.WarnedUnit == nil || *item.WarnedUnit != next {
			WarnOfPrice(c, s, item, item.Unit, next)
		}
		item.WarnedUnit = nil
		if next != item.Unit {
			item.WarnedUnit = &next
		}
	}
}

// NextUnit returns an item's unit price as the next run would have it today.
func NextUnit(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) int64 {
	today := *item
	if catalogue.ModelOf(c, s).FollowsPrices() && !item.FixedPrice {
		takeTodaysPrice(c, s, &today)
	}
	return today.Line().ShownUnit()
}
