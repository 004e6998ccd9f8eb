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
		if funds := draw(purse, cost); funds != nil {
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
		inTrial := min(max(r.trialEnd.Unix()-h.From.Unix(), 0), h.Seconds())
		payable = payable.Add(r.costs[i].Mul(share(1, inTrial, h.Seconds())))
	}
	for i, f := range r.back {
		if f.Trial {
			r.worth[i] = decimal.Min(r.worth[i], payable)
			payable = payable.Sub(r.worth[i])
		}
	}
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
