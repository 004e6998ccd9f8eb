package resources

import "time"

// NoteFailedCycle follows a run that has failed for good. Only a subscription that has stopped can be billed for it again.
func (s *Subscription) NoteFailedCycle() { s.FailedCycle = s.Status == Inactive }

// BillsFailedCycle reports whether resuming now would bill the cycle that has failed. A charge of it that is still in flight takes the place of that.
func (s *Subscription) BillsFailedCycle(m *SubscriptionModel) bool {
	return s.FailedCycle && m.BillFailedCycle && s.UnpaidOrderID == ""
}

// billAgain makes one run due now, however many dates have passed since the failed one.
func (s *Subscription) billAgain(dates dates, policy ResumePolicy, now time.Time) {
	if (policy == Reset || policy == Extend) && !s.DateChosen {
		s.restart(dates, now)
		return
	}
	s.oweRun(dates, now)
}
