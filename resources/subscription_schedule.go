package resources

import (
	"cmp"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// dates is a subscription's schedule under its model.
type dates struct {
	schedule.Schedule
	// shift is true if a blackout moves the anchor. With shiftAlways, so does any other closed day.
	shift, shiftAlways bool
}

func (s *Subscription) dates(m *SubscriptionModel) (dates, error) {
	frequency, err := schedule.Parse(s.Frequency)
	if err != nil {
		return dates{}, problem.Invalid("frequency", "%v", err)
	}
	calendar, err := m.In(s.Zone(m))
	return dates{schedule.Schedule{Anchor: s.Anchor, Frequency: frequency, Calendar: calendar}, m.ShiftAnchor, m.AnchorShift == ShiftOnAnyClosedDay}, err
}

// firstAfter is After for a time that may come before the anchor, which is then the answer.
func (d dates) firstAfter(t time.Time) time.Time {
	if d.Anchor.After(t) {
		return d.Anchor
	}
	return d.After(t)
}

// Zone names the subscription's time zone: its own, else its model's.
func (s *Subscription) Zone(m *SubscriptionModel) string { return cmp.Or(s.TimeZone, m.TimeZone) }

// Location returns that zone, or UTC if it is no longer known.
func (s *Subscription) Location(m *SubscriptionModel) *time.Location {
	zone, _ := schedule.Zone(s.Zone(m))
	return cmp.Or(zone, time.UTC)
}

// runOn sets the next run to a date, or to the first open day after it.
func (s *Subscription) runOn(d dates, date time.Time) {
	open, blackedOut := d.Open(date)
	s.NextRunAt, s.CountedIn, s.Owes, s.Restarted = open, d.Zone.String(), false, false
	if d.shift && (blackedOut || d.shiftAlways && open.After(date)) {
		s.Anchor = open
	}
}

func (s *Subscription) restart(d dates, date time.Time) {
	s.Anchor = date
	s.runOn(d, date)
	s.Restarted = true
}

// following returns the date after the next run. A new time zone moves every date by some hours, and may move it
// off an open day. The answer is then the first date that runs more than half way to the run that would have followed.
func (s *Subscription) following(d dates) time.Time {
	if s.Owes {
		return d.firstAfter(s.NextRunAt)
	}
	zone, err := schedule.Zone(s.CountedIn)
	if err != nil || zone.String() == d.Zone.String() {
		return d.After(s.NextRunAt)
	}
	before := d.Schedule
	before.Zone = zone
	wouldFollow, _ := before.Open(before.After(s.NextRunAt))
	halfWay := s.NextRunAt.Add(wouldFollow.Sub(s.NextRunAt) / 2)
	waiting := d.Latest(halfWay)
	if runsAt, _ := d.Open(waiting); runsAt.After(halfWay) {
		return waiting
	}
	return d.After(halfWay)
}

// catchUp moves a next run that has passed to the first one that has not.
func (s *Subscription) catchUp(d dates, now time.Time) {
	date := s.following(d)
	if latest := d.Latest(now); latest.After(date) {
		date = latest
	}
	if open, _ := d.Open(date); open.Before(now) {
		date = d.After(now)
	}
	s.runOn(d, date)
}

// Begin sets the schedule of a subscription that has not run. A source order
// stands for the run at starts_at; without one, that run is still to come.
func (s *Subscription) Begin(m *SubscriptionModel, now time.Time) error {
	s.StartsAt = cmp.Or(s.StartsAt, now)
	s.Anchor, s.PaidThroughAt = s.StartsAt, time.Time{}
	dates, err := s.dates(m)
	switch {
	case err != nil:
	case s.sourceIsFirstRun():
		s.runOn(dates, dates.After(now))
		if s.paid(s.StartsAt.Truncate(time.Minute), s.NextRunAt); s.StartsAt.After(now) {
			s.PaidThroughAt = s.after(now)
		}
	default:
		s.runOn(dates, s.StartsAt)
	}
	return err
}

func (s *Subscription) sourceIsFirstRun() bool {
	return s.SourceOrderID != "" && s.ActivateBySourceOrder
}

func (s *Subscription) paid(from, through time.Time) {
	s.PaidThroughAt, s.Period = through, through.Unix()-from.Unix()
}

// after returns when a paid period ends that starts at t.
func (s *Subscription) after(t time.Time) time.Time { return time.Unix(t.Unix()+s.Period, 0).UTC() }

// PeriodEnd returns when the subscription can end with nothing more to pay, and nothing paid in vain.
func (s *Subscription) PeriodEnd() time.Time {
	if s.charging() || s.Status == Active && s.NextRunAt.Before(s.PaidThroughAt) {
		return s.NextRunAt
	}
	return s.PaidThroughAt
}

// CheckYears says why dates that a request has moved cannot be written.
func (s *Subscription) CheckYears() error {
	if max(s.NextRunAt.Year(), s.ResumeAt.Year()) > 9999 {
		return problem.Invalid("next_run_at", "this would take the schedule past the year 9999")
	}
	return nil
}

// Installment returns the number of the next order, where the first is 1.
func (s *Subscription) Installment() int64 {
	if s.sourceIsFirstRun() {
		return s.Occurrencies - s.Reversed + 2
	}
	return s.Carried + s.Occurrencies - s.Reversed + 1
}

// StartTrial has the regular schedule start a span after the first order.
func (s *Subscription) StartTrial(m *SubscriptionModel, text string, firstOrder time.Time) error {
	span, spanErr := schedule.ParseSpan(text)
	dates, err := s.dates(m)
	if err = cmp.Or(spanErr, err); err == nil {
		firstOrder = firstOrder.Truncate(time.Minute)
		s.restart(dates, dates.Later(firstOrder, span))
		s.paid(firstOrder, s.NextRunAt)
		s.InTrial, s.Restarted = true, false
	}
	return err
}

// NextPeriod returns the seconds from the next run to the date after it.
func (s *Subscription) NextPeriod(m *SubscriptionModel) (int64, error) {
	dates, err := s.dates(m)
	if err != nil {
		return 0, err
	}
	return s.following(dates).Unix() - s.NextRunAt.Unix(), nil
}

func (s *Subscription) moveOn(m *SubscriptionModel) error {
	dates, err := s.dates(m)
	if err == nil {
		s.Arrears = false
		s.runOn(dates, s.following(dates))
	}
	return err
}

// Skip passes over the next run. The schedule keeps its anchor.
func (s *Subscription) Skip(m *SubscriptionModel) error {
	if s.Status != Active {
		return problem.Invalid("_skip", "only an active subscription can skip a run; this one is %s", s.Status)
	}
	return s.moveOn(m)
}

// Reschedule moves the next run, and counts later ones from it. No resume policy moves that date again.
func (s *Subscription) Reschedule(m *SubscriptionModel, to, now time.Time) error {
	if !to.After(now) {
		return problem.Invalid("next_run_at", "must be in the future")
	}
	s.DateChosen = s.Status == Inactive || !s.PausedAt.IsZero() || s.FailedCycle
	dates, err := s.dates(m)
	if err == nil {
		s.restart(dates, to)
	}
	return err
}

// CountFromNextRun follows a change of frequency. The anchor stays if the next
// run is one of its dates too, so that a subscription from the 31st keeps its month ends.
func (s *Subscription) CountFromNextRun(m *SubscriptionModel) error {
	dates, err := s.dates(m)
	if err == nil && !dates.After(s.NextRunAt.Add(-time.Millisecond)).Equal(s.NextRunAt) {
		s.Anchor = s.NextRunAt
	}
	return err
}
