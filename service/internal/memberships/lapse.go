package memberships

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// A membership looks at its renewal again after as long as it has waited so far, within these bounds. A gateway's fault can last for days.
const renewalWait, longestWait = time.Minute, time.Hour

// LapseDue ends those of some memberships whose time is up. One whose renewal is due or being charged waits for that.
func LapseDue(c *change.Change, ids []string) error {
	all := unit.All[*resources.Membership](c, "id", ids...)
	var subscriptionIDs []string
	for _, m := range all {
		subscriptionIDs = append(subscriptionIDs, m.SubscriptionID)
	}
	c.Fetch(resources.Subscriptions, "id", subscriptionIDs...)
	c.Fetch(resources.SubscriptionItems, "order_subscription_id", subscriptionIDs...)
	for _, m := range all {
		switch s := unit.Get[*resources.Subscription](c, m.SubscriptionID); {
		case !resources.Reached(m.DueAt, c.Now):
		case s != nil && renewing(c, s) && wouldGive(c, s, m.Group):
			m.WaitsUntil = c.Now.Add(min(max(c.Now.Sub(m.ExpiresAt), renewalWait), longestWait))
		default:
			lapse(c, m)
		}
	}
	return nil
}

func renewing(c *change.Change, s *resources.Subscription) bool {
	return !s.PastDue && (s.UnpaidOrderID != "" || s.ChangeOrderID != "" || s.RunUnderway(c.Now) && catalogue.ModelOf(c, s).AutomaticRuns)
}

// wouldGive reports whether what a subscription is about to pay for can give a membership.
func wouldGive(c *change.Change, s *resources.Subscription, group string) bool {
	inItem := func(item *resources.SubscriptionItem) bool { return item.Plan().Group == group }
	inLine := func(line *resources.LineItem) bool { return line.Plan().Group == group }
	return s.ChangeOrderID != "" || slices.ContainsFunc(unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID), inItem) ||
		slices.ContainsFunc(unit.All[*resources.LineItem](c, "order_id", s.UnpaidOrderID), inLine)
}

// LapseUnpaid ends the memberships that waited for a subscription's renewal, now that it has been declined or given up.
func LapseUnpaid(c *change.Change, subscriptionID string) {
	for _, m := range givenBy(c, subscriptionID) {
		lapse(c, m)
	}
}

// lapse leaves alone a membership whose time is not up.
func lapse(c *change.Change, m *resources.Membership) {
	if m.Lapse(c.Now) {
		c.Emit(m, "lapse")
	}
}
