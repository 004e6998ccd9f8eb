package holding

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rondo/resources/pricing"
)

// Change is what an item is to be from now on.
type Change struct {
	// ID makes the ids of the holdings that it adds.
	ID string
	At time.Time
	Goods
	Quantity int64
	// NewPlan gives back the units that are on another plan. Without it, only the quantity is compared.
	NewPlan bool
	// Period is the seconds of a regular period of the new terms.
	Period int64
	// Cron is their frequency, if that is cron.
	Cron string
	// Restart, if it is set, is the end of a new period that starts now and takes the place of all that was paid.
	Restart time.Time
	// Undone are the holdings of orders that do not count, and may count again.
	Undone List
	// KeepShipped leaves alone the units that were sent, so that they give nothing back.
	KeepShipped bool
	// Discounted returns an amount less the percentages that go with an installment. A new period is installment 0.
	Discounted func(installment, amount int64) int64
}

// Proration is what a change comes to.
type Proration struct {
	// Holdings are those that it adds, and new versions of those that it takes from.
	Holdings List
	// Charge is what it costs. Otherwise Credits are what it gives back, by the order that had paid it.
	Charge  int64
	Credits []Fund
	// Adds is true if it adds units, and KeptShipped if it would have taken away some that were sent.
	Adds, KeptShipped bool
	// KeptAddOn is true if it would give credit for units whose free add-ons were sent.
	KeptAddOn bool
}

// unpaid stands for the order of a charge until that is made.
const unpaid = "unpaid"

// PaidBy names the order that pays the charge.
func (p Proration) PaidBy(orderID string) {
	for _, h := range p.Holdings {
		for i := range h.Funds {
			if h.Funds[i].OrderID == unpaid {
				h.Funds[i].OrderID = orderID
			}
		}
	}
}

// reckoning is a proration that is being worked out. Its amounts are exact until the end.
type reckoning struct {
	Change
	Proration
	held  List
	added List
	costs []decimal.Decimal
	back  []Fund
	worth []decimal.Decimal
	// trialEnd is set once units of a trial have been taken away.
	trialEnd time.Time
	// trials are the times of those units. Time that was given can lie after time that was paid for.
	trials []Span
}

// Prorate works out a change, one stretch of paid time after another. Units that are added cost the new
// terms' own rate. Units that are taken away give back their unused share, the newest first.
func (l List) Prorate(change Change) Proration {
	l = l.InTurn()
	r := &reckoning{Change: change, held: l}
	for i, h := range l {
		otherPlan := r.NewPlan && h.PlanID != r.PlanID || !r.Restart.IsZero()
		if h.ItemID == r.ItemID && h.To.After(r.At) && otherPlan && !r.take(i, h.Quantity) {
			h.ItemID = "" // It stays paid for, and stands for none of the item's units from now on.
			r.held, r.Holdings = r.held.With(h), r.Holdings.With(h)
		}
	}
	if r.Restart.IsZero() {
		for _, span := range l.stretches(r.At) {
			r.fit(span)
		}
	} else {
		r.endTheRest()
		span := Span{r.At, r.Restart}
		r.add(Holding{Span: span, Quantity: r.Quantity, Period: span.Seconds(), Cron: r.Cron})
	}
	r.settle()
	return r.Proration
}

// endTheRest has a new period take the place of the time that no item can be credited for, as later periods would start only after that.
// It is of goods that were sent, of items that have left, or the period that a ledger opened with. A membership is never cut short, but set aside.
func (r *reckoning) endTheRest() {
	uncreditable := slices.DeleteFunc(r.Undone.InTurn(), func(h Holding) bool { return h.ItemID == r.ItemID && !h.Ships })
	for _, h := range slices.Concat(r.held, uncreditable) {
		if h.Quantity == 0 || !h.To.After(r.At) {
			continue
		}
		if h.Group == "" {
			h.Quantity = 0
		} else {
			h.Aside = true
		}
		r.Holdings = r.Holdings.With(h)
	}
}

