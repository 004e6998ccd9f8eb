package items

import (
	"maps"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// ApplyChange gives an item the plan and the quantity of a prorated change that is paid for, or that costs nothing.
// A new period is an installment of the new plan.
func ApplyChange(c *change.Change, s *resources.Subscription, wanted *resources.ItemChange) {
	item := unit.Get[*resources.SubscriptionItem](c, wanted.ItemID)
	if item == nil || s.Status == resources.Cancelled {
		return
	}
	changes := resources.Changes{}
	item.Quantity = wanted.Quantity
	if wanted.Terms != nil {
		item.FixedPrice = false
		changes = movePlan(c, s, item, wanted.Terms)
	}
	_ = s.Retotal(Of(c, s)) // The edit was tried before.
	maps.Copy(changes, Edited(c, item))
	if !wanted.StartsAt.IsZero() {
		c.Fail(s.StartPeriod(catalogue.ModelOf(c, s), wanted.StartsAt))
		maps.Copy(changes, countOrder(c, s, item))
		_ = s.Retotal(Of(c, s)) // A total that is too large fails the next run, which says so.
	}
	c.EmitUpdate(s, changes).Because("prorated")
}
