package resources

import (
	"strings"
	"time"
)

// The brake goes on when this many customers' renewals are declined, with at most one paid for each nine of them.
const (
	brakeCustomers      = 20
	declinesForEachPaid = 9
)

// Hold is what keeps Rondo from going on as usual with a gateway.
type Hold struct {
	// HeldUntil keeps all calls from a gateway that has answered 429.
	HeldUntil time.Time `db:"held_until"`
	// Fault is what the merchant has to mend, until a call succeeds.
	Fault string `attr:"fault"`
	// BrakedAt is set while declines are not held against customers.
	BrakedAt time.Time `attr:"braked_at"`
	// Decliners has the customers of the present streak of declined renewals, each followed by a space. Paid counts the renewals paid during it.
	Decliners string `db:"decliners"`
	Paid      int64  `db:"paid_in_streak"`
	// FaultAlertAt and LapseAlertAt are when the merchant was last emailed of a fault, and of authorizations that run out.
	FaultAlertAt time.Time `db:"fault_alert_at"`
	LapseAlertAt time.Time `db:"lapse_alert_at"`

	AskLift bool `input:"_lift_brake" write:"admin"`
}

// Brake implements OnlineGateway.
func (h *Hold) Brake() *Hold { return h }

// Braked reports whether dunning has stopped.
func (h *Hold) Braked() bool { return !h.BrakedAt.IsZero() }

// CountDecline notes that the first charge of a customer's renewal was declined. It reports whether that has put the brake on.
func (h *Hold) CountDecline(customerID string, now time.Time) bool {
	if h.Braked() || strings.Contains(h.Decliners, customerID+" ") {
		return false
	}
	h.Decliners += customerID + " "
	if h.streak() < brakeCustomers {
		return false
	}
	h.BrakedAt = now
	return true
}

// CountPaid notes that a renewal was paid. With no streak under way it changes nothing, so a healthy gateway's record is not written.
func (h *Hold) CountPaid() {
	h.Paid++
	if h.Paid*declinesForEachPaid > h.streak() {
		h.Decliners, h.Paid = "", 0
	}
}

func (h *Hold) streak() int64 { return int64(strings.Count(h.Decliners, " ")) }

// Lift takes the brake off, and reports whether it was on.
func (h *Hold) Lift() bool {
	if !h.Braked() {
		return false
	}
	h.BrakedAt, h.Decliners, h.Paid = time.Time{}, "", 0
	return true
}
