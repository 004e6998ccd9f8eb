// Package memberships owns a customer's place in a group: it is granted by a
// plan for as long as is paid, and lapses when that time is up.
package memberships

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Grant gives a subscription's customer the membership of a plan, if it has one, for as long as is paid.
func Grant(c *change.Change, s *resources.Subscription, plan resources.PlanTerms) {
	until := s.PaidThroughAt
	if plan.Group == "" || !plan.Perpetual && !until.After(c.Now) {
		return
	}
	if plan.Perpetual {
		until = time.Time{}
	}
	for _, held := range unit.All[*resources.Membership](c, "customer_id", s.CustomerID) {
		if held.Group != plan.Group {
			continue
		}
		if held.Extend(s, until) {
			c.Emit(held, "extend")
		}
		return
	}
	m := &resources.Membership{Group: plan.Group, CustomerID: s.CustomerID}
	m.Extend(s, until)
	c.Insert(m)
	c.Emit(m, "create")
}

// Revoke ends now a subscription's membership of a group.
func Revoke(c *change.Change, s *resources.Subscription, group string) {
	for _, m := range givenBy(c, s.ID) {
		if m.Group == group && m.ExpiresAt.After(c.Now) {
			m.ExpiresAt = c.Now
			lapse(c, m)
		}
	}
}

// FollowExpiry revives or ends a membership whose expires_at the merchant has set.
func FollowExpiry(c *change.Change, m *resources.Membership) {
	if resources.Reached(m.ExpiresAt, c.Now) {
		lapse(c, m)
		return
	}
	m.Status = resources.Member
	c.Emit(m, "extend")
}

func givenBy(c *change.Change, subscriptionID string) []*resources.Membership {
	return unit.All[*resources.Membership](c, "order_subscription_id", subscriptionID)
}
