package resources

import (
	"slices"

	"rondo/resources/locale"
)

// Sum is an amount of an order beside its lines, with what a customer calls it.
type Sum struct {
	Label  string
	Amount int64
	// Included is true of tax that the prices have in them already.
	Included bool
}

// Sums lists what leads from the order's lines to its total.
func (r *UpcomingRun) Sums(l *locale.Locale) []Sum {
	tax := Sum{Label: l.Say("Tax"), Amount: r.Tax}
	if r.Total+r.CarriedIn-r.CarriedOut == r.TotalWithTaxes {
		tax.Label, tax.Included = l.Say("Tax included"), true
	}
	return slices.DeleteFunc([]Sum{
		{Label: l.Say("Discount"), Amount: r.Discount},
		{Label: l.Say("Credit"), Amount: r.Adjustment},
		{Label: l.Say("Shipping"), Amount: r.Shipping},
		{Label: l.Say("Payment fee"), Amount: r.PaymentFee},
		tax,
		{Label: l.Say("Left from an earlier order"), Amount: r.CarriedIn},
		{Label: l.Say("Left to the next order"), Amount: -r.CarriedOut},
	}, func(sum Sum) bool { return sum.Amount == 0 })
}
