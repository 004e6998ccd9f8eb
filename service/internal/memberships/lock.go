package memberships

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

// Locks reports whether a plan has lock_subscription today.
func Locks(c *change.Change, planID string) bool {
	plan := unit.Get[*resources.Plan](c, planID)
	return plan != nil && plan.LockSubscription
}

// Live returns the memberships that a subscription gives now. One that another subscription gives for longer is that one's.
func Live(c *change.Change, s *resources.Subscription) []*resources.Membership {
	return slices.DeleteFunc(givenBy(c, s.ID), func(m *resources.Membership) bool { return m.Status != resources.Member })
}

// Locking returns a live membership that a subscription has from a plan with lock_subscription, or nil. The plan is an item's, or one that is still paid for.
func Locking(c *change.Change, s *resources.Subscription) *resources.Membership {
	for _, m := range Live(c, s) {
		byItem := func(item *resources.SubscriptionItem) bool {
			return item.Plan().Group == m.Group && Locks(c, item.Plan().PlanID)
		}
		byPaidTime := func(h holding.Holding) bool {
			return h.Group == m.Group && (h.Perpetual || h.To.After(c.Now)) && Locks(c, h.PlanID)
		}
		own := unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
		if slices.ContainsFunc(own, byItem) || slices.ContainsFunc(ledger.Read(c, s).Holdings(), byPaidTime) {
			return m
		}
	}
	return nil
}

// ToCancelThrough returns the membership whose _cancel is the only way to cancel a subscription, or nil.
func ToCancelThrough(c *change.Change, s *resources.Subscription) *resources.Membership {
	if s.Status == resources.Cancelled {
		return nil
	}
	if m := Locking(c, s); m != nil && m.CancelledAt.IsZero() {
		return m
	}
	return nil
}

// FollowCancellation cancels the locking memberships that nothing will renew once a subscription has ended. One can be given by another, which has ended before.
func FollowCancellation(c *change.Change, s *resources.Subscription) {
	if s.Status == resources.Cancelled {
		return
	}
	locking := []*resources.Membership{ToCancelThrough(c, s)}
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID) {
		if item.Plan().Group != "" && Locks(c, item.Plan().PlanID) {
			locking = append(locking, of(c, s.CustomerID, item.Plan().Group))
		}
	}
	for _, m := range locking {
		if m != nil && m.Status == resources.Member && !renewedElsewhere(c, m, s) {
			Cancel(c, m)
		}
	}
}

func renewedElsewhere(c *change.Change, m *resources.Membership, s *resources.Subscription) bool {
	gives := func(item *resources.SubscriptionItem) bool { return item.Plan().Group == m.Group }
	return slices.ContainsFunc(unit.All[*resources.Subscription](c, "customer_id", m.CustomerID), func(other *resources.Subscription) bool {
		live := other.ID != s.ID && (other.Status == resources.Active || other.Status == resources.Inactive)
		return live && slices.ContainsFunc(unit.All[*resources.SubscriptionItem](c, "order_subscription_id", other.ID), gives)
	})
}

// Cancel notes that a membership will not be renewed, unless that is known. It lasts until its expiry.
func Cancel(c *change.Change, m *resources.Membership) {
	if m.CancelledAt.IsZero() {
		m.CancelledAt = c.Now
		c.Emit(m, "cancel")
	}
}
