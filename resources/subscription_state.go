package resources

import (
	"time"

	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// CheckEditable says why the subscription's terms cannot change, blaming field.
func (s *Subscription) CheckEditable(field string) error {
	if s.Status == Cancelled {
		return problem.Invalid(field, "subscription %s is cancelled, which is final", s.Number)
	}
	return nil
}

// Retotal works out the amounts of the subscription and its items.
func (s *Subscription) Retotal(items []*SubscriptionItem) error {
	goods := make([]*Goods, len(items))
	for i, item := range items {
		goods[i] = &item.Goods
	}
	ShareFree(goods)
	lines := make([]pricing.Line, len(items))
	for i, item := range items {
		lines[i] = item.Line()
	}
	subtotal, err := pricing.Subtotal(lines)
	if err != nil {
		return problem.Invalid("quantity", "%v", err)
	}
	for _, item := range items {
		item.Total, _ = item.Line().Total() // Subtotal has checked it.
		item.Unit = item.Line().ShownUnit()
	}
	s.Subtotal, s.PerUser = subtotal, perUserOf(goods)
	return nil
}

// Activate starts or resumes the subscription, or leaves it pending if it
// cannot be charged. Dates that passed while it was not running are not
// billed, except that a first run which is overdue happens at once.
func (s *Subscription) Activate(m *SubscriptionModel, chargeable bool, now time.Time) error {
	if err := s.CheckEditable("_activate"); err != nil || s.Status == Active {
		return err
	}
	resuming := s.Status == Inactive || !s.ClockStoppedAt().IsZero()
	if s.Status == Inactive && !s.awaitsPause() {
		s.ResumeAt = time.Time{}
	}
	s.Status, s.StatusReason, s.CanRestart = Pending, "", false
	if !chargeable {
		return nil
	}
	billsAgain := s.BillsFailedCycle(m)
	s.Status = Active
	dates, err := s.dates(m)
	switch {
	case err != nil:
	case billsAgain:
		s.billAgain(dates, m.ResumePolicy, now)
	case resuming:
		s.resume(dates, m.ResumePolicy, now)
	case !s.NextRunAt.Before(now):
	case s.Cycles > 0 || s.sourceIsFirstRun():
		s.catchUp(dates, now)
	default:
		s.runOn(dates, dates.Latest(now))
	}
	s.forgetStop()
	return err
}

// resume owes an order only if a date has passed, so that a short pause never bills a period twice.
func (s *Subscription) resume(dates dates, policy ResumePolicy, now time.Time) {
	switch {
	case policy == Extend && !s.ClockStoppedAt().IsZero():
		wasPaid := s.PaidThroughAt.Equal(s.NextRunAt)
		if later := now.Add(max(s.NextRunAt.Sub(s.PausedAt), 0)).Truncate(time.Minute); later.After(s.NextRunAt) {
			s.restart(dates, later)
		}
		if wasPaid {
			s.PaidThroughAt = s.NextRunAt
		}
	case !s.NextRunAt.Before(now):
	case policy == Keep:
		s.oweRun(dates, now)
	case policy == Reset:
		s.restart(dates, now)
	default:
		s.catchUp(dates, now)
	}
}

// Deactivate stops the runs until the subscription is activated again. It reports
// false if they were already stopped, unless a suspension or a dispute takes the place of that.
func (s *Subscription) Deactivate(reason Reason, now time.Time) (bool, error) {
	switch {
	case s.Status == Draft || s.Status == Cancelled:
		trigger := "_deactivate"
		if reason == Suspended {
			trigger = "_suspend"
		}
		return false, problem.Invalid(trigger, "only an active or pending subscription can be deactivated; this one is %s", s.Status)
	case s.Status == Inactive && (!reason.ShopsToLift() || s.StatusReason == reason):
		return false, nil
	case s.Status != Inactive && (reason == Paused || reason == Suspended):
		s.PausedAt, s.DateChosen = Earliest(s.ClockStoppedAt(), now), false
	}
	s.Status, s.StatusReason, s.CanRestart = Inactive, reason, false
	return true, nil
}

// Cancel ends the subscription for good. It reports false if it had already ended.
func (s *Subscription) Cancel(reason Reason, now time.Time) bool {
	if s.Status == Cancelled {
		return false
	}
	s.EndedOnHold = s.StatusReason.ShopsToLift()
	s.Status, s.StatusReason, s.CancelledAt, s.ParkedBy, s.HookedBy, s.CanRestart = Cancelled, reason, now, "", "", false
	s.NextRunAt, s.PauseAt, s.ResumeAt = time.Time{}, time.Time{}, time.Time{}
	s.forgetStop()
	if s.CancelAt.After(now) {
		s.CancelAt = time.Time{}
	}
	return true
}

// awaitsPause reports whether resume_at belongs to a pause that is still to come.
func (s *Subscription) awaitsPause() bool { return !s.PauseAt.IsZero() && s.ResumeAt.After(s.PauseAt) }

// CheckResumeAt says why resume_at has no pause to end.
func (s *Subscription) CheckResumeAt() error {
	switch {
	case s.ResumeAt.IsZero() || s.Status == Inactive || s.awaitsPause():
		return nil
	case s.PauseAt.IsZero():
		return problem.Invalid("resume_at", "needs a pause to end: send it with _deactivate or pause_at")
	}
	return problem.Invalid("resume_at", "must be after pause_at")
}

// PauseFor sets resume_at to a span after a pause begins.
func (s *Subscription) PauseFor(m *SubscriptionModel, text string, from time.Time) error {
	span, err := schedule.ParseSpan(text)
	if err != nil {
		return problem.Invalid("_pause_for", "%v", err)
	}
	dates, err := s.dates(m)
	s.ResumeAt = dates.Later(from, span)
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
