package ledger

import (
	"reflect"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Unbilled works out an item's unbilled usage: what was reported or set, less what still stands in orders.
func (b Book) Unbilled(u *unit.Unit, item *resources.SubscriptionItem) int64 {
	quantity, billed := item.UsageSet, false
	for _, line := range b.Lines {
		if line.MeterID != item.ID {
			continue
		}
		billed = true
		quantity -= line.Quantity - b.Order(line.OrderID).Undone().Of(line.Quantity)
	}
	if billed || item.Plan().Metered { // No other item can have records.
		quantity += u.Sum(resources.UsageRecords, "order_subscription_item_id", item.ID, "quantity")
	}
	return quantity
}

// FollowCorrection records that a request has set an item's unbilled_usage. It comes before anything else that moves the usage.
func FollowCorrection(c *change.Change, item *resources.SubscriptionItem) {
	before, _ := c.Before(item, "unbilled_usage").(int64)
	item.UsageSet += item.Usage - before
}

// giveUsageBack makes some of a line's usage unbilled again, or with a negative quantity billed again.
// It is written off if the item has moved to other prices since, which it was not used at.
func giveUsageBack(c *change.Change, item *resources.SubscriptionItem, line *resources.LineItem, quantity int64) {
	now, then := item.Plan(), line.Plan()
	if !now.Metered || now.PlanID != then.PlanID && (now.Unit != then.Unit || !reflect.DeepEqual(now.Scale, then.Scale)) {
		item.UsageSet -= quantity
		return
	}
	item.Usage += quantity
	if gone := -item.Usage; gone > 0 {
		item.Usage, item.UsageSet = 0, item.UsageSet+gone
		creditBilledTwice(c, line, gone)
	}
}
