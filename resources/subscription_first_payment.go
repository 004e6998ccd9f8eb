package resources

import "slices"

// NotePayment follows an order of the subscription that has been placed. The lines are needed only if that has begun a trial.
func (s *Subscription) NotePayment(own []*LineItem) {
	if !s.InTrial || CostSomething(own) {
		s.AwaitingFirstPayment = false
	}
}

// CostSomething reports whether any of some lines has a price after its discounts.
func CostSomething(lines []*LineItem) bool {
	return slices.ContainsFunc(lines, func(l *LineItem) bool { return l.Total+l.Discount > 0 })
}

// UnpaidElsewhere reports whether an imported subscription has come with no sign of a payment.
func (s *Subscription) UnpaidElsewhere() bool {
	return s.InTrial || s.Carried == 0 && s.PaidThroughAt.IsZero()
}
