package memberships

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

// Paid is all that one customer's subscriptions hold.
type Paid struct {
	holding.List
	// owners has the subscription of each holding that gives a membership.
	owners map[string]*resources.Subscription
}

// PaidBy reads the ledgers of a customer's subscriptions.
func PaidBy(u unit.Finder, customerID string) Paid {
	paid := Paid{owners: map[string]*resources.Subscription{}}
	for _, s := range unit.All[*resources.Subscription](u, "customer_id", customerID) {
		for _, h := range ledger.Read(u, s).Holdings() {
			if h.Group != "" {
				paid.List, paid.owners[h.ID] = append(paid.List, h), s
			}
		}
	}
	return paid
}

// TenureOf returns how long a membership should last, as it stands at a time. The merchant's word goes before what it replaced.
func (p Paid) TenureOf(m *resources.Membership, at time.Time) holding.Tenure {
	if m.Set == nil {
		return p.Tenure(m.Group, at)
	}
	since := slices.DeleteFunc(slices.Clone(p.List), func(h holding.Holding) bool { return slices.Contains(m.Set.Replaces, h.ID) })
	set := holding.Holding{Goods: holding.Goods{Group: m.Group, Perpetual: m.Set.Until.IsZero()}, Span: holding.Span{To: m.Set.Until}}
	return append(since, set).Tenure(m.Group, at)
}

// Recount works out afresh the memberships of a subscription's customer, after its ledger has changed in more than a renewal.
func Recount(c *change.Change, s *resources.Subscription) {
	own := ledger.Read(c, s).Holdings()
	s.GrantAt = time.Time{}
	for _, group := range own.Groups() {
		s.GrantAt = resources.Earliest(s.GrantAt, own.Tenure(group, c.Now).Again)
	}
	held := unit.All[*resources.Membership](c, "customer_id", s.CustomerID)
	if len(held) == 0 && own.Groups() == nil || unit.Get[*resources.Customer](c, s.CustomerID) == nil {
		return
	}
	paid := PaidBy(c, s.CustomerID)
	for _, m := range held {
		follow(c, m, paid)
	}
	for _, group := range own.Groups() {
		if tenure := paid.Tenure(group, c.Now); tenure.Lasts(c.Now) && of(c, s.CustomerID, group) == nil {
			extend(c, paid.owners[tenure.By], nil, group, tenure.Until)
		}
	}
}

// follow makes a membership as long as its tenure. One that waits for its renewal is left to that.
func follow(c *change.Change, m *resources.Membership, paid Paid) {
	c.Touch(m)
	tenure := paid.TenureOf(m, c.Now)
	owner := paid.owners[tenure.By]
	if !tenure.Lasts(c.Now) {
		if m.Status == resources.Member && !resources.Reached(m.ExpiresAt, c.Now) {
			m.ExpiresAt = c.Now
			lapse(c, m)
		}
		return
	}
	if owner != nil {
		extend(c, owner, m, m.Group, tenure.Until)
		m.SubscriptionID = owner.ID
	}
	m.Status, m.ExpiresAt = resources.Member, tenure.Until
}

// FollowExpiry revives or ends a membership whose expires_at the merchant has set.
func FollowExpiry(c *change.Change, m *resources.Membership) {
	Fix(c, m)
	if resources.Reached(m.ExpiresAt, c.Now) {
		lapse(c, m)
		return
	}
	m.Status = resources.Member
	c.Emit(m, "extend")
}

// Fix has a membership's expires_at stand in place of all that has been paid for so far.
func Fix(c *change.Change, m *resources.Membership) {
	m.Set = &resources.SetExpiry{Until: m.ExpiresAt}
	for _, h := range PaidBy(c, m.CustomerID).List {
		if h.Group == m.Group && (h.Perpetual || h.To.After(m.ExpiresAt) || h.To.After(c.Now)) {
			m.Set.Replaces = append(m.Set.Replaces, h.ID)
		}
	}
}

// Outlive keeps the memberships of a customer as they are, now that one of their subscriptions has been deleted with its ledger.
func Outlive(c *change.Change, s *resources.Subscription) {
	for _, m := range unit.All[*resources.Membership](c, "customer_id", s.CustomerID) {
		FixIfUnpaid(c, m)
	}
}

// FixIfUnpaid is Fix for a membership that the ledgers do not account for. It leaves any other alone.
func FixIfUnpaid(c *change.Change, m *resources.Membership) {
	if !PaidBy(c, m.CustomerID).Agrees(m, c.Now) {
		Fix(c, m)
	}
}

// Agrees reports whether a membership is as its tenure says. Its lapse may be yet to be noticed.
func (p Paid) Agrees(m *resources.Membership, now time.Time) bool {
	if m.Status == resources.Lapsed {
		return resources.Reached(m.ExpiresAt, now) && !p.TenureOf(m, now).Lasts(now)
	}
	if m.ExpiresAt.IsZero() {
		return p.TenureOf(m, now).Forever
	}
	return p.TenureOf(m, resources.Earliest(now, m.ExpiresAt)).Until.Equal(m.ExpiresAt)
}
