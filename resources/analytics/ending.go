package analytics

import (
	"time"

	"rondo/resources"
)

// Cause is why a subscription was lost.
type Cause int

// The causes. Otherwise is the end of its installments or its term, a dispute, or the end of its parent or its first order.
const (
	ByChoice Cause = iota
	ByFailedPayment
	Otherwise
	causes
)

// ending is when and why a subscription has stopped. It is lost then, or later when its paid time is over.
type ending struct {
	at    time.Time
	cause Cause
}

// endingOf returns nil for a subscription that goes on or is only paused.
func endingOf(s *resources.Subscription, renewals []renewal) *ending {
	var last renewal
	if len(renewals) > 0 {
		last = renewals[len(renewals)-1]
	}
	e := ending{at: s.CancelledAt, cause: Otherwise}
	switch s.StatusReason {
	case resources.Requested:
		e.cause = ByChoice
	case resources.PaymentFailed:
		e.cause = ByFailedPayment
	}
	switch {
	case s.Status == resources.Cancelled:
	case s.StatusReason == resources.PaymentFailed || s.StatusReason == resources.Disputed:
		e.at = last.To // No record says when it was stopped.
	default:
		return nil
	}
	if last.outcome == reversed { // The time since then was no pause.
		e.at = resources.Earliest(e.at, last.From)
	}
	return &e
}
