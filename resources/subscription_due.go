package resources

import (
	"slices"
	"time"

	"rondo/resources/problem"
)

// Step is something that falls due for a subscription.
type Step string

// The steps.
const (
	NoStep     Step = ""
	RunStep    Step = "run"
	EndStep    Step = "end"
	PauseStep  Step = "pause"
	ResumeStep Step = "resume"
	RetryStep  Step = "retry"
	NoticeStep Step = "notice"
	// DebtStep charges a bill for usage again, and GrantStep starts a membership that was paid ahead.
	DebtStep  Step = "debt"
	GrantStep Step = "grant"
	// GiveUpStep ends the wait for a customer who has not acted on a decline, and RestockStep looks for the stock that a cycle waits for.
	GiveUpStep  Step = "give_up"
	RestockStep Step = "restock"
)

// Derive implements schema.Deriver.
func (s *Subscription) Derive() {
	s.forgetOvertakenSkips()
	s.DueAt = Earliest(s.EndsAt(), s.PauseAt, s.ResumeAt, s.noticeAt(), s.GrantAt, s.GiveUpAt, s.nextDebtGiveUp())
	if s.ParkedBy == "" {
		s.DueAt = Earliest(s.DueAt, s.NextRetryAt, s.NextDebtRetry())
	}
	if s.ParkedBy == "" && s.HookedBy == "" {
		s.DueAt = Earliest(s.DueAt, s.nextOrderAt())
	}
	s.deriveAskAt()
	if len(s.UsageQuestions) == 0 {
		s.UsageWait = UsageWait{}
	}
}

// Due returns what has to be done first by now, and when it fell due.
func (s *Subscription) Due(now time.Time) (Step, time.Time) { return s.due(now, true) }

// DueBesideOrders is Due while the next order waits for a hook.
func (s *Subscription) DueBesideOrders(now time.Time) (Step, time.Time) { return s.due(now, false) }

func (s *Subscription) due(now time.Time, withOrders bool) (Step, time.Time) {
	switch change := Earliest(s.EndsAt(), s.PauseAt, s.ResumeAt); {
	case Reached(s.GrantAt, now):
		return GrantStep, s.GrantAt
	case Reached(s.GiveUpAt, now) && !s.Stopping(s.GiveUpAt) && !Reached(s.runAt(), s.GiveUpAt.Add(-time.Nanosecond)):
		return GiveUpStep, s.GiveUpAt
	case withOrders && s.RunDue(now):
		return RunStep, s.NextRunAt
	case Reached(change, now) && change.Equal(s.EndsAt()):
		return EndStep, change
	case Reached(change, now) && change.Equal(s.PauseAt):
		return PauseStep, change
	case Reached(change, now):
		return ResumeStep, change
	case s.RetryDue(now):
		return RetryStep, s.NextRetryAt
	case Reached(s.NextDebtRetry(), now):
		return DebtStep, s.NextDebtRetry()
	case Reached(s.nextDebtGiveUp(), now):
		return GiveUpStep, s.nextDebtGiveUp()
	case withOrders && Reached(s.restockAt(), now):
		return RestockStep, s.restockAt()
	case Reached(s.noticeAt(), now):
		return NoticeStep, s.noticeAt()
	}
	return NoStep, time.Time{}
}

// Earliest returns the first of the times that are set, or the zero time.
func Earliest(times ...time.Time) time.Time {
	var first time.Time
	for _, t := range times {
		if !t.IsZero() && (first.IsZero() || t.Before(first)) {
			first = t
		}
	}
	return first
}

// Reached reports whether t is set and is not later than now.
func Reached(t, now time.Time) bool { return !t.IsZero() && !t.After(now) }

// EndsAt returns when the subscription is set to end, if it is.
func (s *Subscription) EndsAt() time.Time {
	if s.Status == Cancelled {
		return time.Time{}
	}
	return Earliest(s.ExpiresAt, s.CancelAt)
}

// Ending returns the status_reason that EndsAt will give.
func (s *Subscription) Ending() Reason {
	if s.EndsAt().Equal(s.CancelAt) {
		return Requested
	}
	return Expired
}

// Stopping reports whether the subscription is set to pause or end by t.
func (s *Subscription) Stopping(t time.Time) bool { return Reached(Earliest(s.EndsAt(), s.PauseAt), t) }

func (s *Subscription) runAt() time.Time {
	if s.Status != Active || s.charging() || s.ChangeOrderID != "" || s.AwaitsUsage() || s.Stopping(s.NextRunAt) {
		return time.Time{}
	}
	return s.NextRunAt
}

func (s *Subscription) noticeAt() time.Time {
	if run := s.runAt(); !run.IsZero() && !run.Equal(s.NoticeFor) && !s.PastDue {
		return run.Add(-time.Duration(s.RenewalAlertPeriod) * time.Hour)
	}
	return time.Time{}
}

