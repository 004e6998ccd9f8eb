package analytics

import "time"

// Month is one currency's figures for a calendar month. The present one lasts until the time of the report.
type Month struct {
	Begins        time.Time
	Revenue       Revenue
	Subscriptions Subscriptions
	Cohort        Cohort
	Recovery      Recovery
}

// Revenue is the monthly recurring revenue, and what moved it. Start + New + Expanded - Reduced - Lost is End.
type Revenue struct {
	Start, New, Expanded, Reduced, Lost, End int64
	// Returned and Imported are parts of New, Resumed is a part of Expanded, and Paused of Reduced.
	Returned, Imported, Resumed, Paused int64
}

// Subscriptions counts those that have paid and are not lost. Start + New - Lost is End.
type Subscriptions struct {
	Start, New, End int64
	// Lost goes by Cause.
	Lost [causes]int64
	// Paused is a part of End.
	Paused int64
}

// Exposed returns how many could have been lost, which is what churn is a share of.
func (s Subscriptions) Exposed() int64 { return s.Start + s.New }

// AllLost returns how many were lost, for any cause.
func (s Subscriptions) AllLost() int64 {
	return s.Lost[ByChoice] + s.Lost[ByFailedPayment] + s.Lost[Otherwise]
}

// Cohort is the subscriptions that first had revenue in a month.
type Cohort struct {
	Size int64
	// Retained has how many were not lost at the end of that month, and of each one since.
	Retained []int64
}

// Tally is a number of renewals or subscriptions, and an amount.
type Tally struct{ Count, Amount int64 }

func (t *Tally) add(other Tally) {
	t.Count += other.Count
	t.Amount += other.Amount
}

// Recovery is the renewals that were first declined in a month. Some have been paid since, and some are still open.
type Recovery struct{ Declined, Recovered, Open Tally }

// Unpaid returns those that are neither. Its amount has the refunds of the recovered ones too.
func (r Recovery) Unpaid() Tally {
	return Tally{r.Declined.Count - r.Recovered.Count - r.Open.Count, r.Declined.Amount - r.Recovered.Amount - r.Open.Amount}
}

func (r *Recovery) count(declined renewal) {
	r.Declined.add(Tally{1, declined.billed})
	switch declined.outcome {
	case paid:
		r.Recovered.add(Tally{1, declined.kept})
	case awaited:
		r.Open.add(Tally{1, declined.billed})
	}
}

// follow counts a subscription that stood at one step as the month began, and took some more in it. It returns the last.
// Beginning and being lost count each time. What lies between them counts once, as its sum.
func (m *Month) follow(at step, steps []step, imported bool) step {
	m.Revenue.Start += at.amount
	if at.counts() {
		m.Subscriptions.Start++
	}
	// from is what a change is measured against, and lastPaying what it would be lost at.
	from, lastPaying := at, at
	for _, next := range steps {
		switch {
		case !at.counts():
			m.begin(at, next.amount, imported)
			from = next
		case next.state == lost:
			m.Revenue.move(from, lastPaying)
			m.Revenue.Lost += lastPaying.amount
			m.Subscriptions.Lost[next.cause]++
		}
		if next.state == paying {
			lastPaying = next
		}
		at = next
	}
	if !at.counts() {
		return at
	}
	m.Revenue.move(from, at)
	m.Revenue.End += at.amount
	m.Subscriptions.End++
	if at.state == paused {
		m.Subscriptions.Paused++
	}
	return at
}

func (m *Month) begin(before step, amount int64, imported bool) {
	m.Revenue.New += amount
	m.Subscriptions.New++
	switch {
	case before.state == lost:
		m.Revenue.Returned += amount
	case imported:
		m.Revenue.Imported += amount
	}
}

func (r *Revenue) move(from, to step) {
	r.Expanded += max(to.amount-from.amount, 0)
	r.Reduced += max(from.amount-to.amount, 0)
	if from.state == paused {
		r.Resumed += to.amount
	}
	if to.state == paused {
		r.Paused += from.amount
	}
}
