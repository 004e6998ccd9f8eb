package service

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// triggers returns what an edit asks of an order, in the order of an order's life.
func (e Edit) triggers() []string {
	return slices.DeleteFunc(slices.Clone(resources.OrderSteps), func(step string) bool { return e.Values[resources.Orders.Field(step)] != true })
}

// triggerOrder does what a request asks. What comes after a call to a gateway waits on the order for its answer.
func (c *change) triggerOrder(o *resources.Order, triggers []string) error {
	if len(triggers) == 0 {
		return nil
	}
	if slices.Contains(triggers, resources.AskCancel) {
		o.Drop(resources.AskPlace, resources.AskApprove, resources.AskApproveAndCapture, resources.AskCapture, resources.AskCreateSubscriptions)
	}
	o.Queue(triggers)
	c.joinAttempt(o)
	return c.takeSteps(o)
}

// takeSteps takes the waiting triggers until one calls the gateway. That one is
// taken again after the answer, so each must be safe to repeat, and must check before it changes anything.
func (c *change) takeSteps(o *resources.Order) error {
	for len(o.Waiting) > 0 && !o.Paying() {
		trigger := o.Waiting[0]
		err := c.takeStep(o, trigger)
		if err != nil || !o.Paying() {
			o.Drop(trigger)
		}
		if err != nil {
			return err
		}
	}
	if o.SaveToWallet && o.Stands() && !o.Paying() {
		c.saveToWallet(o)
	}
	return nil
}

func (c *change) takeStep(o *resources.Order, trigger string) error {
	switch trigger {
	case resources.AskPlace:
		return c.placeOrder(o)
	case resources.AskSaveToWallet:
		return o.AskToSave()
	case resources.AskApprove:
		return c.approveOrder(o, trigger)
	case resources.AskApproveAndCapture:
		if err := c.approveOrder(o, trigger); err != nil {
			return err
		}
		return c.captureOrder(o, trigger)
	case resources.AskCapture:
		return c.captureOrder(o, trigger)
	case resources.AskRefund:
		return c.refundOrder(o)
	case resources.AskCancel:
		return c.cancelOrder(o)
	default:
		return c.createSubscriptions(o, trigger)
	}
}

func (c *change) placeOrder(o *resources.Order) error {
	if o.Status == resources.OrderCancelled {
		return problem.Invalid(resources.AskPlace, "the order is cancelled")
	}
	if o.Stands() {
		return nil
	}
	lines, method := c.linesOf(o), unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	problems := problem.Of(o.CheckPlaceable(method))
	if o.CustomerID != "" && unit.Get[*resources.Customer](c, o.CustomerID) == nil {
		problems.Add(problem.Invalid("customer", "the order's customer has been deleted; set customer_email again"))
	}
	if source := c.cardSourceOf(o); source != nil && source.Payment().WalletEntryID != "" &&
		unit.Get[*resources.CustomerPaymentSource](c, source.Payment().WalletEntryID) == nil {
		problems.Add(problem.Invalid("payment_source", "is a card that has been deleted from the wallet; choose another"))
	}
	if shipping := c.shippingMethodOf(o); o.Ships && shipping != nil {
		if o.ShippingMethodID = shipping.ID; shipping.Refuses(o) != "" {
			problems.Add(problem.Invalid("shipping_method", "%s", shipping.Refuses(o)))
		}
	}
	if o.SubscriptionID == "" {
		problems.Add(c.checkClaims(o))
		problems.Add(c.checkPlanLines(o, lines)...)
	}
	if err := c.checkStock(lines); err != nil {
		problems.Add(problem.Invalid("line_items", "%v", err))
	}
	if err := problems.Err(); err != nil {
		return err
	}
	c.copyAddresses(&o.Destination, o.ID, "")
	c.takeStock(lines)
	c.holdDiscounts(o, true)
	c.place(o)
	return nil
}

// place asks for the money of an order that has passed its checks and holds its stock.
func (c *change) place(o *resources.Order) {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	if o.GatewayID = ""; method != nil && !method.Offline() {
		o.GatewayID = method.GatewayID
	}
	if o.TotalWithTaxes > 0 {
		c.move(o, resources.Authorizing)
		return
	}
	o.Place(c.Now)
	c.emit(o, "place")
	c.completeRuns(o)
	c.completeChange(o)
}

func (c *change) approveOrder(o *resources.Order, trigger string) error {
	approved, err := o.Approve(trigger, c.Now)
	if approved {
		c.emit(o, "approve")
	}
	return err
}

func (c *change) captureOrder(o *resources.Order, trigger string) error {
	if needed, err := o.NeedsCapture(trigger); !needed {
		return err
	}
	return c.moveHeld(o, resources.Capturing, trigger)
}

func (c *change) refundOrder(o *resources.Order) error {
	if needed, err := o.NeedsRefund(); !needed {
		return err
	}
	return c.moveHeld(o, resources.Refunding, resources.AskRefund)
}

func (c *change) cancelOrder(o *resources.Order) error {
	if err := o.CheckCancellable(); err != nil || o.Status == resources.OrderCancelled {
		return err
	}
	if o.PaymentStatus == resources.Authorized {
		if err := c.moveHeld(o, resources.Voiding, resources.AskCancel); err != nil || o.Paying() {
			return err
		}
	}
	c.giveUp(o)
	c.cancelSubscriptionsOf(o)
	return nil
}

// giveUp cancels an order that holds no money.
func (c *change) giveUp(o *resources.Order) {
	c.returnStock(c.linesOf(o))
	c.holdDiscounts(o, false)
	if o.OpenRuns != nil || o.Change != nil && o.PlacedAt.IsZero() {
		c.unbill(c.linesOf(o)...)
	}
	o.Status, o.CancelledAt = resources.OrderCancelled, c.Now
	c.emit(o, "cancel")
	for _, run := range c.closeRuns(o) {
		c.abandon(run)
	}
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