// RunDue reports whether the next cycle's date has come.
func (s *Subscription) RunDue(now time.Time) bool { return Reached(s.runAt(), now) }

// RunUnderway reports whether the next cycle is due, or would be if a usage_url had answered.
func (s *Subscription) RunUnderway(now time.Time) bool {
	answered := *s
	answered.UsageWait = UsageWait{}
	return answered.RunDue(now)
}

// Notify records the advance notice of the next run. It reports false if that has gone out.
func (s *Subscription) Notify(now time.Time) bool {
	if s.noticeAt().IsZero() {
		return false
	}
	s.NoticeFor, s.LastNotifiedAt = s.NextRunAt, now
	return true
}

// EndsBy reports whether the subscription will have ended by t, or have made the last order that it waits for.
func (s *Subscription) EndsBy(t time.Time, items func() []*SubscriptionItem) bool {
	if ends := Reached(s.EndsAt(), t); ends || !s.charging() && (s.PastDue || !s.RunUnderway(t)) {
		return ends
	}
	return s.RunsRemaining != nil && *s.RunsRemaining == 1 || !slices.ContainsFunc(items(), func(i *SubscriptionItem) bool {
		return i.Lasts() || *i.RunsRemaining > 1
	})
}

// CheckRunNow says why the next cycle cannot be run early.
func (s *Subscription) CheckRunNow(now time.Time) error {
	switch {
	case s.Status != Active:
		return problem.Invalid("_run_now", "only an active subscription can run; this one is %s", s.Status)
	case s.PastDue:
		return problem.Invalid("_run_now", "the last order is unpaid; send _retry, or give the subscription another card")
	case s.charging() || s.ChangeOrderID != "":
		return problem.Invalid("_run_now", "the last order is still being charged")
	case Reached(s.EndsAt(), s.NextRunAt) || s.Stopping(now):
		return problem.Invalid("_run_now", "the subscription ends or pauses before its next run")
	}
	return nil
}

// OpenCycle returns the run of the next cycle, and moves the schedule on. The
// run is already aborted if it comes too late: when the cycle after it is due as
// well, or the subscription is past due, or should have paused or ended by now.
func (s *Subscription) OpenCycle(m *SubscriptionModel, now time.Time) (*Run, error) {
	run := &Run{
		Status: RunPending, ScheduledAt: s.NextRunAt, Cycle: s.Cycles + 1, Chosen: s.Restarted,
		SubscriptionID: s.ID, SourceOrderID: s.SourceOrderID,
	}
	if err := s.moveOn(m); err != nil {
		return nil, err
	}
	s.Cycles++
	s.Restock = nil
	if run.Covers = s.NextRunAt; s.PastDue {
		run.Miss("the cycle passed while an earlier order was unpaid")
	} else if s.RunDue(now) || s.Stopping(now) {
		run.Miss("the cycle passed before it could be run")
	}
	return run, nil
}

// Renewed counts a run that is paid now, and reports whether it was the last.
func (s *Subscription) Renewed(run *Run, now time.Time) (last bool) {
	s.Pay(run.Span(), Payment{At: now, Joined: run.Joined})
	return s.CountRun(now)
}

// CountRun counts a successful run, and reports whether it was the last.
func (s *Subscription) CountRun(now time.Time) (last bool) {
	s.LastRunAt, s.SucceededOnLastRun, s.InTrial = now, true, false
	s.PausedDeclines, s.Arrears, s.OutOfStock, s.TriedAt = 0, false, false, nil
	s.EndUsagePeriod(now)
	s.FailedCycle = false
	s.Occurrencies++
	return countDown(s.RunsRemaining)
}

// RanOut reports whether the subscription has a count of runs, and none of them is left.
func (s *Subscription) RanOut() bool { return s.RunsRemaining != nil && *s.RunsRemaining == 0 }

// countDown takes one from a count of runs, where nil is for ever, and reports whether none is left.
func countDown(runs *int64) bool {
	if runs == nil {
		return false
	}
	*runs = max(*runs-1, 0)
	return *runs == 0
}

// RunFailed counts a failed run.
func (s *Subscription) RunFailed(now time.Time) {
	s.LastRunAt, s.SucceededOnLastRun, s.OutOfStock = now, false, false
	s.ErrorsCount++
}

// TargetOrder returns the next order, still without its id, number, addresses and amounts.
func (s *Subscription) TargetOrder() *Order {
	order := &Order{
		Status: OrderPending, PaymentStatus: Unpaid,
		CustomerID: s.CustomerID, CustomerEmail: s.CustomerEmail, LanguageCode: s.LanguageCode,
		MarketID: s.MarketID, CurrencyCode: s.CurrencyCode, TaxIncluded: s.TaxIncluded,
		Destination: s.Destination, ShippingMethodID: s.ShippingMethodID, PaymentMethodID: s.PaymentMethodID,
		SubscriptionID: s.ID,
	}
	order.Metadata = s.Metadata
	return order
}
