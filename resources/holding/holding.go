// Package holding works out what a subscriber has from what they have paid for: how long
// that lasts, which memberships it gives, and what a change in mid-period costs or gives back.
package holding

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources/money"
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
	// Refunded is how much of the order had been refunded when Amount was worked out.
	Refunded int64 `json:"refunded,omitempty"`
	// Trial marks what a trial gave away. It goes towards a change of plan, and never becomes credit.
	Trial bool `json:"trial,omitempty"`
	// TrialEnd is set where the trial ends before the holding does.
	TrialEnd time.Time `json:"trial_end,omitzero"`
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
	// Users is what their plan asked for each of the customer's users.
	Users UserRate `json:"users,omitzero"`
}

// UserRate is a price for each user, and how often it is paid. It is empty where users cost nothing.
type UserRate struct {
	Amount    int64  `json:"amount"`
	Frequency string `json:"frequency"`
}

// Total returns what some units cost for a period.
func (g Goods) Total(units int64) int64 {
	total, _ := pricing.Line{Quantity: units, Unit: g.Unit, Scale: g.Scale}.Total()
	return total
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
	// Cron is the frequency that the period was bought at, if that was cron. Its price is for the period, however short.
	Cron string `json:"cron,omitempty"`
	// Under volume tiers fewer units can cost more, so what was paid for is no function of the quantity. Base
	// is then the price that the units below had been bought at, and Most the price that these were.
	Base *int64 `json:"base,omitempty"`
	Most *int64 `json:"most,omitempty"`
	// Aside is true once a period at a new frequency has taken its place. It then gives its membership, and nothing else.
	Aside bool `json:"aside,omitempty"`
	// Detached is true of an undone order's share of an item that has been changed since. It is reattached if the order counts again.
	Detached bool `json:"detached,omitempty"`
	// Given is true of a period that the merchant has added, and no order has bought. Its id tells when.
	Given bool `json:"given,omitempty"`
}

// price returns what the units cost for a period, before discounts, on top of those below them.
func (h Holding) price() int64 {
	base := h.Total(h.Below)
	if h.Base != nil {
		base = *h.Base
	}
	price := max(h.Total(h.Below+h.Quantity)-base, 0)
	if h.Most != nil {
		return min(price, *h.Most)
	}
	return price
}

// Sound reports whether a holding that comes from outside can be priced, and names no order.
func (h Holding) Sound() bool {
	amounts := []int64{h.Unit, h.Users.Amount, h.Scale.Free, h.Quantity, h.Below, h.Period, *cmp.Or(h.Base, new(int64)), *cmp.Or(h.Most, new(int64))}
	for _, f := range h.Funds {
		amounts = append(amounts, f.Amount)
	}
	named := slices.ContainsFunc(h.Funds, func(f Fund) bool { return f.OrderID != "" || f.Refunded != 0 })
	return slices.Min(amounts) >= 0 && slices.Max(amounts) <= money.Max && h.Scale.CheckTiers() == nil &&
		h.To.After(h.From) && len(h.Funds) > 0 && len(h.Funds) <= 1000 && !named && !h.Perpetual
}

// InTrial reports whether a trial gave some of it.
func (h Holding) InTrial() bool {
	return slices.ContainsFunc(h.Funds, func(f Fund) bool { return f.Trial })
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

// HasAny reports whether the list has a version of any of some holdings.
func (l List) HasAny(others List) bool {
	return slices.ContainsFunc(others, func(h Holding) bool { return l.Has(h.ID) })
}

func (l List) index(id string) int {
	return slices.IndexFunc(l, func(h Holding) bool { return h.ID == id })
}

func sum(funds []Fund) (amount int64) {
	for _, f := range funds {
		amount += f.Amount
	}
	return amount
}

// InTurn returns the holdings that later periods follow, which are all but those set aside.
func (l List) InTurn() List {
	return slices.DeleteFunc(slices.Clone(l), func(h Holding) bool { return h.Aside })
}

// PaidThrough returns when the last holding in turn ends, or the zero time if there is none.
func (l List) PaidThrough() (end time.Time) {
	for _, h := range l.InTurn() {
		end = latest(end, h.To)
	}
	return end
}
