package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// Reductions returns what a subscription's discounts and its credit take off its lines in an order that is about to be
// charged. Free usage and amount discounts are given once in a period, so it first takes off what earlier bills have had.
func Reductions(c *change.Change, s *resources.Subscription, lines []*resources.LineItem) []pricing.Reduction {
	return ReductionsAfter(c, s, s.BillsAt(c.Now), lines)
}

// ReductionsAfter is Reductions for an order whose period has had some bills.
func ReductionsAfter(c *change.Change, s *resources.Subscription, billIDs []string, lines []*resources.LineItem) (reductions []pricing.Reduction) {
	earlier := usageIn(c, s, billIDs)
	shareFreeUsage(s, earlier, lines)
	offered := discounts(c, s)
	had := amountsHad(s, offered, earlier)
	for _, d := range offered {
		waiting := slices.Contains(s.WaitingCouponIDs, d.ID) && takeCoupon(s, d, lines)
		if !waiting && !d.Covers(s.Installment()) {
			continue
		}
		off := d.Off(fitting(s, d, lines))
		if fitting(s, d, earlier) != nil {
			used := min(had, off.Amount)
			off.Amount, had = off.Amount-used, had-used
		}
		reductions = append(reductions, off)
	}
	if off := offerReduction(c, s, reductions, lines); off.Amount > 0 {
		reductions = append(reductions, off)
	}
	if s.Credit > 0 {
		reductions = append(reductions, Credit(c, s, lines))
	}
	return reductions
}

// Credit returns a subscription's credit as a reduction of its own lines. It is kept back from a gateway that sets the total, which might not honour it.
func Credit(c *change.Change, s *resources.Subscription, lines []*resources.LineItem) pricing.Reduction {
	if payments.SetsTotal(c, s.PaymentMethodID) {
		return pricing.Reduction{Credit: true}
	}
	own := catalogue.Places(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID })
	return pricing.Reduction{Amount: s.Credit, Credit: true, Lines: own}
}

// discounts returns those that a subscription has claimed, and those that apply by themselves now. One that has been deleted is gone.
func discounts(c *change.Change, s *resources.Subscription) []*resources.Discount {
	automatic := slices.DeleteFunc(unit.All[*resources.Discount](c, "applies", resources.ByItself), func(d *resources.Discount) bool {
		return d.Claimed() || slices.Contains(s.DiscountIDs, d.ID) || d.Closed(s.MarketID, s.CurrencyCode, c.Now) != ""
	})
	return append(automatic, unit.All[*resources.Discount](c, "id", s.DiscountIDs...)...)
}

func fitting(s *resources.Subscription, d *resources.Discount, lines []*resources.LineItem) []int {
	return catalogue.Places(lines, func(l *resources.LineItem) bool { return l.SubscriptionID == s.ID && d.Fits(&l.Goods, s.Frequency) })
}

// takeCoupon notes a waiting coupon on the first line that it fits and that costs something. It reports whether there is one.
func takeCoupon(s *resources.Subscription, d *resources.Discount, lines []*resources.LineItem) bool {
	for _, i := range fitting(s, d, lines) {
		if total, _ := lines[i].Line().Total(); total > 0 {
			lines[i].CouponIDs += d.ID + " "
			return true
		}
	}
	return false
}
