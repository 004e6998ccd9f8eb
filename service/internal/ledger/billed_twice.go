package ledger

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// creditBilledTwice gives credit for as much of some units of a line as other orders have billed again. The merchant has forgiven the rest.
func creditBilledTwice(c *change.Change, line *resources.LineItem, units int64) {
	s := unit.Get[*resources.Subscription](c, line.Subscriber())
	if s == nil {
		return
	}
	for _, other := range Read(c, s).billedAgain(c, line) {
		twice := min(units, other.Quantity)
		amount := pricing.Share(other.Total+other.Discount, twice, other.Quantity)
		move(c, s, amount, resources.CreditOverpaid, other.OrderID)
		spendIfUnpaid(c, s, other, amount)
		units -= twice
	}
}

// spendIfUnpaid takes credit off a line whose order is still to be paid, so that nobody is asked for the same usage again.
func spendIfUnpaid(c *change.Change, s *resources.Subscription, line *resources.LineItem, amount int64) {
	o := unit.Get[*resources.Order](c, line.OrderID)
	if o == nil || !o.Open() {
		return
	}
	amount = min(amount, line.Total+line.Discount-line.Credit)
	line.Credit += amount
	move(c, s, -amount, resources.CreditUsed, o.ID)
	c.Fail(orders.Reprice(c, o))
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

// undoneBy returns an id from when an order was last undone, or else its own: that of a refund which has just failed, or its dispute's mark.
// A record that was made after that has a greater one.
func undoneBy(c *change.Change, orderID string) string {
	for _, refund := range unit.All[*resources.Refund](c, "order_id", orderID) {
		if c.Before(refund, "succeeded") == true && !refund.Succeeded {
			return refund.ID
		}
	}
	if o := unit.Get[*resources.Order](c, orderID); o != nil {
		return cmp.Or(o.DisputeMark, orderID)
	}
	return orderID
}
