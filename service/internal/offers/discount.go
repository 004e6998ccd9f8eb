package offers

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/payments"
)

// fitDiscount sets the most that a discount can take off one order. coming are the orders that it would be for, as they are without it.
func fitDiscount(c *change.Change, s *resources.Subscription, offer *resources.CancellationOffer, coming []*resources.UpcomingRun) bool {
	otherCurrency := offer.CurrencyCode != "" && offer.CurrencyCode != s.CurrencyCode
	lines, staysPaid := ledger.LastPaid(c, s)
	if otherCurrency || lines == nil || s.OfferDiscount.Lasts() || payments.SetsTotal(c, s.PaymentMethodID) {
		return false
	}
	if offer.Percentage == nil {
		coming = coming[:1] // An amount is whole for the next order, whatever the later ones cost.
	}
	own := lasting(items.Of(c, s), coming)
	offer.PaidOrderID, offer.Paid = lines[0].OrderID, paidFor(own, lines)
	var ahead int64
	for _, item := range own {
		ahead += item.Total
	}
	paid := staysPaid.Of(offer.Paid)
	offer.Basis = min(ahead, paid)
	switch {
	case offer.Percentage == nil:
		offer.Most = new(min(*offer.Amount, offer.Basis))
	case coming[0].MayChange: // What a hook charged last time says more than the items do.
		offer.Most = new(pricing.Share(paid, *offer.Percentage, 100))
	default:
		offer.Most = new(pricing.Share(offer.Basis, *offer.Percentage, 100))
	}
	return *offer.Most > 0
}

// lasting returns copies of the items that go on, each with the most that it costs in any of some coming orders as its total.
func lasting(own []*resources.SubscriptionItem, coming []*resources.UpcomingRun) (found []*resources.SubscriptionItem) {
	for _, item := range own {
		if !item.Lasts() || item.Plan().Metered {
			continue
		}
		var totals []int64
		for _, run := range coming {
			i := slices.IndexFunc(run.Items, func(billed resources.UpcomingItem) bool {
				return billed.SubscriptionID == item.SubscriptionID && billed.SKUCode == item.SKUCode && billed.Quantity == item.Quantity
			})
			if i >= 0 {
				totals = append(totals, run.Items[i].Total)
			}
		}
		priced := *item
		if totals != nil {
			priced.Total = slices.Max(totals)
		}
		found = append(found, &priced)
	}
	return found
}

// paidFor returns the price of the goods that some lines bought, but for those that have run out. A price that has risen by itself counts in full.
// So making the next order larger or longer just before cancelling gains nothing.
func paidFor(own []*resources.SubscriptionItem, lines []*resources.LineItem) (price int64) {
	for _, line := range lines {
		i := slices.IndexFunc(own, func(item *resources.SubscriptionItem) bool { return renews(item, line) })
		if i >= 0 {
			price += max(own[i].Total, line.Total)
		} else if line.Entry == nil || !line.Entry.Counted {
			price += line.Total
		}
	}
	return price
}

// renews reports whether an item is no more than what a line bought for it, on the same plan or the one that follows that.
func renews(item *resources.SubscriptionItem, line *resources.LineItem) bool {
	if line.Entry == nil || line.Entry.ItemID != item.ID || item.Quantity > line.Quantity {
		return false
	}
	next := line.Plan().Next
	return item.SKUCode == line.SKUCode && item.PlanID == line.PlanID || next != nil && item.PlanID == next.PlanID
}