// stretches cuts the time that is left wherever a holding begins or ends.
func (l List) stretches(now time.Time) (spans []Span) {
	var cuts []time.Time
	for _, h := range l {
		if h.To.After(now) {
			cuts = append(cuts, latest(h.From, now), h.To)
		}
	}
	slices.SortFunc(cuts, time.Time.Compare)
	cuts = slices.CompactFunc(cuts, time.Time.Equal)
	for i := 1; i < len(cuts); i++ {
		spans = append(spans, Span{cuts[i-1], cuts[i]})
	}
	return spans
}

// fit brings the units that are held over a span to the new quantity.
func (r *reckoning) fit(span Span) {
	first := slices.IndexFunc(r.held, func(h Holding) bool { return h.covers(span.From) })
	if first < 0 {
		return
	}
	var own []int
	var units int64
	for i, h := range r.held {
		if h.ItemID == r.ItemID && h.covers(span.From) {
			own, units = append(own, i), units+h.Quantity
		}
	}
	if len(own) > 0 {
		first = own[0]
	}
	if period := r.held[first]; units < r.Quantity {
		r.add(Holding{
			Span: span, Quantity: r.Quantity - units, Below: units, Base: r.base(own), Period: r.periodOf(span, period), Cron: r.Cron, Installment: period.Installment,
			Funds: []Fund{{OrderID: period.Funds[0].OrderID, Refunded: period.Funds[0].Refunded}},
		})
	}
	for _, i := range slices.Backward(own) {
		if surplus := min(units-r.Quantity, r.held[i].Quantity); surplus > 0 {
			r.take(i, surplus)
			units -= surplus
		}
	}
}

// base returns the price that some holdings were bought at, if they are on the new terms' volume tiers.
func (r *reckoning) base(own []int) *int64 {
	if r.Scale.Model != pricing.Volume {
		return nil
	}
	var sum int64
	for _, i := range own {
		if r.held[i].PlanID != r.PlanID {
			return nil
		}
		sum += r.held[i].price()
	}
	return &sum
}

// periodOf returns the length of the period that units are priced by over a span of a paid holding. Months and years
// differ in length, so the paid period, or the span itself, is taken for a regular one of the new terms if it is near that.
func (r *reckoning) periodOf(span Span, paid Holding) int64 {
	regular := func(seconds int64) bool { return 8*max(seconds-r.Period, r.Period-seconds) <= r.Period }
	switch {
	case regular(paid.Period), r.Cron != "" && paid.Cron == r.Cron && !paid.InTrial():
		return paid.Period
	case regular(span.Seconds()):
		return max(span.Seconds(), r.Period)
	}
	return r.Period
}

// Prorated reports whether a proration added the holding, and no run bought it.
func (h Holding) Prorated() bool { return strings.Contains(h.ID, ".") }

// add takes a holding that has all but its id and its goods. Only the first units of an item give its membership.
func (r *reckoning) add(h Holding) {
	h.ID, h.Goods = r.ID+"."+strconv.Itoa(len(r.added)), r.Goods
	if h.Below > 0 {
		h.Group = ""
	}
	r.Adds, r.added = true, append(r.added, h)
	r.costs = append(r.costs, share(r.Discounted(h.Installment, h.price()), h.Seconds(), h.Period))
}

// take gives back some units of a holding, and reports whether it could. They are worth what the rest would have cost less.
func (r *reckoning) take(i int, units int64) bool {
	h := r.held[i]
	if h.Ships && r.KeepShipped {
		r.KeptShipped = true
		return false
	}
	left := Span{latest(h.From, r.At), h.To}
	whole := h.price()
	h.Quantity -= units
	if h.Scale.Model == pricing.Volume {
		h.Most = &whole
	}
	h.Funds = slices.Clone(h.Funds)
	for j, f := range h.Funds {
		switch {
		case h.Quantity == 0:
			h.Funds[j].Amount = 0
		case whole > 0:
			h.Funds[j].Amount = pricing.Share(f.Amount, min(h.price(), whole), whole)
		}
		if f.Trial {
			r.trialEnd = latest(r.trialEnd, cmp.Or(f.TrialEnd, h.To))
			r.trials = append(r.trials, Span{left.From, cmp.Or(f.TrialEnd, h.To)})
		}
		r.back = append(r.back, f)
		r.worth = append(r.worth, share(f.Amount-h.Funds[j].Amount, left.Seconds(), h.Seconds()))
	}
	r.held, r.Holdings = r.held.With(h), r.Holdings.With(h)
	return true
}
