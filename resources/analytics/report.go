package analytics

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
)

// MaxMonths is how many months a report has, the present one among them.
const MaxMonths = 24

// Report is the figures of a shop at one time. Its size does not grow with the number of subscriptions.
type Report struct {
	At   time.Time
	Zone *time.Location

	begins     []time.Time
	currencies map[string]*Currency
	paces      paces
}

// Currency is the figures of the subscriptions that pay in one currency.
type Currency struct {
	Code string
	// Months come oldest first.
	Months []Month
	// Leaving is those that have stopped, and count until their paid time is over.
	Leaving Tally

	reasons reasons
	offers  offers
}

// NewReport returns that of a shop with no subscription, with the months of a zone.
func NewReport(now time.Time, zone *time.Location) *Report {
	r := &Report{At: now, Zone: zone, currencies: map[string]*Currency{}, paces: paces{}}
	year, month, _ := now.In(zone).Date()
	for back := time.Month(MaxMonths - 1); back >= 0; back-- {
		midnight := time.Date(year, month-back, 1, 0, 0, 0, 0, time.UTC)
		r.begins = append(r.begins, schedule.Instant(midnight, zone).In(zone))
	}
	return r
}

// Add counts one subscription.
func (r *Report) Add(l Ledger) {
	s, course := l.Subscription, courseOf(l, r.paces, r.At)
	if steps := course.timeline(r.At); len(steps) > 0 {
		c := r.currency(s.CurrencyCode)
		today := r.addTimeline(c, steps, s.ImportKey != "")
		if course.ending != nil && today.counts() {
			c.Leaving.add(Tally{1, today.amount})
		}
	}
	for _, renewal := range course.renewals {
		if i := r.monthOf(renewal.declinedAt); i >= 0 {
			r.currency(s.CurrencyCode).Months[i].Recovery.count(renewal)
		}
	}
	if i := r.monthOf(s.CancelledAt); i >= 0 && s.StatusReason == resources.Requested {
		r.currency(s.CurrencyCode).reasons.count(withoutComment(s.CancellationReason, l.Reasons), i)
	}
	for _, offer := range l.Offers {
		if i := r.monthOf(offer.CreatedAt); i >= 0 && !offer.Settled() {
			r.currency(s.CurrencyCode).offers.count(offer, i, course.fate(s, offer, r.At))
		}
	}
}

// addTimeline returns how the subscription stands today.
func (r *Report) addTimeline(c *Currency, steps []step, imported bool) (at step) {
	cohort := r.monthOf(steps[0].at)
	if cohort >= 0 {
		c.Months[cohort].Cohort.Size++
	}
	for ; len(steps) > 0 && r.monthOf(steps[0].at) < 0; steps = steps[1:] {
		at = steps[0]
	}
	for i := range c.Months {
		n := sort.Search(len(steps), func(n int) bool { return r.monthOf(steps[n].at) > i })
		at = c.Months[i].follow(at, steps[:n], imported)
		steps = steps[n:]
		if cohort >= 0 && at.counts() {
			c.Months[cohort].Cohort.Retained[i-cohort]++
		}
	}
	return at
}

// monthOf returns the place of a time's month, or -1 if that is before the first.
func (r *Report) monthOf(t time.Time) int {
	return sort.Search(len(r.begins), func(i int) bool { return r.begins[i].After(t) }) - 1
}

func (r *Report) currency(code string) *Currency {
	if c := r.currencies[code]; c != nil {
		return c
	}
	c := &Currency{Code: code, reasons: reasons{}, offers: offers{}}
	for i, begins := range r.begins {
		c.Months = append(c.Months, Month{Begins: begins, Cohort: Cohort{Retained: make([]int64, len(r.begins)-i)}})
	}
	r.currencies[code] = c
	return c
}

// Currencies returns those that have figures, the one with the most subscriptions first.
func (r *Report) Currencies() []*Currency {
	return slices.SortedFunc(maps.Values(r.currencies), func(a, b *Currency) int {
		return cmp.Or(cmp.Compare(b.Today().Subscriptions.End, a.Today().Subscriptions.End), cmp.Compare(a.Code, b.Code))
	})
}

// Today returns the present month.
func (c *Currency) Today() Month { return c.Months[len(c.Months)-1] }
