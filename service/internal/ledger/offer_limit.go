package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// LastPaid returns the subscription's lines in the newest of its orders of which something stays paid, and the share that does.
// The orders of prorations and of usage are left out.
func LastPaid(u unit.Finder, s *resources.Subscription) ([]*resources.LineItem, holding.Portion) {
	for _, o := range slices.Backward(Read(u, s).Orders) {
		if share := StaysPaid(u, s, o.ID); !o.Extra && share.Part > 0 {
			return goodsIn(u, s, o.ID), share
		}
	}
	return nil, holding.None
}

// StaysPaid returns the share of what an order charged for a subscription's goods that has not been undone, or given back as credit by a proration.
func StaysPaid(u unit.Finder, s *resources.Subscription, orderID string) holding.Portion {
	o := unit.Get[*resources.Order](u, orderID)
	if o == nil || !o.Counts() {
		return holding.None
	}
	var charged int64
	for _, line := range goodsIn(u, s, orderID) {
		charged += line.Total + line.Discount
	}
	kept := o.Undone().Left(charged, 0)
	for _, m := range unit.All[*resources.CreditMovement](u, "order_subscription_id", s.ID) {
		if m.Reason == resources.CreditProrated && m.OrderID == orderID {
			kept -= o.Undone().Left(m.Amount, m.Refunded)
		}
	}
	return holding.Portion{Part: max(kept, 0), Whole: charged}
}

// goodsIn returns a subscription's lines in an order, but for usage.
func goodsIn(u unit.Finder, s *resources.Subscription, orderID string) []*resources.LineItem {
	own := Own(s, unit.All[*resources.LineItem](u, "order_id", orderID))
	return slices.DeleteFunc(own, func(l *resources.LineItem) bool { return l.Plan().Metered })
}

// limitOffer holds a subscription's discount to what stays paid of an order, if that is the one which set its limit.
// A customer could otherwise pay for a large order, take the offer, and have that order back. s may be nil.
func limitOffer(c *change.Change, s *resources.Subscription, orderID string) {
	if s != nil && s.OfferDiscount != nil && s.OfferDiscount.PaidOrderID == orderID {
		s.OfferDiscount = s.OfferDiscount.Within(StaysPaid(c, s, orderID))
	}
}
