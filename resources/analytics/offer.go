package analytics

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
)

// StayDays is how long after an offer its subscription is looked at again.
const StayDays = 90

// Fate is what had become of a subscription StayDays after an offer.
type Fate int

// The fates.
const (
	TooSoon Fate = iota
	Stayed
	Left
)

// Answers counts some offers by the Fate of their subscriptions.
type Answers [Left + 1]int64

// All returns how many offers there are.
func (a Answers) All() int64 { return a[TooSoon] + a.Known() }

// Known returns how many of them are old enough to tell.
func (a Answers) Known() int64 { return a[Stayed] + a[Left] }

func (a *Answers) add(more Answers) {
	for fate, n := range more {
		a[fate] += n
	}
}

// Offers are those of one type that were made for one reason.
type Offers struct {
	Reason          string
	Type            resources.OfferType
	Taken, NotTaken Answers
}

// Made returns how many there were.
func (o Offers) Made() int64 { return o.Taken.All() + o.NotTaken.All() }

// Add counts others with them.
func (o *Offers) Add(others Offers) {
	o.Taken.add(others.Taken)
	o.NotTaken.add(others.NotTaken)
}

type offerKey struct {
	reason string
	typ    resources.OfferType
}

// offers has the counts of each month.
type offers map[offerKey]*[MaxMonths]Offers

func (all offers) count(o *resources.CancellationOffer, month int, fate Fate) {
	key := offerKey{o.Reason, o.Offer}
	if all[key] == nil {
		all[key] = &[MaxMonths]Offers{}
	}
	if o.Taken() {
		all[key][month].Taken[fate]++
	} else {
		all[key][month].NotTaken[fate]++
	}
}

// Offers returns those that were made in the last months, the most usual first.
func (c *Currency) Offers(months int) (found []Offers) {
	for key, byMonth := range c.offers {
		sum := Offers{Reason: key.reason, Type: key.typ}
		for _, month := range byMonth[MaxMonths-months:] {
			sum.Add(month)
		}
		if sum.Made() > 0 {
			found = append(found, sum)
		}
	}
	slices.SortFunc(found, func(a, b Offers) int {
		return cmp.Or(cmp.Compare(b.Made(), a.Made()), cmp.Compare(a.Reason, b.Reason), cmp.Compare(a.Type, b.Type))
	})
	return found
}

// AddSettled counts an offer that says itself what became of its subscription, which may have been deleted. Add counts the others.
func (r *Report) AddSettled(o *resources.CancellationOffer) {
	if i := r.monthOf(o.CreatedAt); i >= 0 && o.Settled() {
		r.currency(o.CurrencyCode).offers.count(o, i, SettledFate(o, r.At))
	}
}

// StayDay returns when an offer's subscription is looked at again.
func StayDay(o *resources.CancellationOffer) time.Time {
	return o.CreatedAt.Add(StayDays * 24 * time.Hour)
}

// SettledFate returns what an offer says itself, once its day has come.
func SettledFate(o *resources.CancellationOffer, now time.Time) Fate {
	switch {
	case StayDay(o).After(now) || !o.Settled():
		return TooSoon
	case o.Left:
		return Left
	}
	return Stayed
}

// Fates returns that of each of the ledger's offers, by its id.
func (l Ledger) Fates(now time.Time) map[string]Fate {
	course, fates := courseOf(l, paces{}, now), map[string]Fate{}
	for _, o := range l.Offers {
		fates[o.ID] = course.fate(l.Subscription, o, now)
	}
	return fates
}

// fate goes by the day of cancelling, as paid time that is left says nothing for an offer.
func (c course) fate(s *resources.Subscription, o *resources.CancellationOffer, now time.Time) Fate {
	day := StayDay(o)
	if day.After(now) || o.Settled() {
		return SettledFate(o, now)
	}
	ending, steps := endingOf(s, c.renewals), c.timeline(day)
	if ending != nil && !ending.at.After(day) || resources.Reached(s.NoticeGivenAt, day) || len(steps) > 0 && steps[len(steps)-1].state == lost {
		return Left
	}
	return Stayed
}
