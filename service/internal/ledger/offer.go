package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// offerReduction returns what the discount of an accepted offer takes off a subscription's lines, and notes it on them.
// It is never for usage, so no bill counts as one of its orders. Like credit, it is kept back from a gateway that sets the total.
func offerReduction(c *change.Change, s *resources.Subscription, offered []*resources.Discount, lines []*resources.LineItem) (off pricing.Reduction) {
	if !s.OfferDiscount.Lasts() || payments.SetsTotal(c, s.PaymentMethodID) {
		return off
	}
	places := catalogue.Places(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID && l.MeterID == "" })
	var price, net int64
	for _, i := range places {
		total, _ := lines[i].Line().Total() // One that is too large fails the order.
		price += total
		net += lessPercentages(s, offered, &lines[i].Goods, total, s.Installment())
	}
	if net <= 0 {
		return off
	}
	for _, i := range places {
		lines[i].OfferID = s.OfferDiscount.OfferID
	}
	return pricing.Reduction{Amount: s.OfferDiscount.Off(price, net), Lines: places}
}

// discountedBy returns the subscriptions whose present offer has discounted some of the lines.
func discountedBy(c *change.Change, lines []*resources.LineItem) (found []*resources.Subscription) {
	for _, line := range lines {
		if line.OfferID == "" {
			continue
		}
		s := unit.Get[*resources.Subscription](c, line.SubscriptionID)
		if s != nil && s.OfferDiscount != nil && s.OfferDiscount.OfferID == line.OfferID && !slices.Contains(found, s) {
			found = append(found, s)
		}
	}
	return found
}

// useOffers counts a draft as one of the orders of each offer that has discounted it.
func useOffers(c *change.Change, lines []*resources.LineItem) {
	for _, s := range discountedBy(c, lines) {
		s.OfferDiscount = s.OfferDiscount.Used()
	}
}

// unuseOffers gives that back to each subscription whose last discounted lines leave an order.
func unuseOffers(c *change.Change, o *resources.Order, leaving []*resources.LineItem) {
	for _, s := range discountedBy(c, leaving) {
		staying := slices.DeleteFunc(orders.Lines(c, o), func(l *resources.LineItem) bool { return slices.Contains(leaving, l) })
		if !slices.Contains(discountedBy(c, staying), s) {
			s.OfferDiscount = s.OfferDiscount.Return(o.ID)
		}
	}
}

// restateOffers gives it back for an order that is given up or refunded in full. A dispute does not: the customer could otherwise have one more order at the discount, and then drop it.
func restateOffers(c *change.Change, o *resources.Order, lines []*resources.LineItem) {
	for _, s := range discountedBy(c, lines) {
		if !o.Reversed() {
			s.OfferDiscount = s.OfferDiscount.Retake(o.ID)
		} else if !o.Disputed {
			s.OfferDiscount = s.OfferDiscount.Return(o.ID)
		}
	}
}

// ShrinkOffer comes before the amendment of a proration, and lowers a discount's limit to the goods that it leaves paid for.
// A customer could otherwise pay for a large order, take the offer, and have that order back as credit.
func ShrinkOffer(c *change.Change, s *resources.Subscription, amended holding.List) {
	if s.OfferDiscount == nil {
		return
	}
	held, period := Read(c, s).Holdings(), s.OfferDiscount.Period
	if kept := held.With(amended...).Peak(c.Now, period); kept < held.Peak(c.Now, period) {
		s.OfferDiscount = s.OfferDiscount.Shrunk(kept)
	}
}

// LastPaid returns the subscription's lines in the newest of its orders that charged something for them, of which nothing has been refunded or prorated away.
// The orders of prorations and of usage are left out.
func (b Book) LastPaid() []*resources.LineItem {
	held := b.Holdings()
	givenBack := func(l *resources.LineItem) bool {
		return slices.ContainsFunc(held, func(h holding.Holding) bool { return h.ID == l.ID && h.Quantity < l.Quantity }) || l.Entry != nil && !held.Has(l.ID)
	}
	for _, o := range slices.Backward(b.Orders) {
		if o.Extra || !o.Counts() || o.RefundedSoFar > 0 {
			continue
		}
		lines := slices.DeleteFunc(slices.Clone(b.Lines), func(l *resources.LineItem) bool { return l.OrderID != o.ID || l.Plan().Metered })
		charged := slices.ContainsFunc(lines, func(l *resources.LineItem) bool { return l.Total+l.Discount > 0 })
		if charged && !slices.ContainsFunc(lines, givenBack) {
			return lines
		}
	}
	return nil
}
