package resources

import "time"

// Ending is what happens to a subscription when its last retry is declined.
type Ending string

// The values of after_last_retry.
const (
	EndByDeactivating Ending = "deactivate"
	EndByCancelling   Ending = "cancel"
	EndBySkipping     Ending = "skip"
)

// Dunning is how a declined renewal is followed up.
type Dunning struct {
	RetryDelays    []int64 `attr:"retry_delays_hours" write:"admin" default:"[24,72,168]"`
	AfterLastRetry Ending  `attr:"after_last_retry" write:"admin" default:"deactivate" rule:"oneof=deactivate|cancel|skip"`
}

// retryAfter returns when to charge again after some earlier declines: never, if only the customer can help. It reports false if there is no retry left.
func (d Dunning) retryAfter(declines int64, v Verdict, now time.Time) (time.Time, bool) {
	left := declines < int64(len(d.RetryDelays))
	if !left || v.NeedsCustomer() {
		return time.Time{}, left
	}
	return now.Add(time.Duration(d.RetryDelays[declines]) * time.Hour), true
}

// Declined makes the subscription past due, and sets the next retry unless only
// the customer can help. It reports false if there is no retry left.
func (s *Subscription) Declined(terms Dunning, v Verdict, now time.Time) bool {
	s.Declines, s.PausedDeclines = max(s.Declines, s.PausedDeclines), 0
	at, left := terms.retryAfter(s.Declines, v, now)
	if left {
		s.PastDue, s.NextRetryAt = true, at
		s.Declines++
	}
	return left
}

// RetryAfresh makes a retry due now, with every later one still to come.
func (s *Subscription) RetryAfresh(now time.Time) {
	s.PastDue, s.NextRetryAt, s.Declines = true, now, 0
}

// RetryDue reports whether the unpaid order should be charged again.
func (s *Subscription) RetryDue(now time.Time) bool { return Reached(s.NextRetryAt, now) }

// StopRetrying ends the retries. A charge that is in flight still holds the next cycle back.
func (s *Subscription) StopRetrying() { s.PastDue, s.NextRetryAt, s.Declines = false, time.Time{}, 0 }

// CloseCycle lets the next cycle start, now that this one's order is paid or given up.
func (s *Subscription) CloseCycle() {
	s.StopRetrying()
	s.UnpaidOrderID, s.NewCard, s.Moved = "", false, false
}

// charging reports whether the first charge of a cycle is still without an answer.
func (s *Subscription) charging() bool { return s.UnpaidOrderID != "" && !s.PastDue }
