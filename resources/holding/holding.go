// Package holding works out what a subscriber has from what they have paid for: how long
// that lasts, which memberships it gives, and what a change in mid-period costs or gives back.
package holding

import (
	"slices"
	"time"

	"rondo/resources/pricing"
)

// Span is the time from one instant up to another.
type Span struct {
	From time.Time `json:"from"`
	To   time.Time `json:"to"`
}

// Seconds returns its length.
func (s Span) Seconds() int64 { return s.To.Unix() - s.From.Unix() }

// StartingAt returns a span of the same length that starts at t.
func (s Span) StartingAt(t time.Time) Span { return Span{t, later(t, s.Seconds())} }

// Equal reports whether two spans are the same time.
func (s Span) Equal(other Span) bool { return s.From.Equal(other.From) && s.To.Equal(other.To) }

func (s Span) covers(t time.Time) bool { return !s.From.After(t) && s.To.After(t) }

// later counts in seconds, as a time.Duration ends at 292 years.
func later(t time.Time, seconds int64) time.Time {
	return time.Unix(t.Unix()+seconds, int64(t.Nanosecond())).UTC()
}

func latest(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// Fund is the part of a holding that one order paid for, after discounts and with any credit that it used.
type Fund struct {
	// OrderID is empty for what was paid before the ledger began. That always counts.
	OrderID string `json:"order,omitempty"`
	Amount  int64  `json:"amount,omitempty"`
	// Trial marks what a trial gave away. It goes towards a change of plan, and never becomes credit.
	Trial bool `json:"trial,omitempty"`
}

// Goods are what units are of, and how they are priced.
type Goods struct {
	// ItemID is empty for paid time that no item can be credited for.
	ItemID string        `json:"item,omitempty"`
	PlanID string        `json:"plan,omitempty"`
	Unit   int64         `json:"unit,omitempty"`
	Scale  pricing.Scale `json:"scale,omitzero"`
	Ships  bool          `json:"ships,omitempty"`
	// Group is the membership that they give. If Perpetual, that has no end.
	Group     string `json:"group,omitempty"`
	Perpetual bool   `json:"perpetual,omitempty"`
}

// price returns what some units cost for a period, on top of those below them. Under volume tiers that can be nothing.
func (g Goods) price(below, units int64) int64 {
	all, _ := pricing.Line{Quantity: below + units, Unit: g.Unit, Scale: g.Scale}.Total()
	lower, _ := pricing.Line{Quantity: below, Unit: g.Unit, Scale: g.Scale}.Total()
	return max(all-lower, 0)
}

// Holding is some units that are paid for over a span of time.
type Holding struct {
	ID string `json:"id"`
	Goods
	Span
	// Quantity is zero once all have been given back. Below is how many were held when these were added.
	Quantity int64 `json:"quantity,omitempty"`
	Below    int64 `json:"below,omitempty"`
	// Period is the seconds of the whole period that the span is part of, and Installment the number of that period's order.
	Period      int64  `json:"period,omitempty"`
	Installment int64  `json:"installment,omitempty"`
	Funds       []Fund `json:"funds"`
}

// List is a subscription's holdings, oldest first.
type List []Holding

// With returns the list with new holdings added, and new versions in place of the old.
func (l List) With(versions ...Holding) List {
	l = slices.Clone(l)
	for _, version := range versions {
		if i := l.index(version.ID); i >= 0 {
			l[i] = version
		} else {
			l = append(l, version)
		}
	}
	return l
}

// Has reports whether the list has a version of a holding.
func (l List) Has(id string) bool { return l.index(id) >= 0 }

func (l List) index(id string) int {
	return slices.IndexFunc(l, func(h Holding) bool { return h.ID == id })
}

// Counting returns what is left of the holdings once the orders that do not count are taken out.
// One that has lost a share of its funds loses that share of its time.
func (l List) Counting(counts func(orderID string) bool) (left List) {
	for _, h := range l {
		funds := slices.DeleteFunc(slices.Clone(h.Funds), func(f Fund) bool { return f.OrderID != "" && !counts(f.OrderID) })
		if kept, whole := sum(funds), sum(h.Funds); kept < whole {
			h.To = later(h.From, pricing.Share(h.Seconds(), kept, whole))
		}
		h.Funds = funds
		if h.Quantity > 0 && len(funds) > 0 && h.To.After(h.From) {
			left = append(left, h)
		}
	}
	return left
}

func sum(funds []Fund) (amount int64) {
	for _, f := range funds {
		amount += f.Amount
	}
	return amount
}

// PaidThrough returns when the last holding ends, or the zero time if there is none.
func (l List) PaidThrough() (end time.Time) {
	for _, h := range l {
		end = latest(end, h.To)
	}
	return end
}
