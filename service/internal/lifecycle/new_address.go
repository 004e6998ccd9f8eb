package lifecycle

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/orders"
	"rondo/service/unit"
	"rondo/store"
)

// FollowAddress sends a subscription's unpaid orders to its new address, or by its new method. One that is being
// charged follows if that is declined. One that is shared follows once all that send something in it have the same address.
func FollowAddress(c *change.Change, s *resources.Subscription) error {
	unpaid := store.And{store.Eq("order_subscription_id", s.ID), store.Eq("status", string(resources.OrderPending))}
	ids := append(schema.IDsOf(unit.Where[*resources.Order](c, unpaid)), s.UnpaidOrderID)
	for _, o := range unit.All[*resources.Order](c, "id", ids...) {
		if o.Paying() {
			c.Touch(o) // So that the answer, if it is being settled now, sees this change.
			s.Moved = s.Moved || o.ID == s.UnpaidOrderID
			continue
		}
		if err := readdress(c, o, s); err != nil && c.Who.IsShopper() {
			return problem.Invalid("shipping_address", "order %s is still to be paid, and %v", o.Number, err)
		}
	}
	return nil
}

func readdress(c *change.Change, o *resources.Order, s *resources.Subscription) error {
	elsewhere := func(other *resources.Subscription) bool {
		return !customers.SamePlace(c, s.Destination, other.Destination)
	}
	lines := orders.Lines(c, o)
	if shipped := slices.DeleteFunc(slices.Clone(lines), func(l *resources.LineItem) bool { return l.DoNotShip }); len(shipped) > 0 {
		lines = shipped
	}
	if !o.Open() || slices.ContainsFunc(subscribersOf(c, lines), elsewhere) {
		return nil
	}
	return orders.Readdress(c, o, s)
}

// followMoves has a declined order follow an address that changed while it was being charged.
func followMoves(c *change.Change, o *resources.Order) {
	for _, s := range owing(c, o) {
		if s.Moved {
			s.Moved = false
			_ = readdress(c, o, s) // If no method can send it there, it keeps the subscription's, as after the merchant's edit.
		}
	}
}
