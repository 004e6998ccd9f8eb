package service

import (
	"errors"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// maxMissed is how many missed cycles of one subscription a commit records. It stays due for the rest.
const maxMissed = 50

// advanceAll does what is due for a batch of subscriptions, in one commit.
func (c *change) advanceAll(ids []string) error {
	subscriptions := unit.All[*resources.Subscription](c, "id", ids...)
	c.fetchForRuns(subscriptions)
	for _, s := range subscriptions {
		if err := c.advance(s); err != nil {
			return err
		}
	}
	return nil
}

// fetchForRuns reads what a batch of renewals needs, with one query for each kind.
func (c *change) fetchForRuns(subscriptions []*resources.Subscription) {
	var ids, addresses, cards, skus []string
	for _, s := range subscriptions {
		if s.RunDue(c.Now) {
			ids, addresses = append(ids, s.ID), append(addresses, s.ShippingAddressID, s.BillingAddressID)
			cards = append(cards, s.WalletEntryID)
		}
	}
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", ids...) {
		skus = append(skus, item.SKUID)
	}
	c.Fetch(resources.Addresses, "id", addresses...)
	c.Fetch(resources.CustomerPaymentSources, "id", cards...)
	c.Fetch(resources.SKUs, "id", skus...)
	c.Fetch(resources.StockItems, "sku_id", skus...)
}

// advance does what is due for one subscription. Each step changes it, so the
// commit is guarded by its version, and a second worker finds nothing due.
func (c *change) advance(s *resources.Subscription) error {
	for missed := 0; s.RunDue(c.Now); missed++ {
		if missed == maxMissed {
			return nil
		}
		run, err := s.OpenCycle(c.Now)
		if err != nil {
			return err
		}
		c.Insert(run)
		if run.Status == resources.RunAborted {
			c.emit(run, "abort")
		} else if err := c.renew(s, run); err != nil {
			return err
		}
	}
	if s.ExpiryDue(c.Now) {
		c.cancel(s, resources.Expired)
	}
	if s.RetryDue(c.Now) {
		if err := c.retryOnSchedule(s); err != nil {
			return err
		}
	}
	if s.NoticeDue(c.Now) {
		s.NoticeFor = s.NextRunAt
		c.emit(s, "renewal").Because("at " + schema.FormatTime(s.NextRunAt))
	}
	return nil
}

// renew places the order of one cycle, or records why it cannot.
func (c *change) renew(s *resources.Subscription, run *resources.Run) error {
	c.emit(run, "create")
	run.Start(c.Now)
	c.emit(run, "start")

	order, lines, obstacle := c.draftTarget(s)
	if obstacle != nil {
		c.failRun(s, run, resources.Unfulfillable, obstacle.Error())
		return c.deactivate(s, resources.Unfulfillable)
	}
	order.Number = c.number(resources.Orders)
	c.Insert(order)
	for _, line := range lines {
		line.OrderID = order.ID
		c.Insert(line)
	}
	c.copyAddresses(&order.Destination, order.ID, "")
	run.TargetOrderID, order.OpenRuns, s.UnpaidOrderID = order.ID, []string{run.ID}, order.ID
	c.emit(order, "create")
	c.payAs(order, s)
	if s.PlaceTargetOrder {
		c.takeStock(lines)
		c.chargeRenewal(order)
	} else {
		c.completeRuns(order)
	}
	return nil
}

// chargeRenewal places a target order, now or when its gateway has answered.
func (c *change) chargeRenewal(o *resources.Order) {
	c.place(o)
	if a := unit.Get[*resources.PaymentAttempt](c, o.AttemptID); a != nil {
		a.Renewal = true
	}
}

// failRun takes nil for a subscription that has been deleted.
func (c *change) failRun(s *resources.Subscription, run *resources.Run, cause resources.Reason, message string) {
	run.Fail(cause, message, c.Now)
	c.emit(run, "fail").Because(message)
	if s != nil {
		s.RunFailed(c.Now)
		c.emit(s, "last_run_failed").Because(message)
	}
}

// draftTarget works out a subscription's next order without writing anything,
// from the subscription's own copies. The error is why it cannot be filled.
func (c *change) draftTarget(s *resources.Subscription) (*resources.Order, []*resources.LineItem, error) {
	order := s.TargetOrder()
	var lines []*resources.LineItem
	for _, item := range c.itemsOf(s) {
		lines = append(lines, item.LineItem())
	}
	if len(lines) == 0 {
		return nil, nil, errors.New("the subscription has no items")
	}
	if err := c.price(order, lines); err != nil {
		return nil, nil, err
	}
	if err := c.chooseShipping(order, lines); err != nil {
		return nil, nil, err
	}
	if order.TotalWithTaxes > 0 && (s.PaymentMethodID == "" || !c.chargeable(s)) {
		return nil, nil, errors.New("the subscription has no way to be paid")
	}
	return order, lines, c.checkStock(lines)
}

// chooseShipping keeps the subscription's method while it can deliver, and else takes the cheapest that can.
func (c *change) chooseShipping(order *resources.Order, lines []*resources.LineItem) error {
	method := c.shippingMethodOf(order)
	if method == nil || !order.Ships {
		return nil
	}
	refusal := method.Refuses(order)
	if order.ShippingMethodID = method.ID; refusal == "" {
		return nil
	}
	var cheapest *resources.ShippingMethod
	for _, other := range unit.Where[*resources.ShippingMethod](c, nil) {
		if other.Refuses(order) == "" && (cheapest == nil || other.Terms().For(order.Subtotal) < cheapest.Terms().For(order.Subtotal)) {
			cheapest = other
		}
	}
	if cheapest == nil {
		return errors.New(refusal)
	}
	order.ShippingMethodID = cheapest.ID
	return c.price(order, lines)
}
