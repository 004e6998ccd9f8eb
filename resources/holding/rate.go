package holding

import (
	"time"

	"rondo/resources/pricing"
)

// Edition is a ledger's holdings as they were written from a time on, until the next edition.
// A proration rewrites the whole period that it falls in, so only the edition of a day says what was held on it.
type Edition struct {
	Since time.Time
	// Whole is as if no order had been undone, and Standing is without the shares that are undone today.
	Whole, Standing List
}

// PerPeriod returns what was paid for the units, as an amount for one whole period. What a trial gave is no payment,
// unless it went towards a period that outlasts the trial.
func (h Holding) PerPeriod() int64 {
	var paid int64
	for _, f := range h.Funds {
		if !f.Trial || !f.TrialEnd.IsZero() {
			paid += f.Amount
		}
	}
	if h.Seconds() >= h.Period || paid == 0 && h.InTrial() {
		return paid
	}
	// Scaling up a part of a period would scale up its rounding too, so the price that it was worked out from is tried first.
	price, scaled := h.price(), pricing.Share(paid, h.Period, h.Seconds())
	percentOff := pricing.Share(max(price-scaled, 0), 100, price)
	for _, amount := range []int64{price, price - pricing.Share(price, percentOff, 100)} {
		off := pricing.Share(amount, h.Seconds(), h.Period) - paid
		if -1 <= off && off <= 1 {
			return amount
		}
	}
	return scaled
}
