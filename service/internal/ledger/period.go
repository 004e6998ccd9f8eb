package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// usageIn returns a subscription's lines of usage in some bills, apart from those that have been reversed.
func usageIn(c *change.Change, s *resources.Subscription, ids []string) (lines []*resources.LineItem) {
	if len(ids) == 0 {
		return nil
	}
	for _, bill := range unit.All[*resources.Order](c, "id", ids...) {
		if !bill.Reversed() {
			lines = append(lines, Own(s, orders.Lines(c, bill))...)
		}
	}
	return slices.DeleteFunc(lines, func(l *resources.LineItem) bool { return l.MeterID == "" })
}

// shareFreeUsage has each line of usage go on from what its item, or its SKU, has already been billed for in the period.
func shareFreeUsage(s *resources.Subscription, earlier, lines []*resources.LineItem) {
	for _, line := range lines {
		if line.SubscriptionID != s.ID || line.MeterID == "" || !line.Plan().Scale.StartsAfresh() {
			continue
		}
		line.Ahead = unitsAhead(line, earlier)
		earlier = append(slices.Clip(earlier), line)
	}
}

// unitsAhead counts the units of earlier lines that come before a line's own. If a bill that
// had some of the free units has been reversed, it counts only the free ones that still stand.
func unitsAhead(line *resources.LineItem, earlier []*resources.LineItem) int64 {
	var all, free, most int64
	for _, other := range earlier {
		if scale := other.Plan().Scale; scale.StartsAfresh() && (other.MeterID == line.MeterID || other.SKUID == line.SKUID) {
			all += other.Quantity
			free += min(max(scale.FreeUnits()-other.Ahead, 0), other.Quantity)
			most = max(most, scale.FreeUnits())
		}
	}
	if free < most {
		return free
	}
	return all
}

// amountsHad returns how much of the discount on some billed lines was amounts, and not percentages.
func amountsHad(s *resources.Subscription, offered []*resources.Discount, billed []*resources.LineItem) (had int64) {
	for _, line := range billed {
		total, discount := line.OwnAmounts()
		had += max(lessPercentages(s, offered, &line.Goods, total, s.Installment())-(total+discount), 0)
	}
	return had
}

// lessPercentages returns an amount of some goods, less the percentages that cover every one of some installments.
func lessPercentages(s *resources.Subscription, offered []*resources.Discount, goods *resources.Goods, amount int64, installments ...int64) int64 {
	for _, d := range offered {
		uncovered := func(n int64) bool { return !d.Covers(n) }
		if d.Percentage != nil && d.Fits(goods, s.Frequency) && !slices.ContainsFunc(installments, uncovered) {
			amount -= pricing.Share(amount, *d.Percentage, 100)
		}
	}
	return amount
}
