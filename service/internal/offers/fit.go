package offers

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
)

// fit completes an offer for a subscription as it is now, with the order that would follow. It refuses one that cannot apply.
func fit(c *change.Change, s *resources.Subscription, offer *resources.CancellationOffer) error {
	mayLeave := catalogue.ModelOf(c, s).Lets(resources.MayCancel)
	if !mayLeave || !s.TakesOffers(c.Now) || lifecycle.LeftUnpaid(c, s) != nil {
		return resources.NoOffer()
	}
	before, err := renewals.Preview(c.Context(), c.Shop, s.ID, int(*cmp.Or(offer.Orders, new(int64(1)))))
	if err != nil {
		return err
	}
	if len(before) == 0 || !fitTerms(c, s, offer, before) {
		return resources.NoOffer()
	}
	after := rehearse(c, s, offer)
	if len(after) == 0 || !makesADifference(offer, before[0], after[0]) {
		return resources.NoOffer()
	}
	next, metered := after[0], slices.ContainsFunc(items.Of(c, s), func(i *resources.SubscriptionItem) bool { return i.Plan().Metered })
	offer.OfferPreview = resources.OfferPreview{NextRunAt: next.RunAt, NextItems: next.Items, NextTotal: next.TotalWithTaxes, MayChange: next.MayChange || metered}
	if len(after) > 1 {
		offer.FollowingRunAt = after[1].RunAt
	}
	if offer.Orders != nil {
		offer.Orders = new(min(*offer.Orders, int64(len(after)))) // It promises no more orders than are to come.
	}
	offer.CurrencyCode = s.CurrencyCode
	return nil
}

// fitTerms chooses what a swap replaces and how far a discount goes. It reports whether the terms are for this subscription.
func fitTerms(c *change.Change, s *resources.Subscription, offer *resources.CancellationOffer, coming []*resources.UpcomingRun) bool {
	switch offer.Offer {
	case resources.FrequencyOffer:
		return schedule.MoreOften(s.Frequency, offer.Frequency)
	case resources.SwapOffer:
		return fitSwap(c, s, offer)
	case resources.DiscountOffer:
		return fitDiscount(c, s, offer, coming)
	}
	return true
}

func fitSwap(c *change.Change, s *resources.Subscription, offer *resources.CancellationOffer) bool {
	sku, own := unit.First[*resources.SKU](c, "code", offer.SKUCode), items.Of(c, s)
	if sku == nil || catalogue.Subscribes(c, s, sku.ID) || slices.ContainsFunc(own, func(i *resources.SubscriptionItem) bool { return i.SKUID == sku.ID }) {
		return false
	}
	var dearest *resources.SubscriptionItem
	for _, item := range own {
		meant := item.SKUCode == offer.Replaces || offer.Replaces == "" && item.DoNotShip == sku.DoNotShip
		// A metered item has no total, so taking a swap never bills usage.
		regular := item.Total > 0 && item.Lasts() && item.ParentID == "" && !items.Hidden(c, item)
		if meant && regular && (dearest == nil || item.Total > dearest.Total) {
			dearest = item
		}
	}
	if dearest == nil {
		return false
	}
	offer.ItemID, offer.Replaces = dearest.ID, dearest.SKUCode
	return true
}

// rehearse takes an offer in a trial, and returns the orders that would follow. There are none if it would be refused, is out of stock, or has a catch.
func rehearse(c *change.Change, s *resources.Subscription, offer *resources.CancellationOffer) []*resources.UpcomingRun {
	trial := c.Shop.Trial(c.Context(), access.System)
	tried := unit.Get[*resources.Subscription](trial, s.ID)
	if tried == nil {
		c.Fail(trial.Result(nil))
		return nil
	}
	err := apply(trial, tried, offer)
	if err == nil && (offer.Offer == resources.SwapOffer && !inStock(trial, tried) || hasCatch(c, trial, s)) {
		err = resources.NoOffer()
	}
	var runs []*resources.UpcomingRun
	if err == nil {
		runs, err = renewals.PreviewIn(trial, s.ID, int(max(*cmp.Or(offer.Orders, new(int64)), 2)))
	}
	c.Fail(trial.Result(nil))
	if problem.Of(err) == nil {
		c.Fail(err)
	}
	return runs
}

// hasCatch reports whether a trial has moved an item to a plan that takes it out of the portal, or gives it an end.
func hasCatch(c, trial *change.Change, s *resources.Subscription) bool {
	return slices.ContainsFunc(items.Of(c, s), func(was *resources.SubscriptionItem) bool {
		item := unit.Get[*resources.SubscriptionItem](trial, was.ID)
		if item == nil || item.PlanID == was.PlanID {
			return false
		}
		return !items.Hidden(c, was) && items.EverHidden(trial, item) || !ends(was) && ends(item)
	})
}

// ends reports whether an item runs out, on its plan or on the last of those that follow.
func ends(item *resources.SubscriptionItem) bool {
	last := item.Plan().Next
	if last == nil {
		return item.RunsRemaining != nil
	}
	for last.Next != nil {
		last = last.Next
	}
	return last.Length > 0
}

func inStock(c *change.Change, s *resources.Subscription) bool {
	return catalogue.CheckStock(c, items.Lines(items.Of(c, s))) == nil
}

// makesADifference is false for a pause that is over before the next order, and for a discount on an order that is free already.
func makesADifference(offer *resources.CancellationOffer, before, after *resources.UpcomingRun) bool {
	switch offer.Offer {
	case resources.PauseOffer:
		return after.RunAt.After(before.RunAt)
	case resources.DiscountOffer:
		return after.Discount != before.Discount
	}
	return true
}
