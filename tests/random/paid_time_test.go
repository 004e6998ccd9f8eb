package random

import (
	"slices"
	"time"
)

// seat is one unit of the main item, with what it cost for its whole period.
type seat struct {
	plan  plan
	price worth
}

// period is a stretch of paid time. The model knows its seats exactly, unless it is blurred: by a trial, by a pause that
// moved it, or by the reversal of one of several orders that paid for it. Then it knows only how much money is in it.
type period struct {
	from, to time.Time
	seats    []seat
	blurred  bool
	pot      worth
	payers   []*order
	// changed is true once a proration has reached it.
	changed bool
}

func (p *period) length() time.Duration            { return p.to.Sub(p.from) }
func (p *period) left(now time.Time) time.Duration { return p.to.Sub(latest(p.from, now)) }
func (p *period) move(by time.Duration)            { p.from, p.to = p.from.Add(by), p.to.Add(by) }
func (p *period) isGold() bool                     { return len(p.seats) > 0 && p.seats[0].plan.sku == gold }
func (p *period) paidBy(o *order) bool             { return slices.Contains(p.payers, o) }

// shorten takes a share off the period's end, and off the money in it.
func (p *period) shorten(part, whole int64) {
	p.to = p.to.Add(-time.Duration(float64(p.length()) * float64(part) / float64(whole)).Round(time.Second))
	p.pot -= p.pot * worth(part) / worth(whole)
	for i := range p.seats {
		p.seats[i].price -= p.seats[i].price * worth(part) / worth(whole)
	}
}

// timeline is a subscription's paid time, oldest first.
type timeline []*period

func (l timeline) after(now time.Time) timeline {
	return slices.DeleteFunc(slices.Clone(l), func(p *period) bool { return !p.to.After(now) })
}

// end is when the paid time ends, or now if it has.
func (l timeline) end(now time.Time) time.Time {
	for _, p := range l {
		now = latest(now, p.to)
	}
	return now
}

func (l timeline) blurred() bool {
	return slices.ContainsFunc(l, func(p *period) bool { return p.blurred })
}

func (l timeline) changed() bool {
	return slices.ContainsFunc(l, func(p *period) bool { return p.changed })
}

func (l timeline) clone() (copied timeline) {
	for _, p := range l {
		twin := *p
		twin.seats, twin.payers = slices.Clone(p.seats), slices.Clone(p.payers)
		copied = append(copied, &twin)
	}
	return copied
}

func (l timeline) pot() (sum worth) {
	for _, p := range l {
		sum += p.pot
	}
	return sum
}

func (l timeline) payers() (all []*order) {
	for _, p := range l {
		for _, o := range p.payers {
			if !slices.Contains(all, o) {
				all = append(all, o)
			}
		}
	}
	return all
}

// blur puts one blurred period in place of some.
func (l timeline) blur(from, to time.Time) timeline {
	return timeline{{from: from, to: to, blurred: true, changed: true, pot: l.pot(), payers: l.payers()}}
}

// without takes an order's own period out.
func (l timeline) without(o *order) timeline {
	return slices.DeleteFunc(slices.Clone(l), func(p *period) bool { return p.paidBy(o) })
}

// closeUp returns the time that is left, with the periods that were paid ahead moved up into any gap.
func (l timeline) closeUp(now time.Time) timeline {
	l = l.after(now)
	for _, p := range l {
		if p.from.After(now) {
			p.move(now.Sub(p.from))
		}
		now = p.to
	}
	return l
}

// wish is the main item as a prorated change asks for it.
type wish struct {
	plan     plan
	quantity int
	// newPlan is true if it names another plan than the item has, and restart if that has another frequency.
	newPlan, restart bool
	byCustomer       bool
	// price is that of one seat for a regular period, less the percentage.
	price worth
}

// keeps reports whether a seat gives nothing back: a customer has had the goods.
func (w wish) keeps(s seat) bool { return w.byCustomer && ships(s.plan.sku) }

// grant changes the seats of the time that is left, and returns how much more they are worth.
func (p *period) grant(w wish, now time.Time) (more worth) {
	var seats []seat
	for _, s := range p.seats {
		switch {
		case !w.restart && (!w.newPlan || s.plan == w.plan) && len(seats) < w.quantity:
			seats = append(seats, s)
		case w.keeps(s) && (w.restart || w.newPlan && s.plan != w.plan):
			// It stays paid for, and is no seat of the item any more.
		case w.keeps(s):
			seats = append(seats, s)
		default:
			more -= s.price.share(p.left(now), p.length())
		}
	}
	for !w.restart && len(seats) < w.quantity {
		added := seat{w.plan, w.price.share(p.length(), lengths[w.plan.frequency])}
		seats = append(seats, added)
		more += added.price.share(p.left(now), p.length())
	}
	p.seats, p.changed = seats, true
	p.pot += more
	return more
}
