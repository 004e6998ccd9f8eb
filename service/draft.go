package service

import (
	"errors"

	"rondo/resources"
	"rondo/service/unit"
)

// draft is a target order that has been worked out, and not yet made.
type draft struct {
	cycles []cycle
	order  *resources.Order
	lines  []*resources.LineItem
}

// draftTarget works out the order of some cycles without writing anything, from
// the subscriptions' own copies. The error is why the last cannot be filled.
func (c *change) draftTarget(cycles []cycle) (draft, error) {
	first := cycles[0].s
	d := draft{cycles: cycles, order: first.TargetOrder()}
	var members []*resources.Subscription
	for _, each := range cycles {
		items := c.itemsOf(each.s)
		if members = append(members, each.s); len(items) == 0 {
			return d, errors.New("the subscription has no items")
		}
		for _, item := range items {
			d.lines = append(d.lines, item.LineItem())
		}
	}
	d.order.PlatformFee = resources.PlatformFeeOf(members)
	if err := c.price(d.order, d.lines); err != nil {
		return d, err
	}
	if err := c.chooseShipping(d, c.termsOf(first).ShippingFallback); err != nil {
		return d, err
	}
	if d.order.TotalWithTaxes > 0 && (first.PaymentMethodID == "" || !c.chargeable(first)) {
		return d, errors.New("the subscription has no way to be paid")
	}
	return d, c.checkStock(d.lines)
}

// chooseShipping keeps the subscription's method while it can deliver, and may else take the cheapest that can.
func (c *change) chooseShipping(d draft, fallback bool) error {
	order, method := d.order, c.shippingMethodOf(d.order)
	if method == nil || !order.Ships {
		return nil
	}
	refusal := method.Refuses(order)
	if order.ShippingMethodID = method.ID; refusal == "" {
		return nil
	}
	var cheapest *resources.ShippingMethod
	for _, other := range unit.Every[*resources.ShippingMethod](c) {
		if other.Refuses(order) == "" && (cheapest == nil || other.Terms().For(order.Subtotal) < cheapest.Terms().For(order.Subtotal)) {
			cheapest = other
		}
	}
	if cheapest == nil || !fallback {
		return errors.New(refusal)
	}
	order.ShippingMethodID = cheapest.ID
	return c.price(order, d.lines)
}
