// Package memberships owns a customer's place in a group: it is granted by a
// plan for as long as is paid, and lapses when that time is up.
package memberships

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Grant gives a subscription's customer the membership that some goods have just been paid for, if they have one.
// If its time begins later, after a break, the subscription falls due for it then.
func Grant(c *change.Change, s *resources.Subscription, plan resources.PlanTerms, span holding.Span) {
	if plan.Group == "" {
		return
	}
	m := of(c, s.CustomerID, plan.Group)
	goesOn := m != nil && m.Status == resources.Member && !m.ExpiresAt.IsZero() && !span.From.After(m.ExpiresAt)
	switch {
	case plan.Perpetual:
		extend(c, s, m, plan.Group, time.Time{})
	case span.From.After(c.Now) && !goesOn:
		s.GrantAt = resources.Earliest(s.GrantAt, span.From)
	case span.To.After(c.Now):
		extend(c, s, m, plan.Group, span.To)
	}
}

// GrantImported is Grant for an item that was paid for elsewhere.
func GrantImported(c *change.Change, s *resources.Subscription, plan resources.PlanTerms) {
	Grant(c, s, plan, holding.Span{To: s.PaidThroughAt})
	if m := of(c, s.CustomerID, plan.Group); m != nil {
		FixIfUnpaid(c, m)
	}
}

// extend makes a membership last until a time, or with the zero time for ever. m is nil for a new member.
func extend(c *change.Change, s *resources.Subscription, m *resources.Membership, group string, until time.Time) {
	if m == nil {
		m = &resources.Membership{Group: group, CustomerID: s.CustomerID}
		m.Extend(s, until)
		c.Insert(m)
		c.Emit(m, "create")
	} else if m.Extend(s, until) {
		c.Emit(m, "extend")
	}
}

// Lapsed reports whether some lines buy a membership that their customer is without.
func Lapsed(c *change.Change, s *resources.Subscription, lines []*resources.LineItem) bool {
	return slices.ContainsFunc(lines, func(line *resources.LineItem) bool {
		if line.Plan().Group == "" {
			return false
		}
		m := of(c, s.CustomerID, line.Plan().Group)
		return m == nil || m.Status == resources.Lapsed
	})
}

// of returns a customer's membership of a group, or nil.
func of(u unit.Finder, customerID, group string) *resources.Membership {
	for _, m := range unit.All[*resources.Membership](u, "customer_id", customerID) {
		if m.Group == group {
			return m
		}
	}
	return nil
}

func givenBy(c *change.Change, subscriptionID string) []*resources.Membership {
	return unit.All[*resources.Membership](c, "order_subscription_id", subscriptionID)
}
