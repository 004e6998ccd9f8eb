package items

import (
	"maps"
	"slices"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/memberships"
	"rondo/service/unit"
)

// ApplyChange gives an item the plan and the quantity of a prorated change that is paid for, or that costs nothing.
func ApplyChange(c *change.Change, s *resources.Subscription, wanted *resources.ItemChange) {
	item := unit.Get[*resources.SubscriptionItem](c, wanted.ItemID)
	if item == nil || s.Status == resources.Cancelled {
		return
	}
	changes := resources.Changes{}
	item.Quantity = wanted.Quantity
	if wanted.Terms != nil {
		left := item.Plan().Group
		changes = movePlan(c, s, item, wanted.Terms)
		if left != "" && !givesMembership(c, s, left) {
			memberships.Revoke(c, s, left)
		}
		memberships.Grant(c, s, *wanted.Terms)
	}
	_ = s.Retotal(Of(c, s)) // The edit was tried before.
	item.Paid, s.Period = item.Total, wanted.Period
	maps.Copy(changes, Edited(c, item))
	c.EmitUpdate(s, changes).Because("prorated")
}

func givesMembership(c *change.Change, s *resources.Subscription, group string) bool {
	return slices.ContainsFunc(Of(c, s), func(item *resources.SubscriptionItem) bool { return item.Plan().Group == group })
}
