package items

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// warnOfPrice emails a price, if it changes.
func warnOfPrice(c *change.Change, s *resources.Subscription, price resources.NewPrice) {
	if price.From != price.To {
		c.Confirm(s, resources.Email{Letter: resources.PriceChangeEmail, Occasion: &resources.Occasion{Prices: []resources.NewPrice{price}, Cycle: s.Cycles + 1}})
	}
}

// warnOnce emails a price unless it is the one that was last warned of, and returns that one from now on.
func warnOnce(c *change.Change, s *resources.Subscription, price resources.NewPrice, warned *int64) *int64 {
	if price.From == price.To {
		return nil
	}
	if warned == nil || *warned != price.To {
		warnOfPrice(c, s, price)
	}
	return &price.To
}

// comparePerUser has no change for a customer without users.
func comparePerUser(c *change.Change, s *resources.Subscription, from, to *resources.SubscriptionItem) resources.NewPrice {
	if from.PerUser() == to.PerUser() {
		return resources.NewPrice{}
	}
	if customer := unit.Get[*resources.Customer](c, s.CustomerID); customer == nil || customer.UsersCount == 0 {
		return resources.NewPrice{}
	}
	return resources.NewPrice{ItemID: to.ID, From: from.PerUser(), To: to.PerUser(), PerUser: true}
}

// WarnOfEditedPrice emails the price that an edit has given to the same goods.
func WarnOfEditedPrice(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) {
	var from cost
	from.unit, _ = c.Before(item, "unit_amount_cents").(int64)
	from.total, _ = c.Before(item, "total_amount_cents").(int64)
	was := *item
	was.Unit = from.unit
	was.FixedPrice, _ = c.Before(item, "fixed_price").(bool)
	was.Scaled, _ = c.Before(item, "scaled").(bool)
	if item.Plan().Metered {
		warnOfPrice(c, s, comparePrices(item, was.Line(), item.Line()))
	} else {
		warnOfPrice(c, s, newPrice(item, item.Quantity, from, cost{item.Unit, item.Total}))
	}
	warnOfPrice(c, s, comparePerUser(c, s, &was, item)) // A gift has none.
}

// WarnOfTodaysPrices emails the prices that FollowPrices would change at the next run. A notice that follows a skip does not repeat them.
func WarnOfTodaysPrices(c *change.Change, s *resources.Subscription) {
	if !catalogue.ModelOf(c, s).FollowsPrices() || !c.Sends(resources.PriceChangeEmail) {
		return
	}
	for _, item := range Of(c, s) {
		next := atNextRun(c, s, item)
		item.WarnedUnit = warnOnce(c, s, comparePrices(item, item.Line(), next.Line()), item.WarnedUnit)
		item.WarnedPerUser = warnOnce(c, s, comparePerUser(c, s, item, next), item.WarnedPerUser)
	}
}

// PriceStands reports whether the next run would still have a price that was warned of.
func PriceStands(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, price resources.NewPrice) bool {
	next := atNextRun(c, s, item)
	if price.PerUser {
		return next.PerUser() == price.To
	}
	line := next.Line()
	if price.Quantity == 0 {
		return line.ShownUnit() == price.To
	}
	return costOf(line, price.Quantity).total == price.To
}

// atNextRun returns an item as the next run would price it today.
func atNextRun(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) *resources.SubscriptionItem {
	today := *item
	if catalogue.ModelOf(c, s).FollowsPrices() && !item.FixedPrice {
		takeTodaysPrice(c, s, &today)
	}
	return &today
}

// cost is what some quantity comes to, with the unit price that is shown for it.
type cost struct{ unit, total int64 }

func costOf(line pricing.Line, quantity int64) cost {
	line.Quantity = quantity
	total, _ := line.Total() // One that is too large fails the run, which says so.
	return cost{line.ShownUnit(), total}
}

// comparePrices goes by an item's total. Usage has no set quantity, so it goes by the first step of either scale at which the totals differ.
func comparePrices(item *resources.SubscriptionItem, from, to pricing.Line) (price resources.NewPrice) {
	quantities := []int64{item.Quantity}
	if item.Plan().Metered {
		quantities = []int64{1, from.Scale.Free + 1, to.Scale.Free + 1}
		for _, tier := range slices.Concat(from.Scale.Tiers, to.Scale.Tiers) {
			if tier.UpTo != nil {
				quantities = append(quantities, *tier.UpTo+1)
			}
		}
		slices.Sort(quantities)
	}
	for _, quantity := range quantities {
		price = newPrice(item, quantity, costOf(from, quantity), costOf(to, quantity))
		if price.From != price.To {
			break
		}
	}
	return price
}

// newPrice has the unit prices where those tell the whole change, and else the totals.
func newPrice(item *resources.SubscriptionItem, quantity int64, from, to cost) resources.NewPrice {
	perUnit := func(c cost) bool { return costOf(pricing.Line{Unit: c.unit}, quantity) == c }
	if perUnit(from) && perUnit(to) && (quantity == 1 || !item.Plan().Metered) {
		return resources.NewPrice{ItemID: item.ID, From: from.unit, To: to.unit}
	}
	return resources.NewPrice{ItemID: item.ID, From: from.total, To: to.total, Quantity: quantity}
}
