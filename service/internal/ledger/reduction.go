package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Reductions returns what a subscription's discounts and its credit take off its lines in an order that is about to be charged.
func Reductions(c *change.Change, s *resources.Subscription, lines []*resources.LineItem) []pricing.Reduction {
	reductions := discounts(c, s, s.Installment(), lines)
	if s.Credit > 0 {
		reductions = append(reductions, Credit(s, lines))
	}
	return reductions
}

// Credit returns a subscription's credit as a reduction of its own lines.
func Credit(s *resources.Subscription, lines []*resources.LineItem) pricing.Reduction {
	own := catalogue.Places(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID })
	return pricing.Reduction{Amount: s.Credit, Credit: true, Lines: own}
}

// discounts returns what a subscription's discounts take off its lines in an installment. One that has been deleted takes nothing.
func discounts(c *change.Change, s *resources.Subscription, installment int64, lines []*resources.LineItem) (reductions []pricing.Reduction) {
	automatic := slices.DeleteFunc(unit.All[*resources.Discount](c, "applies", resources.ByItself), func(d *resources.Discount) bool {
		return d.Claimed() || slices.Contains(s.DiscountIDs, d.ID) || d.Closed(s.MarketID, s.CurrencyCode, c.Now) != ""
	})
	for _, d := range append(automatic, unit.All[*resources.Discount](c, "id", s.DiscountIDs...)...) {
		if d.Covers(installment) {
			fitting := catalogue.Places(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID && d.Fits(&l.Goods, s.Frequency) })
			reductions = append(reductions, d.Off(fitting))
		}
	}
	return reductions
}
