package offers

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/payments"
)

// fitDiscount sets the most that a discount can take off one order.
func fitDiscount(c *change.Change, s *resources.Subscription, offer *resources.CancellationOffer) bool {
	otherCurrency := offer.CurrencyCode != "" && offer.CurrencyCode != s.CurrencyCode
	if otherCurrency || s.OfferDiscount.Lasts() || payments.SetsTotal(c, s.PaymentMethodID) {
		return false
	}
	period, err := s.RegularPeriod(catalogue.ModelOf(c, s))
	c.Fail(err)
	offer.Basis, offer.Period = basis(items.Of(c, s), ledger.Read(c, s).LastPaid()), period
	if offer.Percentage != nil {
		offer.Most = new(pricing.Share(offer.Basis, *offer.Percentage, 100))
	} else {
		offer.Most = new(min(*offer.Amount, offer.Basis))
	}
	return *offer.Most > 0
}

// basis returns the price of the goods that a discount is offered for: the items that go on, as far as they have been paid for in some lines.
// So making the next order larger or longer just before cancelling gains nothing. A price that has risen by itself counts in full.
func basis(own []*resources.SubscriptionItem, paid []*resources.LineItem) int64 {
	var today, proven int64
	for _, item := range own {
		if item.Lasts() {
			today += item.Total
		}
	}
	for _, line := range paid {
		i := slices.IndexFunc(own, func(item *resources.SubscriptionItem) bool { return renews(item, line) })
		if i >= 0 {
			proven += max(own[i].Total, line.Total)
		} else if line.Entry == nil || !line.Entry.Counted {
			proven += line.Total
		}
	}
	return min(today, proven)
}

// renews reports whether an item is no more than what a line bought for it, on the same plan or the one that follows that.
func renews(item *resources.SubscriptionItem, line *resources.LineItem) bool {
	if line.Entry == nil || line.Entry.ItemID != item.ID || item.Quantity > line.Quantity || !item.Lasts() {
		return false
	}
	next := line.Plan().Next
	return item.SKUCode == line.SKUCode && item.PlanID == line.PlanID || next != nil && item.PlanID == next.PlanID
}
