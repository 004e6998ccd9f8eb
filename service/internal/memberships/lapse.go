package memberships

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// renewalWait is how long a membership waits before it looks at its renewal again.
const renewalWait = time.Minute

// LapseDue ends those of some memberships whose time is up. One whose renewal is due or being charged waits for that.
func LapseDue(c *change.Change, ids []string) error {
	all := unit.All[*resources.Membership](c, "id", ids...)
	var subscriptionIDs []string
	for _, m := range all {
		subscriptionIDs = append(subscriptionIDs, m.SubscriptionID)
	}
	c.Fetch(resources.Subscriptions, "id", subscriptionIDs...)
	for _, m := range all {
		switch s := unit.Get[*resources.Subscription](c, m.SubscriptionID); {
		case !resources.Reached(m.DueAt, c.Now):
		case s != nil && renewing(c, s):
			m.WaitsUntil = c.Now.Add(renewalWait)
		default:
			lapse(c, m)
		}
	}
	return nil
}

func renewing(c *change.Change, s *resources.Subscription) bool {
	return !s.PastDue && (s.UnpaidOrderID != "" || s.ChangeOrderID != "" || s.RunDue(c.Now) && catalogue.ModelOf(c, s).AutomaticRuns)
}

// LapseUnpaid ends the memberships that waited for a subscription's renewal, now that it has been declined.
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
