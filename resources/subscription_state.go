package resources

import (
	"time"

	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// Schedule returns the subscription's run dates.
func (s *Subscription) Schedule() (schedule.Schedule, error) {
	frequency, err := schedule.Parse(s.Frequency)
	if err != nil {
		return schedule.Schedule{}, problem.Invalid("frequency", "%v", err)
	}
	return schedule.Schedule{Anchor: s.Anchor, Frequency: frequency}, nil
}

// Begin sets the schedule of a subscription that has not run. A source order
// stands for the run at starts_at; without one, that run is still to come.
func (s *Subscription) Begin(now time.Time) error {
	if s.StartsAt.IsZero() {
		s.StartsAt = now
	}
	s.Anchor, s.NextRunAt = s.StartsAt, s.StartsAt
	if !s.sourceIsFirstRun() {
		return nil
	}
	return s.moveOn(now)
}

func (s *Subscription) sourceIsFirstRun() bool {
	return s.SourceOrderID != "" && s.ActivateBySourceOrder
}

// moveOn sets the next run to the first date after t.
func (s *Subscription) moveOn(t time.Time) error {
	dates, err := s.Schedule()
	if err == nil {
		s.NextRunAt = dates.After(t)
	}
	return err
}

// Reschedule moves the next run, and counts later ones from it.
func (s *Subscription) Reschedule(to, now time.Time) error {
	if !to.After(now) {
		return problem.Invalid("next_run_at", "must be in the future")
	}
	s.Anchor, s.NextRunAt = to, to
	return nil
}

// CountFromNextRun follows a change of frequency. The anchor stays if the next
// run is one of its dates too, so that a subscription from the 31st keeps its month ends.
func (s *Subscription) CountFromNextRun() error {
	dates, err := s.Schedule()
	if err == nil && !dates.After(s.NextRunAt.Add(-time.Millisecond)).Equal(s.NextRunAt) {
		s.Anchor = s.NextRunAt
	}
	return err
}

// CheckExpiry says why expires_at cannot be taken.
func (s *Subscription) CheckExpiry(now time.Time) error {
	switch {
	case s.ExpiresAt.IsZero():
	case !s.ExpiresAt.After(s.StartsAt):
		return problem.Invalid("expires_at", "must be after starts_at")
	case !s.ExpiresAt.After(now):
		return problem.Invalid("expires_at", "must be in the future; send _cancel to end the subscription now")
	}
	return nil
}

// CheckEditable says why the subscription's terms cannot change, blaming field.
func (s *Subscription) CheckEditable(field string) error {
	if s.Status == Cancelled {
		return problem.Invalid(field, "subscription %s is cancelled, which is final", s.Number)
	}
	return nil
}

// Retotal works out the amounts of the subscription and its items.
func (s *Subscription) Retotal(items []*SubscriptionItem) error {
	lines := make([]pricing.Line, len(items))
	for i, item := range items {
		lines[i] = item.Line()
	}
	subtotal, err := pricing.Subtotal(lines)
	if err != nil {
		return problem.Invalid("quantity", "%v", err)
	}
	for _, item := range items {
		item.Total = item.Quantity * item.Unit
	}
	s.Subtotal = subtotal
	return nil
}

// Activate starts or resumes the subscription, or leaves it pending if it
// cannot be charged. Dates that passed while it was not running are not
// billed, except that a first run which is overdue happens at once.
func (s *Subscription) Activate(chargeable bool, now time.Time) error {
	if err := s.CheckEditable("_activate"); err != nil || s.Status == Active {
		return err
	}
	resuming := s.Status == Inactive
	s.Status, s.StatusReason = Pending, ""
	if !chargeable {
		return nil
	}
	s.Status = Active
	if s.NextRunAt.After(now) {
		return nil
	}
	if resuming || s.Cycles > 0 || s.sourceIsFirstRun() {
		return s.moveOn(now.Add(-time.Millisecond))
	}
	dates, err := s.Schedule()
	if err == nil {
		s.NextRunAt = dates.Latest(now)
	}
	return err
}

// Deactivate stops the runs until the subscription is activated again.
// It reports false if they were already stopped.
func (s *Subscription) Deactivate(reason Reason) (bool, error) {
	switch s.Status {
	case Inactive:
		return false, nil
	case Active, Pending:
		s.Status, s.StatusReason = Inactive, reason
		return true, nil
	default:
		return false, problem.Invalid("_deactivate", "only an active or pending subscription can be deactivated; this one is %s", s.Status)
	}
}

// Cancel ends the subscription for good. It reports false if it had already ended.
func (s *Subscription) Cancel(reason Reason) bool {
	if s.Status == Cancelled {
		return false
	}
	s.Status, s.StatusReason, s.NextRunAt = Cancelled, reason, time.Time{}
	return true
}
