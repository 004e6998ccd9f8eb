package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// offerReduction returns what the discount of an accepted offer takes off what other reductions leave of a subscription's lines. If that is something, it notes it on them.
// It is never for usage, so no bill counts as one of its orders. Like credit, it is kept back from a gateway that sets the total.
func offerReduction(c *change.Change, s *resources.Subscription, others []pricing.Reduction, lines []*resources.LineItem) (off pricing.Reduction) {
	if !s.OfferDiscount.Lasts() || payments.SetsTotal(c, s.PaymentMethodID) {
		return off
	}
	priced := make([]pricing.Line, len(lines))
	for i, line := range lines {
		priced[i] = line.Line()
	}
	quote, err := pricing.Price(priced, pricing.Terms{Reductions: others})
	if err != nil {
		return off // A total that is too large fails the order.
	}
	places := catalogue.Places(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID && l.MeterID == "" })
	var price, net int64
	for _, i := range places {
		price += quote.Lines[i].Total
		net += quote.Lines[i].Total - quote.Lines[i].Discount
	}
	amount := s.OfferDiscount.Off(price, net)
	if amount == 0 {
		return off
	}
	for _, i := range places {
		lines[i].OfferID = s.OfferDiscount.OfferID
	}
	return pricing.Reduction{Amount: amount, Lines: places}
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
