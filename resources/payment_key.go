package resources

import (
	"strconv"
	"time"

	"rondo/resources/schema"
)

// keysOfATurn is the room that each turn has among a subscription's keys, so that they sort in the order of their use.
const keysOfATurn = 100

// CycleStem returns the KeyStem of the order of a run. A shop that has gone back in time comes to the same
// one again, even if it has forgotten a skip or a pause, as the dates that those pass over are counted too.
func (s *Subscription) CycleStem(organizationID string, run *Run) string {
	return schema.DeriveID(s.ID, (run.Cycle+run.DatesPassed)*keysOfATurn, organizationID, s.ID, "cycle")
}

// CountBill notes a new bill for usage, and returns its KeyStem.
func (s *Subscription) CountBill(organizationID string) string {
	s.Bills++
	return schema.DeriveID(s.ID, (s.Cycles+s.DatesPassed)*keysOfATurn, organizationID, s.ID, "bill", strconv.FormatInt(s.Bills, 10))
}

// PassDates counts the dates from a next run that has been dropped up to the present one.
func (s *Subscription) PassDates(m *SubscriptionModel, dropped time.Time) error {
	const most = 1000
	dates, err := s.dates(m)
	for n := 0; err == nil && n < most && !dropped.IsZero() && dropped.Before(s.NextRunAt); n++ {
		dropped, _ = dates.Open(dates.After(dropped))
		if !dropped.After(s.NextRunAt) {
			s.DatesPassed++
		}
	}
	return err
}

// NextKey returns the id of the order's next attempt or transaction at a gateway, or "" if a fresh one will do.
// A refund is never derived: one that is made after a restore is not the one that was made before it.
func (o *Order) NextKey(op Operation) string {
	if o.KeyStem == "" || o.GatewayID == "" || op == Refunding {
		return ""
	}
	o.KeysUsed++
	return schema.DeriveID(o.KeyStem, o.KeysUsed, o.KeyStem, string(op))
}
