package pricing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"
)

// Reduction takes a percentage off each of some lines, or an amount off them together.
type Reduction struct {
	Percent, Amount int64
	// Credit is true for money that the customer is owed, as against a discount.
	Credit bool
	// Lines are places in the order's list.
	Lines []int
}

func (r Reduction) rank() int {
	switch {
	case r.Credit:
		return 2
	case r.Percent == 0:
		return 1
	}
	return 0
}

// reduce takes percentages, then amounts, then credit, each off what the one before has left.
func reduce(lines []LineAmounts, reductions []Reduction) {
	for _, r := range slices.SortedStableFunc(slices.Values(reductions), func(a, b Reduction) int { return cmp.Compare(a.rank(), b.rank()) }) {
		var whole int64
		nets := make([]int64, len(r.Lines))
		for k, i := range r.Lines {
			nets[k] = lines[i].net()
			whole += nets[k]
		}
		shares := Spread(min(r.Amount, whole), nets)
		for k, i := range r.Lines {
			off := shares[k]
			if r.Percent > 0 {
				off = Share(nets[k], r.Percent, 100)
			}
			if r.Credit {
				lines[i].Credit += off
			} else {
				lines[i].Discount += off
			}
		}
	}
}

// Share returns part/whole of an amount, rounded half away from zero.
func Share(amount, part, whole int64) int64 {
	if whole == 0 || amount == 0 {
		return 0
	}
	return decimal.NewFromInt(amount).Mul(decimal.NewFromInt(part)).DivRound(decimal.NewFromInt(whole), 0).IntPart()
}

// Period is what a period costs, and its length in any unit.
type Period struct{ Amount, Length int64 }

// Prorate returns how much more the time that is left costs under one period than under another. It is negative for a credit.
func Prorate(from, to Period, left int64) int64 {
	if from.Length == to.Length {
		return Share(to.Amount-from.Amount, left, from.Length)
	}
	return Share(to.Amount, left, to.Length) - Share(from.Amount, left, from.Length)
}

// Spread shares an amount out by some weights. It goes by running totals, so that the rounded shares add up to it.
// If the weights are all zero, the first takes it all.
func Spread(amount int64, weights []int64) []int64 {
	var whole, counted, given int64
	for _, weight := range weights {
		whole += weight
	}
	shares := make([]int64, len(weights))
	for i, weight := range weights {
		counted += weight
		shares[i] = Share(amount, counted, whole) - given
		given += shares[i]
	}
	if len(shares) > 0 {
		shares[0] += amount - given
	}
	return shares
}
