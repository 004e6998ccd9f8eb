package resources

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"rondo/resources/schema"
)

// keysOfATurn is the room that each turn has among a subscription's keys, so that they sort in the order of their use.
const keysOfATurn = 100

// TakeTurn numbers a cycle, even a missed one, by how many dates have come since the last. So a shop that has gone back
// in time gives it the same number, though it has forgotten a skip, a pause or a date that was moved. No number comes twice.
func (s *Subscription) TakeTurn(m *SubscriptionModel, date time.Time) error {
	dates, err := s.dates(m)
	if err != nil {
		return err
	}
	// A run may have waited for an open day, so a date counts from a little before it.
	dates.Anchor = date
	slack := dates.After(date).Sub(date) / 4
	dates.Anchor = cmp.Or(s.TurnAt, s.StartsAt)
	passed := dates.Count(date.Add(slack))
	if s.TurnAt.IsZero() && !s.sourceIsFirstRun() {
		passed++ // The start is a date of its own.
	}
	s.Turn, s.TurnAt = s.Turn+max(1, passed), date
	return nil
}

// CycleStem returns the KeyStem of the order of the subscription's last turn.
func (s *Subscription) CycleStem(organizationID string) string {
	return schema.DeriveID(s.ID, s.Turn*keysOfATurn, organizationID, s.ID, "cycle")
}

// CountBill notes a new bill for usage, and returns its KeyStem.
func (s *Subscription) CountBill(organizationID string) string {
	s.Bills++
	return schema.DeriveID(s.ID, s.Turn*keysOfATurn, organizationID, s.ID, "bill", strconv.FormatInt(s.Bills, 10))
}

// NextKey returns the id of the order's next attempt or transaction at a gateway, or "" if a fresh one will do.
// A refund has its RefundKey instead.
func (o *Order) NextKey(op Operation) string {
	if o.KeyStem == "" || o.GatewayID == "" || op == Refunding {
		return ""
	}
	o.KeysUsed++
	return schema.DeriveID(o.KeyStem, o.KeysUsed, o.KeyStem, string(op))
}

// RefundKey returns the id of the attempt at a refund, after some earlier ones. So a refund that is entered again after a restore is a repeat.
func (o *Order) RefundKey(amount int64, earlier []string) string {
	stem := cmp.Or(o.KeyStem, o.ID)
	after := slices.Max(append([]string{stem}, earlier...))
	return schema.DeriveID(after, 1, stem, string(Refunding), strconv.Itoa(len(earlier)), strconv.FormatInt(amount, 10))
}
