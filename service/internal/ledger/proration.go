package ledger

import (
	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// Difference returns what a new rate costs more than an item's, for the time that is paid. A
// credit is negative. It is never for more than one period, nor for what a discount or a trial gave away.
func Difference(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, to pricing.Period) int64 {
	left := max(s.PaidThroughAt.Unix()-c.Now.Unix(), 0)
	if s.InTrial {
		regular, err := s.NextPeriod(catalogue.ModelOf(c, s))
		c.Fail(err)
		return max(pricing.Prorate(pricing.Period{Amount: Discounted(c, s, item, item.Total), Length: regular}, to, left), 0)
	}
	from := pricing.Period{Amount: Discounted(c, s, item, item.Paid), Length: s.Period}
	if more := pricing.Prorate(from, to, left); more >= 0 {
		return more
	}
	from.Amount = min(from.Amount, s.Creditable(item.Paid))
	return min(pricing.Prorate(from, to, min(left, s.Period)), 0)
}

// Discounted returns an amount of an item less the discounts of the period that has been paid.
func Discounted(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, amount int64) int64 {
	reductions := discounts(c, s, s.Installment()-1, []*resources.LineItem{item.LineItem()})
	quote, err := pricing.Price([]pricing.Line{{Quantity: 1, Unit: amount}}, pricing.Terms{Reductions: reductions})
	c.Fail(err)
	return quote.Total
}
