package items

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Hidden reports whether an item's plan, or that of the item which it is an add-on to, has show_in_portal off.
func Hidden(c *change.Change, item *resources.SubscriptionItem) bool {
	parent := unit.Get[*resources.SubscriptionItem](c, item.ParentID)
	return hiddenPlan(c, item.PlanID) || parent != nil && hiddenPlan(c, parent.PlanID)
}

// EverHidden reports whether an item is Hidden, or will be on a plan that follows its own.
func EverHidden(c *change.Change, item *resources.SubscriptionItem) bool {
	for next := item.Plan().Next; next != nil; next = next.Next {
		if hiddenPlan(c, next.PlanID) {
			return true
		}
	}
	return Hidden(c, item)
}

func hiddenPlan(c *change.Change, id string) bool {
	plan := unit.Get[*resources.Plan](c, id)
	return plan != nil && !plan.ShowInPortal
}
