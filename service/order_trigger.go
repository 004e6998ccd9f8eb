package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// triggerOrder does what a request asks of an order, in the order of an order's life.
func (c *change) triggerOrder(o *resources.Order) error {
	ask := o.Ask
	steps := []struct {
		asked   bool
		trigger string
		do      func(*resources.Order, string) error
	}{
		{ask.Place, "_place", c.placeOrder},
		{ask.SaveToWallet, "_save_payment_source_to_customer_wallet", c.askToSaveSource},
		{ask.Approve, "_approve", c.approveOrder},
		{ask.ApproveAndCapture, "_approve_and_capture", c.approveOrder},
		{ask.ApproveAndCapture, "_approve_and_capture", c.captureOrder},
		{ask.Capture, "_capture", c.captureOrder},
		{ask.Refund, "_refund", c.refundOrder},
		{ask.Cancel, "_cancel", c.cancelOrder},
		{ask.CreateSubscriptions, "_create_subscriptions", c.createSubscriptions},
	}
	for _, step := range steps {
		if step.asked {
			if err := step.do(o, step.trigger); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *change) placeOrder(o *resources.Order, trigger string) error {
	if o.Status == resources.OrderCancelled {
		return problem.Invalid(trigger, "the order is cancelled")
	}
	if o.Stands() {
		return nil
	}
	lines, method := c.linesOf(o), unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	problems := problem.Of(o.CheckPlaceable(method))
	if shipping := c.shippingMethodOf(o); o.Ships && shipping != nil {
		if o.ShippingMethodID = shipping.ID; shipping.Refuses(o) != "" {
			problems.Add(problem.Invalid("shipping_method", "%s", shipping.Refuses(o)))
		}
	}
	if err := c.checkStock(lines); err != nil {
		problems.Add(problem.Invalid("line_items", "%v", err))
	}
	if err := problems.Err(); err != nil {
		return err
	}
	c.copyAddresses(&o.Destination, o.ID, "")
	c.place(o, lines, method)
	if o.SaveToWallet {
		c.saveToWallet(o)
	}
	return nil
}

// place takes the stock and the money of an order that has passed its checks.
func (c *change) place(o *resources.Order, lines []*resources.LineItem, method *resources.PaymentMethod) {
	c.takeStock(lines)
	o.Place(c.Now)
	c.emit(o, "place")
	if o.PaymentStatus == resources.Authorized {
		c.transact(o, &resources.Authorization{}, resources.Authorized, "authorize")
		if method.AutoCapture {
			c.transact(o, &resources.Capture{}, resources.Paid, "pay")
		}
	}
}

// transact records an offline movement of the order's whole amount, which always succeeds.
func (c *change) transact(o *resources.Order, movement resources.Movement, status resources.PaymentStatus, verb string) {
	*movement.Result() = resources.Transaction{Succeeded: true, Amount: o.TotalWithTaxes, CurrencyCode: o.CurrencyCode, OrderID: o.ID}
	c.Insert(movement)
	movement.Result().Token = movement.Head().ID
	o.PaymentStatus = status
	c.emit(movement, "succeeded")
	c.emit(o, verb)
}

func (c *change) approveOrder(o *resources.Order, trigger string) error {
	approved, err := o.Approve(trigger, c.Now)
	if approved {
		c.emit(o, "approve")
	}
	return err
}

func (c *change) captureOrder(o *resources.Order, trigger string) error {
	needed, err := o.NeedsCapture(trigger)
	if needed {
		c.transact(o, &resources.Capture{}, resources.Paid, "pay")
	}
	return err
}

func (c *change) refundOrder(o *resources.Order, _ string) error {
	needed, err := o.NeedsRefund()
	if needed {
		c.transact(o, &resources.Refund{}, resources.Refunded, "refund")
	}
	return err
}

func (c *change) cancelOrder(o *resources.Order, _ string) error {
	if err := o.CheckCancellable(); err != nil || o.Status == resources.OrderCancelled {
		return err
	}
	if o.PaymentStatus == resources.Authorized {
		c.transact(o, &resources.Void{}, resources.Voided, "void")
	}
	c.returnStock(c.linesOf(o))
	o.Status, o.CancelledAt = resources.OrderCancelled, c.Now
	c.emit(o, "cancel")
	c.cancelSubscriptionsOf(o)
	return nil
}

func (c *change) cancelSubscriptionsOf(source *resources.Order) {
	var cancelledAny bool
	for _, s := range unit.All[*resources.Subscription](c, "source_order_id", source.ID) {
		if model := unit.Get[*resources.SubscriptionModel](c, s.ModelID); model != nil && model.AutoCancel {
			cancelledAny = c.cancel(s, resources.SourceOrderCancelled) || cancelledAny
		}
	}
	if cancelledAny {
		c.emit(source, "cancel_subscriptions")
	}
}
