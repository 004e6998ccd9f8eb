package orders

import (
	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/payments"
)

// Draft is an order of a subscription that has been worked out, and not yet made.
type Draft struct {
	Order *resources.Order
	Lines []*resources.LineItem
}

// DraftExtra works out an order of a subscription that is not a run, and that ships nothing.
func DraftExtra(c *change.Change, s *resources.Subscription, lines []*resources.LineItem, reductions []pricing.Reduction) (Draft, error) {
	order := s.TargetOrder()
	order.Extra, order.ShippingMethodID = true, ""
	for _, line := range lines {
		line.DoNotShip = true
	}
	return Draft{order, lines}, PriceWith(c, order, lines, reductions)
}

// Create makes the order of a draft, with its own number and addresses, and a subscription's way to pay.
func Create(c *change.Change, d Draft, payer *resources.Subscription) {
	d.Order.Number = c.Number(resources.Orders)
	c.Insert(d.Order)
	for _, line := range d.Lines {
		line.OrderID = d.Order.ID
		c.Insert(line)
	}
	customers.CopyAddressesToOrder(c, d.Order)
	c.Emit(d.Order, "create")
	payments.PayAs(c, d.Order, payer)
}

// ChargeRenewal is Charge for an order that nobody is there to pay, so that a gateway which is out of reach is asked again later.
func ChargeRenewal(c *change.Change, o *resources.Order) News {
	news := Charge(c, o)
	if a := payments.AttemptOf(c, o); a != nil {
		a.Renewal = true
	}
	return news
}
