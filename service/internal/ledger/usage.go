package ledger

import (
	"reflect"

	"rondo/resources"
	"rondo/resources/pricing"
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

// creditBilledTwice gives credit for as much of some units of a line as other orders have billed again. The merchant has forgiven the rest.
func creditBilledTwice(c *change.Change, line *resources.LineItem, units int64) {
	s := unit.Get[*resources.Subscription](c, line.Subscriber())
	if s == nil {
		return
	}
	for _, other := range Read(c, s).billedAgain(c, line) {
		twice := min(units, other.Quantity)
		move(c, s, pricing.Share(other.Total+other.Discount, twice, other.Quantity), resources.CreditOverpaid, other.OrderID)
		units -= twice
	}
}

// billedAgain returns the lines that may have billed a line's usage again: first those that were made while its order was undone. Unbilled usage
// is one sum, so another order that counted again may have taken this one's from its item. Those that were made while that was undone come next.
func (b Book) billedAgain(c *change.Change, line *resources.LineItem) []*resources.LineItem {
	own := undoneBy(c, line.OrderID)
	first, hasItem := own, unit.Get[*resources.SubscriptionItem](c, line.MeterID) != nil
	var since, before []*resources.LineItem
	for _, other := range b.Lines {
		if other.MeterID != line.MeterID || other.OrderID == line.OrderID || b.Order(other.OrderID).Reversed() {
			continue
		}
		if other.OrderID > own {
			since = append(since, other)
		} else if hasItem && other.OrderID > first {
			before = append(before, other)
		}
		if id := undoneBy(c, other.OrderID); id != other.OrderID {
			first = min(first, id)
		}
	}
	return append(since, before...)
}

// undoneBy returns the id of an order's last dispute or failed refund. An order that was made after that has a greater one.
func undoneBy(c *change.Change, orderID string) string {
	id := orderID
	for _, d := range unit.All[*resources.Dispute](c, "order_id", orderID) {
		id = max(id, d.ID)
	}
	for _, refund := range unit.All[*resources.Refund](c, "order_id", orderID) {
		if !refund.Succeeded {
			id = max(id, refund.ID)
		}
	}
	return id
}
