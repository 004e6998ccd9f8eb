package resources

import (
	"slices"
	"time"
)

// Debt is an unpaid bill for usage that no run will take. It is retried as a renewal is, also once its subscription has ended.
type Debt struct {
	OrderID string `json:"order"`
	Arrear
}

// Debt returns the unpaid bill that is an order, or nil.
func (s *Subscription) Debt(orderID string) *Debt {
	if i := slices.IndexFunc(s.Debts, func(d Debt) bool { return d.OrderID == orderID }); i >= 0 {
		return &s.Debts[i]
	}
	return nil
}

// ClearDebt forgets a bill that has been paid or cancelled.
func (s *Subscription) ClearDebt(orderID string) {
	s.Debts = slices.DeleteFunc(s.Debts, func(d Debt) bool { return d.OrderID == orderID })
	if len(s.Debts) == 0 {
		s.Debts = nil
	}
}

// NextDebtRetry returns when a bill is next charged again, if any is.
func (s *Subscription) NextDebtRetry() (at time.Time) {
	for _, debt := range s.Debts {
		at = Earliest(at, debt.RetryAt)
	}
	return at
}

// nextDebtGiveUp returns when the retries of a bill that waits for its customer would have ended, if one does.
func (s *Subscription) nextDebtGiveUp() (at time.Time) {
	for _, debt := range s.Debts {
		at = Earliest(at, debt.GiveUpAt)
	}
	return at
}

// BringForward notes that a customer has moved the next run from a date. If that is into paid time, the period does not end with the run.
func (s *Subscription) BringForward(from, now time.Time) {
	if end := Earliest(from, s.PaidThroughAt); s.NextRunAt.Before(end) && s.BroughtFrom.Before(now) && s.EarlyBillIDs == nil {
		s.BroughtFrom = end
	}
}

// KeepBills has the bills so far, with the order of a run that has been paid, go on counting until their period is over.
// Once a run has been brought forward, each period ends a regular one after the last, wherever the runs fall.
func (s *Subscription) KeepBills(m *SubscriptionModel, run *Run) {
	if s.BroughtFrom.IsZero() {
		return
	}
	if s.BroughtFrom.Before(run.StartedAt) {
		seconds := run.Span().Seconds()
		if regular, err := s.RegularPeriod(m); err == nil && 8*max(seconds-regular, regular-seconds) > regular {
			seconds = regular // The run was out of turn.
		}
		s.BroughtFrom, s.EarlyBillIDs = time.Unix(s.BroughtFrom.Unix()+seconds, 0).UTC(), nil
	}
	s.EarlyBillIDs = slices.Concat(s.EarlyBillIDs, s.BillIDs, []string{run.TargetOrderID})
	if !s.BroughtFrom.After(run.StartedAt) {
		s.BroughtFrom, s.EarlyBillIDs = time.Time{}, nil
	}
}

// BillsAt returns the orders whose usage has drawn on the free quantities and amount discounts of the period that a time is in.
func (s *Subscription) BillsAt(now time.Time) []string {
	if !s.BroughtFrom.Before(now) {
		return slices.Concat(s.EarlyBillIDs, s.BillIDs)
	}
	return s.BillIDs
}
