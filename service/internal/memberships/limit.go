package memberships

import (
	"rondo/resources"
	"rondo/service/internal/change"
)

// CheckPaidWithinLimit refuses a caller with a limit if another market has been paid for time that a membership has left.
// That outlasts the plan which gave it.
func CheckPaidWithinLimit(c *change.Change, m *resources.Membership) error {
	if !c.Who.Limited() {
		return nil
	}
	paid := PaidBy(c, m.CustomerID)
	for _, h := range paid.List {
		if h.Group == m.Group && (h.Perpetual || h.To.After(c.Now)) && !c.Who.Markets.Allows(paid.owners[h.ID].MarketID) {
			return change.Shared(m)
		}
	}
	return nil
}

// CallerCancelsThrough is ToCancelThrough for the caller. One who may not change the membership cancels the subscription itself, or they never could.
func CallerCancelsThrough(c *change.Change, s *resources.Subscription) *resources.Membership {
	m := ToCancelThrough(c, s)
	if m == nil || change.CheckUnshared(c, m) != nil || CheckPaidWithinLimit(c, m) != nil {
		return nil
	}
	return m
}
