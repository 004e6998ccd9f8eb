package service

import (
	"cmp"
	"context"
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// Receipt is an order that has been placed, with what its customer cannot read by themselves. Any of the records may be nil.
type Receipt struct {
	*resources.Order
	Lines          []*resources.LineItem
	BillTo, ShipTo *resources.Address
	Delivery       *resources.ShippingMethod
	Method         *resources.PaymentMethod
	// Refunds are those that went through, oldest first.
	Refunds []*resources.Refund
	// Zone is that of its subscription, or else the shop's.
	Zone *time.Location
}

// Receipt returns that of an order which the caller can reach.
func (s *Service) Receipt(ctx context.Context, who access.Caller, id string) (Receipt, error) {
	c := s.shop.Trial(ctx, who)
	o, _ := c.Reach(resources.Orders, id).(*resources.Order)
	if o == nil || o.PlacedAt.IsZero() || who.IsShopper() && o.CustomerID != who.CustomerID {
		return Receipt{}, c.Result(change.NotFound(resources.Orders, id))
	}
	r := Receipt{
		Order: o, Lines: orders.Lines(c, o), BillTo: unit.Get[*resources.Address](c, o.BillingAddressID), ShipTo: unit.Get[*resources.Address](c, o.ShippingAddressID),
		Delivery: unit.Get[*resources.ShippingMethod](c, o.ShippingMethodID), Method: unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID),
	}
	r.Refunds = slices.DeleteFunc(unit.All[*resources.Refund](c, "order_id", o.ID), func(refund *resources.Refund) bool { return !refund.Succeeded })
	slices.SortStableFunc(r.Refunds, func(a, b *resources.Refund) int { return a.CreatedAt.Compare(b.CreatedAt) })
	owner := cmp.Or(unit.Get[*resources.Subscription](c, o.SubscriptionID), unit.First[*resources.Subscription](c, "source_order_id", o.ID))
	r.Zone = change.Settings(c).Location()
	if owner != nil {
		r.Zone = owner.Location(catalogue.ModelOf(c, owner))
	}
	return r, c.Result(nil)
}
