package resources

import (
	"time"

	"rondo/resources/schema"
)

// The statuses of a membership.
const (
	Member = "active"
	Lapsed = "lapsed"
)

// Membership is a customer's place in a group, for as long as they have paid.
type Membership struct {
	schema.Base
	Group  string `attr:"group"`
	Status string `attr:"status" rule:"oneof=active|lapsed"`
	// ExpiresAt is null for a membership that never ends.
	ExpiresAt      time.Time `attr:"expires_at" write:"admin"`
	CancelledAt    time.Time `attr:"cancelled_at"`
	CustomerID     string    `rel:"customer>customers" gone:"delete"`
	SubscriptionID string    `rel:"order_subscription>order_subscriptions"`
	// Set is the merchant's last word on how long it lasts.
	Set *SetExpiry `db:"set_expiry"`
	// WaitsUntil puts off the lapse while the renewal is being charged.
	WaitsUntil time.Time `db:"waits_until"`
	DueAt      time.Time `db:"due_at"`

	AskCancel bool `input:"_cancel" write:"customer"`
}

// SetExpiry is an expires_at that no payment gave. It stands in place of all that had been paid for when it was set.
type SetExpiry struct {
	// Until is zero for a membership that never ends.
	Until time.Time `json:"until,omitzero"`
	// Replaces are the ids of the holdings that it stands for.
	Replaces []string `json:"replaces,omitempty"`
}

// Memberships declares Membership.
var Memberships = schema.Declare[*Membership](schema.Kind{
	Type:  "memberships",
	About: "A customer's place in a group, given by a plan. _cancel cancels its subscription, and it lasts until expires_at.",
	Ops:   schema.Browse | schema.Update, Customers: schema.Browse | schema.Update,
	PartOf:  "customer",
	Related: []*schema.Relationship{events()},
	Indexes: []schema.Index{schema.Unique("customer_id", "group"), schema.By("order_subscription_id"), schema.By("due_at")},
})

// Kind implements schema.Record.
func (*Membership) Kind() *schema.Kind { return Memberships }

// Derive implements schema.Deriver.
func (m *Membership) Derive() {
	if m.DueAt = m.ExpiresAt; m.Status == Lapsed || m.ExpiresAt.IsZero() {
		m.DueAt = time.Time{}
	} else if m.WaitsUntil.After(m.ExpiresAt) {
		m.DueAt = m.WaitsUntil
	}
}

// Extend makes the membership last until a time, or with the zero time for ever. It reports false if it already lasts as long.
func (m *Membership) Extend(s *Subscription, until time.Time) bool {
	if m.Status == Member && (m.ExpiresAt.IsZero() || Reached(until, m.ExpiresAt)) {
		return false
	}
	m.Status, m.ExpiresAt, m.SubscriptionID, m.CancelledAt, m.WaitsUntil = Member, until, s.ID, time.Time{}, time.Time{}
	return true
}

// Lapse ends a membership whose time is up. It reports whether it did.
func (m *Membership) Lapse(now time.Time) bool {
	over := m.Status == Member && Reached(m.ExpiresAt, now)
	if over {
		m.Status = Lapsed
	}
	return over
}
