package orders

import (
	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/customers"
	"rondo/service/internal/payments"
	"rondo/service/unit"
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
	payments.EnsureStem(c, o)
	news := Charge(c, o)
	if a := payments.AttemptOf(c, o); a != nil {
		a.Renewal, a.OneCall = true, takesOneCall(c, o)
	}
	return news
}

// Readdress gives an unpaid order of a subscription that one's addresses and shipping method, and works it out again. A method that a hook chose stays.
// The error may be that no method can send it there.
func Readdress(c *change.Change, o *resources.Order, s *resources.Subscription) error {
	for _, own := range unit.All[*resources.Address](c, "id", o.ShippingAddressID, o.BillingAddressID) {
		if own.OrderID == o.ID {
			c.Delete(own)
		}
	}
	o.Destination = s.Destination
	customers.CopyAddressesToOrder(c, o)
	if !o.Extra {
		o.ShippingMethodID = s.ShippingMethodID
	}
	ruled := false
	for _, run := range unit.All[*resources.Run](c, "id", o.OpenRuns...) {
		if run.Ruling.ChoosesShipping() {
			o.ShippingMethodID, ruled = run.Ruling.ShippingMethodID, true
		}
	}
	if err := Reprice(c, o); err != nil {
		return err
	}
	return ChooseShipping(c, Draft{o, Lines(c, o)}, catalogue.ModelOf(c, s), ruled)
}

// permitTargetEdit lets a customer choose how to pay an order that a subscription made, and change nothing else on it.
func permitTargetEdit(c *change.Change, o *resources.Order) error {
	field := change.EditedField(c, o, "payment_method_id", "payment_source_id", "payment_fields")
	if field == "" && (o.Ask.BillingAsShipping || o.Ask.ShippingAsBilling) {
		field = "shipping_address"
	}
	if field == "" {
		return nil
	}
	return permitOnTarget(c, o, field)
}

// permitOnTarget refuses a customer's change to a field or a part of an order that a subscription made.
func permitOnTarget(c *change.Change, o *resources.Order, field string) error {
	if o.SubscriptionID == "" || !c.Who.IsShopper() {
		return nil
	}
	return problem.New(problem.Unauthorized, "order %s was made by your subscription, so you can only pay it; to send it elsewhere, change the subscription's address", o.Number).At(field)
}
