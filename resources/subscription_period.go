package resources

import (
	"cmp"
	"time"

	"rondo/resources/holding"
	"rondo/resources/schedule"
)

// Payment is when an order of a run was paid, and what that came after.
type Payment struct {
	At time.Time
	// Lapsed is true if the order buys a membership that had lapsed by then.
	Lapsed bool
	// Joined is true if the run was only brought forward to share the order of that day.
	Joined bool
}

// Span returns the time that a run is for, by the schedule.
func (r *Run) Span() holding.Span {
	return holding.Span{From: r.ScheduledAt, To: cmp.Or(r.PaysUntil, r.Covers)}
}

// Pay returns the time that a payment buys for a run's span, and has the subscription paid through its end.
// That is one whole period, which never starts before what is already paid has ended.
func (s *Subscription) Pay(span holding.Span, p Payment) holding.Span {
	now := p.At.Truncate(time.Minute)
	switch {
	case p.Lapsed && now.Sub(span.From) >= time.Hour, span.From.After(p.At) && !p.Joined:
		span = span.StartingAt(now)
	case Reached(span.To, p.At):
		end := Earliest(s.NextRunAt, span.StartingAt(now).To)
		span = span.StartingAt(time.Unix(end.Unix()-span.Seconds(), 0).UTC())
	}
	if s.PaidThroughAt.After(span.From) {
		span = span.StartingAt(s.PaidThroughAt)
	}
	s.paid(span.From, span.To)
	return span
}

// Cron returns the subscription's frequency if that is cron, and otherwise "".
func (s *Subscription) Cron() string {
	if schedule.IsCron(s.Frequency) {
		return s.Frequency
	}
	return ""
}

// OutOfTurn reports whether the next run may be less than a period before the date after it: it is
// owed after a pause, or its date or its frequency has been changed, and cron's dates do not move with it.
func (s *Subscription) OutOfTurn() bool {
	moved := s.Restarted || s.NextRunAt.Equal(s.Anchor) && !s.InTrial
	return s.Owes || moved && !s.PaidThroughAt.IsZero() && s.Cron() != ""
}

// RegularPeriod returns the seconds from the next run to the one after it, or for a run out of turn those of the period that it falls in.
func (s *Subscription) RegularPeriod(m *SubscriptionModel) (int64, error) {
	dates, err := s.dates(m)
	if err != nil {
		return 0, err
	}
	if s.OutOfTurn() {
		if s.Cron() != "" {
			dates.Anchor = s.NextRunAt.AddDate(-10, 0, 0) // Its dates go back beyond the anchor.
		}
		return dates.periodAround(s.NextRunAt).Seconds(), nil
	}
	after, _ := dates.Open(s.following(dates))
	return after.Unix() - s.NextRunAt.Unix(), nil
}

// periodAround returns the regular period that a time falls in.
func (d dates) periodAround(t time.Time) holding.Span {
	from := d.Latest(t)
	return holding.Span{From: from, To: d.After(from)}
}

// StartPeriod counts the schedule from now, so that the next run is one period away.
func (s *Subscription) StartPeriod(m *SubscriptionModel, now time.Time) error {
	s.Anchor = now
	dates, err := s.dates(m)
	if err == nil {
		s.runOn(dates, dates.After(now))
		s.InTrial = false
	}
	return err
}

// oweRun makes a run due now, out of turn. The schedule keeps its anchor.
func (s *Subscription) oweRun(dates dates, now time.Time) {
	dates.shift = false
	s.runOn(dates, now)
	s.Owes = true
	if regular, _ := dates.Open(dates.firstAfter(now)); dates.SameDay(regular, s.NextRunAt) && regular.After(s.NextRunAt) {
		s.NextRunAt, s.Owes = regular, false // The order that is owed and that day's own are one.
	}
}

// RunAgain has a resumed subscription run now the cycle that it was past due for, unless its next date comes first.
func (s *Subscription) RunAgain(m *SubscriptionModel, now time.Time) error {
	dates, err := s.dates(m)
	if err == nil && s.NextRunAt.After(now) {
		s.oweRun(dates, now)
	}
	return err
}

// TakeBack returns the schedule to a run that was asked for early, unless it has been moved since.
func (s *Subscription) TakeBack(run *Run) {
	if s.NextRunAt.Equal(run.Covers) {
		s.NextRunAt, s.Anchor = run.ScheduledAt, run.AnchorBefore
	}
}
