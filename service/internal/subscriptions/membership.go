package subscriptions

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/memberships"
	"rondo/service/unit"
)

// SaveMembership follows a new expires_at. With _cancel it ends the subscription that pays for the membership, which lasts until then.
func SaveMembership(c *change.Change, m *resources.Membership) error {
	if err := memberships.CheckPaidWithinLimit(c, m); err != nil {
		return err
	}
	if c.Changed(m, "expires_at") {
		memberships.FollowExpiry(c, m)
	}
	if !m.AskCancel || !m.CancelledAt.IsZero() {
		return nil
	}
	s := unit.Get[*resources.Subscription](c, m.SubscriptionID)
	if m.ExpiresAt.IsZero() && (s == nil || s.Status == resources.Cancelled) {
		return problem.Invalid("_cancel", "a perpetual membership has no payments to stop; the shop can end it by setting expires_at")
	}
	if s != nil {
		if refusal := permitAction(c, s, resources.MayCancel, "_cancel"); refusal != nil {
			return refusal
		}
		lifecycle.Cancel(c, s, resources.Requested)
	}
	memberships.Cancel(c, m)
	return nil
}
