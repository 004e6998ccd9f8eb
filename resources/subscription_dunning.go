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

// Declined makes the subscription past due, and sets the next retry unless only
// the customer can help. It reports false if there is no retry left.
func (s *Subscription) Declined(terms Dunning, v Verdict, now time.Time) bool {
	if s.Declines >= int64(len(terms.RetryDelays)) {
		return false
	}
	s.PastDue, s.NextRetryAt = true, time.Time{}
	if !v.NeedsCustomer() {
		s.NextRetryAt = now.Add(time.Duration(terms.RetryDelays[s.Declines]) * time.Hour)
	}
	s.Declines++
	return true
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
	s.UnpaidOrderID, s.NewCard = "", false
}

// charging reports whether the first charge of a cycle is still without an answer.
func (s *Subscription) charging() bool { return s.UnpaidOrderID != "" && !s.PastDue }
