package lifecycle

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/memberships"
	"rondo/service/unit"
)

// Cancel ends a subscription and all below it. It gives up the unpaid order, and
// bills the last usage. It reports whether the subscription had not ended before.
func Cancel(c *change.Change, s *resources.Subscription, reason resources.Reason) bool {
	if reason != resources.Completed && reason != resources.PaymentFailed {
		missOverdue(c, s, c.Now)
	}
	if reason != resources.Completed {
		memberships.FollowCancellation(c, s)
	}
	begun := s.Status != resources.Draft
	if !s.Cancel(reason, c.Now) {
		return false
	}
	c.Emit(s, "cancel").Because(string(reason))
	DropUnpaidOrder(c, s)
	lastOrderID := items.BillUsage(c, s, items.Of(c, s)...)
	if begun {
		c.EmailAbout(s, resources.Email{Letter: resources.CancelledLetter, OrderID: lastOrderID})
	}
	for _, child := range unit.All[*resources.Subscription](c, "parent_subscription_id", s.ID) {
		Cancel(c, child, resources.ParentCancelled)
	}
	return true
}

// Complete ends a subscription whose runs the merchant has set to none.
func Complete(c *change.Change, s *resources.Subscription) {
	missOverdue(c, s, c.Now)
	Cancel(c, s, resources.Completed)
}
