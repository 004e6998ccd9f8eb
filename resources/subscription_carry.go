package resources

import (
	"cmp"
	"time"
)

// Carry sets the schedule of a subscription that has run elsewhere. With a zero anchor
// it counts from starts_at if the next run is one of those dates, and else from that run.
func (s *Subscription) Carry(m *SubscriptionModel, anchor time.Time, skipOverdue bool, now time.Time) error {
	s.Anchor = cmp.Or(anchor, s.StartsAt, s.NextRunAt)
	if anchor.IsZero() {
		if err := s.CountFromNextRun(m); err != nil {
			return err
		}
	}
	return s.carry(m, anchor.IsZero(), skipOverdue, now)
}

// CarryOnDay is Carry for a schedule that counts from a date, if the next run is one of its dates. Else it counts from that run,
// and if the run's month is too short for a day of the month, later ones go back to that day. The day is that of from, unless it is given.
func (s *Subscription) CarryOnDay(m *SubscriptionModel, from time.Time, day int, skipOverdue bool, now time.Time) error {
	s.Anchor = cmp.Or(from, s.NextRunAt)
	next, wanted := s.NextRunAt.In(s.Location(m)), cmp.Or(day, s.Anchor.In(s.Location(m)).Day())
	if err := s.CountFromNextRun(m); err != nil {
		return err
	}
	if s.Anchor.In(s.Location(m)).Day() != wanted && wanted > next.Day() && s.FallsOnDay(m, wanted) {
		s.countFromDay(m, next, wanted)
	}
	return s.carry(m, true, skipOverdue, now)
}

// FallsOnDay reports whether the next run is on a day of the month, or on the last of a month that is too short for it.
func (s *Subscription) FallsOnDay(m *SubscriptionModel, day int) bool {
	next := s.NextRunAt.In(s.Location(m))
	return next.Day() == day || next.Day() < day && day <= 31 && next.AddDate(0, 0, 1).Day() == 1
}

// countFromDay goes back to a month that has the day, and whose dates lead to the next run. Only a frequency in months has one.
func (s *Subscription) countFromDay(m *SubscriptionModel, next time.Time, day int) {
	const betweenLeapYears = 8 * 12
	dates, err := s.dates(m)
	if err != nil || !dates.Frequency.InMonths() {
		return
	}
	for back := time.Month(1); back <= betweenLeapYears; back++ {
		earlier := time.Date(next.Year(), next.Month()-back, day, next.Hour(), next.Minute(), next.Second(), next.Nanosecond(), next.Location())
		dates.Anchor = earlier.UTC()
		if earlier.Day() == day && dates.After(s.NextRunAt.Add(-time.Millisecond)).Equal(s.NextRunAt) {
			s.Anchor = dates.Anchor
			return
		}
	}
}

// carry follows the choice of the anchor. With regular true, the next run is one of its dates, and so keeps off closed days.
func (s *Subscription) carry(m *SubscriptionModel, regular, skipOverdue bool, now time.Time) error {
	s.StartsAt = cmp.Or(s.StartsAt, Earliest(s.NextRunAt, now))
	dates, err := s.dates(m)
	if err != nil {
		return err
	}
	through := cmp.Or(s.PaidThroughAt, s.NextRunAt)
	s.CountedIn = dates.Zone.String()
	switch {
	case s.Status != Active && s.NextRunAt.Before(now):
	case s.NextRunAt.Before(now) && skipOverdue:
		s.catchUp(dates, now)
	case s.NextRunAt.Before(now) && dates.Latest(now).After(s.NextRunAt):
		s.runOn(dates, dates.Latest(now))
	case regular:
		s.runOn(dates, s.NextRunAt)
	}
	if s.StartsAt.Before(through) {
		s.PaidThroughAt = through
	}
	if end := through.Truncate(time.Minute); through.Equal(s.Anchor) || dates.Latest(end).Equal(end) {
		s.Period = end.Unix() - dates.Before(end).Unix()
		return nil
	}
	s.Period, err = s.NextPeriod(m)
	return err
}

// CarryTrial has a subscription that was carried over be in its trial until its next run.
func (s *Subscription) CarryTrial() {
	if !s.PaidThroughAt.IsZero() {
		s.InTrial, s.Period = true, s.PaidThroughAt.Unix()-s.StartsAt.Unix()
	}
}

// CarrySkipped has a subscription that was carried over past a date be paid through its next run.
func (s *Subscription) CarrySkipped(m *SubscriptionModel) {
	if dates, err := s.dates(m); err == nil {
		s.paid(dates.Before(s.NextRunAt.Truncate(time.Minute)), s.NextRunAt)
	}
}

// EndOnTime returns an end date, or the run that comes just before it. Other systems' times of day drift, and
// such a run would charge a whole period for some hours. cutShort is true if the end is in the middle of a period still to be charged.
func (s *Subscription) EndOnTime(m *SubscriptionModel, end time.Time) (onTime time.Time, cutShort bool) {
	const drift = 23 * time.Hour
	dates, err := s.dates(m)
	if err != nil || !end.After(s.NextRunAt) {
		return end, false
	}
	last := dates.periodAround(end)
	if last.From.Before(s.NextRunAt) {
		last.From = s.NextRunAt
	}
	if end.Sub(last.From) < min(drift, last.To.Sub(last.From)/2) {
		return last.From, false
	}
	return end, last.To.Sub(end) >= drift
}
