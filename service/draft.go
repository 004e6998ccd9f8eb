package service

import (
	"errors"

	"rondo/resources"
	"rondo/resources/pricing"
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
	var reductions []pricing.Reduction
	for _, s := range members {
		reductions = append(reductions, c.billReductions(s, d.lines)...)
	}
	if err := c.priceWith(d.order, d.lines, reductions); err != nil {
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

// bill takes from subscriptions the usage and the credit that new lines have used.
func (c *change) bill(lines ...*resources.LineItem) { c.moveBalances(lines, -1) }

// unbill gives back what bill took, for lines that will not be paid.
func (c *change) unbill(lines ...*resources.LineItem) { c.moveBalances(lines, 1) }

func (c *change) moveBalances(lines []*resources.LineItem, sign int64) {
	for _, line := range lines {
		if item := unit.Get[*resources.SubscriptionItem](c, line.MeterID); item != nil {
			item.Usage += sign * line.Quantity
		}
		if s := unit.Get[*resources.Subscription](c, line.SubscriptionID); s != nil {
			s.Credit += sign * line.Credit
		}
	}
}
