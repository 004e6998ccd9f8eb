package service

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// grant gives a subscription's customer the membership of a plan, if it has one, for as long as is paid.
func (c *change) grant(s *resources.Subscription, plan resources.PlanTerms) {
	until := s.PaidThroughAt
	if plan.Group == "" || c.foresight != nil || !plan.Perpetual && !until.After(c.Now) {
		return
	}
	if plan.Perpetual {
		until = time.Time{}
	}
	held := unit.All[*resources.Membership](c, "customer_id", s.CustomerID)
	if i := slices.IndexFunc(held, func(m *resources.Membership) bool { return m.Group == plan.Group }); i >= 0 {
		if held[i].Extend(s, until) {
			c.emit(held[i], "extend")
		}
		return
	}
	m := &resources.Membership{Group: plan.Group, CustomerID: s.CustomerID}
	m.Extend(s, until)
	c.Insert(m)
	c.emit(m, "create")
}

// revoke ends now the membership that a subscription gave, unless one of its items still gives it.
func (c *change) revoke(s *resources.Subscription, group string) {
	if group == "" || slices.ContainsFunc(c.itemsOf(s), func(item *resources.SubscriptionItem) bool { return item.Plan().Group == group }) {
		return
	}
	for _, m := range unit.All[*resources.Membership](c, "order_subscription_id", s.ID) {
		if m.Group == group && m.ExpiresAt.After(c.Now) {
			m.ExpiresAt = c.Now
			c.lapse(m)
		}
	}
}

func (c *change) lapse(memberships ...*resources.Membership) {
	for _, m := range memberships {
		if m.Lapse(c.Now) {
			c.emit(m, "lapse")
		}
	}
}

// lapseAll ends the memberships whose time is up. One whose renewal is due or being charged waits for that.
func (c *change) lapseAll(ids []string) error {
	memberships := unit.All[*resources.Membership](c, "id", ids...)
	var subscriptions []string
	for _, m := range memberships {
		subscriptions = append(subscriptions, m.SubscriptionID)
	}
	c.Fetch(resources.Subscriptions, "id", subscriptions...)
	for _, m := range memberships {
		switch s := unit.Get[*resources.Subscription](c, m.SubscriptionID); {
		case !resources.Reached(m.DueAt, c.Now):
		case s != nil && !s.PastDue && (s.UnpaidOrderID != "" || s.RunDue(c.Now) && c.termsOf(s).AutomaticRuns):
			m.WaitsUntil = c.Now.Add(time.Minute)
		default:
			c.lapse(m)
		}
	}
	return nil
}

func (c *change) saveMembership(m *resources.Membership) error {
	if c.Changed(m, "expires_at") && !resources.Reached(m.ExpiresAt, c.Now) {
		m.Status = resources.Member
		c.emit(m, "extend")
	} else if c.Changed(m, "expires_at") {
		c.lapse(m)
	}
	if !m.AskCancel || !m.CancelledAt.IsZero() {
		return nil
	}
	s := unit.Get[*resources.Subscription](c, m.SubscriptionID)
	if m.ExpiresAt.IsZero() && (s == nil || s.Status == resources.Cancelled) {
		return problem.Invalid("_cancel", "a perpetual membership has no payments to stop; the shop can end it by setting expires_at")
	}
	if s != nil {
		if refusal := c.permitAction(s, resources.MayCancel, "_cancel"); refusal != nil {
			return refusal
		}
		c.cancel(s, resources.Requested)
	}
	m.CancelledAt = c.Now
	c.emit(m, "cancel")
	return nil
}
