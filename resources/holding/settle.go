package holding

import (
	"cmp"
	"slices"
	"time"

	"github.com/shopspring/decimal"
)

// settle rounds the difference once. What was given back pays for what is added, and the rest is the charge or the credit.
func (r *reckoning) settle() {
	r.confineTrial()
	difference := decimal.Sum(decimal.Zero, r.costs...).Sub(decimal.Sum(decimal.Zero, r.worth...)).Round(0).IntPart()
	for i, amount := range roundTogether(r.worth) {
		r.back[i].Amount = amount
	}
	owed := sum(r.back) + difference
	r.Charge = max(difference, 0)
	purse := append(slices.Clone(r.back), Fund{OrderID: unpaid, Amount: r.Charge})
	slices.SortStableFunc(purse, func(a, b Fund) int { return cmp.Compare(a.rank(), b.rank()) })
	for i, cost := range roundTogether(r.costs) {
		if i == len(r.added)-1 || cost > owed {
			cost = owed
		}
		owed -= cost
		if funds := r.pay(r.added[i].Span, purse, cost); funds != nil {
			r.added[i].Funds = r.noteTrialEnd(funds, r.added[i].To)
		} else if r.added[i].Funds == nil {
			r.added[i].Funds = []Fund{{}}
		}
	}
	r.Holdings = append(r.Holdings, r.added...)
	r.Credits = slices.DeleteFunc(purse, func(f Fund) bool { return f.Trial || f.Amount == 0 })
}

// confineTrial lets what a trial gave pay only for the time of the trial.
func (r *reckoning) confineTrial() {
	var payable decimal.Decimal
	for i, h := range r.added {
		payable = payable.Add(r.costs[i].Mul(share(1, r.inTrial(h.Span), h.Seconds())))
	}
	for i, f := range r.back {
		if f.Trial {
			r.worth[i] = decimal.Min(r.worth[i], payable)
			payable = payable.Sub(r.worth[i])
		}
	}
}

// inTrial returns how many seconds of a span the units of a trial were taken from.
func (r *reckoning) inTrial(span Span) (seconds int64) {
	from := span.From.Unix()
	for _, trial := range slices.SortedFunc(slices.Values(r.trials), func(a, b Span) int { return a.From.Compare(b.From) }) {
		to := min(trial.To.Unix(), span.To.Unix())
		seconds += max(to-max(from, trial.From.Unix()), 0)
		from = max(from, to)
	}
	return seconds
}

// pay draws the cost of a span. Paid time that comes before given time takes the money, so that none is left lying in the given time.
func (r *reckoning) pay(span Span, purse []Fund, cost int64) (funds []Fund) {
	if span.To.Before(r.trialEnd) && r.inTrial(span) == 0 {
		funds = draw(purse[slices.IndexFunc(purse, func(f Fund) bool { return !f.Trial }):], cost)
	}
	return append(funds, draw(purse, cost-sum(funds))...)
}

// noteTrialEnd gives the trial's end to its part of the funds of a holding that lasts longer.
func (r *reckoning) noteTrialEnd(funds []Fund, end time.Time) []Fund {
	for i, f := range funds {
		if f.Trial && end.After(r.trialEnd) {
			funds[i].TrialEnd = r.trialEnd
		}
	}
	return funds
}

// rank has what a trial gave spent first.
func (f Fund) rank() int {
	if f.Trial {
		return 0
	}
	return 1
}

// draw takes an amount out of a purse, from the front.
func draw(purse []Fund, amount int64) (drawn []Fund) {
	for i, f := range purse {
		f.Amount = min(f.Amount, amount)
		if f.Amount > 0 {
			drawn = append(drawn, f)
			purse[i].Amount -= f.Amount
			amount -= f.Amount
		}
	}
	return drawn
}

func share(amount, part, whole int64) decimal.Decimal {
	if whole <= 0 {
		return decimal.Zero
	}
	return decimal.NewFromInt(amount).Mul(decimal.NewFromInt(part)).Div(decimal.NewFromInt(whole))
}

// roundTogether rounds amounts by their running total, so that they add up to their rounded sum.
func roundTogether(exact []decimal.Decimal) (rounded []int64) {
	var total decimal.Decimal
	var given int64
	for _, amount := range exact {
		total = total.Add(amount)
		rounded = append(rounded, total.Round(0).IntPart()-given)
		given = total.Round(0).IntPart()
	}
	return rounded
}
