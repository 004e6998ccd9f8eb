package resources

import "time"

// Derive implements schema.Deriver.
func (s *Subscription) Derive() {
	s.DueAt = Earliest(s.expiryAt(), s.runAt(), s.noticeAt(), s.NextRetryAt)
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

func (s *Subscription) expiryAt() time.Time {
	if s.Status == Cancelled {
		return time.Time{}
	}
	return s.ExpiresAt
}

func (s *Subscription) runAt() time.Time {
	if s.Status != Active || s.charging() || Reached(s.ExpiresAt, s.NextRunAt) {
		return time.Time{}
	}
	return s.NextRunAt
}

func (s *Subscription) noticeAt() time.Time {
	if run := s.runAt(); !run.IsZero() && !run.Equal(s.NoticeFor) {
		return run.Add(-time.Duration(s.RenewalAlertPeriod) * time.Hour)
	}
	return time.Time{}
}

// RunDue reports whether the next cycle's date has come.
func (s *Subscription) RunDue(now time.Time) bool { return Reached(s.runAt(), now) }

// NoticeDue reports whether the advance notice of the next run should go out.
func (s *Subscription) NoticeDue(now time.Time) bool {
	return Reached(s.noticeAt(), now) && !s.RunDue(now)
}

// ExpiryDue reports whether the subscription should end.
func (s *Subscription) ExpiryDue(now time.Time) bool { return Reached(s.expiryAt(), now) }

// OpenCycle returns the run of the cycle that is due, and moves the schedule
// on to the next. The run is already aborted if it comes too late: when the
// next cycle is due as well, or the subscription has expired or is past due.
func (s *Subscription) OpenCycle(now time.Time) (*Run, error) {
	run := &Run{
		Status: RunPending, ScheduledAt: s.NextRunAt, Cycle: s.Cycles + 1,
		SubscriptionID: s.ID, SourceOrderID: s.SourceOrderID,
	}
	if err := s.moveOn(s.NextRunAt); err != nil {
		return nil, err
	}
	s.Cycles++
	if s.PastDue {
		run.Miss("the cycle passed while an earlier order was unpaid")
	} else if s.RunDue(now) || s.ExpiryDue(now) {
		run.Miss("the cycle passed before it could be run")
	}
	return run, nil
}

// Renewed counts a successful run.
func (s *Subscription) Renewed(now time.Time) {
	s.LastRunAt, s.SucceededOnLastRun = now, true
	s.Occurrencies++
}

// RunFailed counts a failed run.
func (s *Subscription) RunFailed(now time.Time) {
	s.LastRunAt, s.SucceededOnLastRun = now, false
	s.ErrorsCount++
}

// TargetOrder returns the next order, still without its id, number, addresses and amounts.
func (s *Subscription) TargetOrder() *Order {
	order := &Order{
		Status: OrderPending, PaymentStatus: Unpaid,
		CustomerID: s.CustomerID, CustomerEmail: s.CustomerEmail, LanguageCode: s.LanguageCode,
		MarketID: s.MarketID, CurrencyCode: s.CurrencyCode, TaxIncluded: s.TaxIncluded,
		Destination: s.Destination, ShippingMethodID: s.ShippingMethodID, PaymentMethodID: s.PaymentMethodID,
		SubscriptionID: s.ID, PlatformFee: s.PlatformFee,
	}
	order.Metadata = s.Metadata
	return order
}
