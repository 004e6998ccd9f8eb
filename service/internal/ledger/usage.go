package ledger

import (
	"reflect"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Unbilled works out an item's unbilled usage: what was reported or set, less what is in orders that have not been reversed.
func (b Book) Unbilled(u *unit.Unit, item *resources.SubscriptionItem) int64 {
	quantity, billed := item.UsageSet, false
	for _, line := range b.Lines {
		if line.MeterID != item.ID {
			continue
		}
		billed = true
		if !b.Order(line.OrderID).Reversed() {
			quantity -= line.Quantity
		}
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

// giveUsageBack makes a line's usage unbilled again. It is written off if the item has moved to other prices since, which it was not used at.
func giveUsageBack(item *resources.SubscriptionItem, line *resources.LineItem) {
	now, then := item.Plan(), line.Plan()
	if now.Metered && (now.PlanID == then.PlanID || now.Unit == then.Unit && reflect.DeepEqual(now.Scale, then.Scale)) {
		item.Usage += line.Quantity
	} else {
		item.UsageSet -= line.Quantity
	}
}
