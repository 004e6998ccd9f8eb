package holding

import "rondo/resources/pricing"

// Portion is a part of a whole, such as the share of an order that has been refunded.
type Portion struct{ Part, Whole int64 }

// None and All are the two ends.
var (
	None = Portion{0, 1}
	All  = Portion{1, 1}
)

// Of returns that share of an amount.
func (p Portion) Of(amount int64) int64 { return pricing.Share(amount, p.Part, p.Whole) }

// IsAll reports whether nothing is left.
func (p Portion) IsAll() bool { return p.Part == p.Whole && p.Whole > 0 }

// Left returns what remains of an amount that was worked out when an earlier part had gone.
func (p Portion) Left(amount, earlier int64) int64 {
	if p.IsAll() {
		return 0
	}
	return pricing.Share(amount, p.Whole-p.Part, p.Whole-earlier)
}

// Standing returns what is left of the holdings once the undone share of each order is taken out.
// One that has lost a share of its funds loses that share of its time.
func (l List) Standing(undone func(orderID string) Portion) (left List) {
	for _, h := range l {
		var funds []Fund
		seconds := h.Seconds()
		for _, f := range h.Funds {
			gone := None
			if f.OrderID != "" {
				gone = undone(f.OrderID)
			}
			if gone.IsAll() {
				continue
			}
			seconds = gone.Left(h.Seconds(), f.Refunded) // For a holding that cost nothing.
			f.Amount, f.Refunded = gone.Left(f.Amount, f.Refunded), gone.Part
			funds = append(funds, f)
		}
		if whole := sum(h.Funds); whole > 0 && len(h.Funds) > 1 {
			seconds = pricing.Share(h.Seconds(), sum(funds), whole)
		}
		if seconds != h.Seconds() {
			h.To = later(h.From, seconds)
		}
		h.Funds = funds
		if h.Quantity > 0 && len(funds) > 0 && h.To.After(h.From) {
			left = append(left, h)
		}
	}
	return left
}

// Revalue follows an order that has come to another amount than its funds were worked out for.
func (l List) Revalue(orderID string, now, was int64) {
	for _, h := range l {
		for i, f := range h.Funds {
			if f.OrderID == orderID {
				h.Funds[i].Amount = pricing.Share(f.Amount, now, was)
			}
		}
	}
}
