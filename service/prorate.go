package service

import (
	"maps"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// prorate applies a new plan or quantity now. The item is put back as it was, and
// changes only when the difference for the rest of its period has been paid.
func (c *change) prorate(s *resources.Subscription, item *resources.SubscriptionItem, edit Edit) error {
	const field = "_prorate"
	switch other := c.editedTerms(item, "subscription_plan_id", "quantity", "paid", "paid_in"); {
	case edit.Creates() || other != "":
		return problem.Invalid(field, "goes only with a change of an item's subscription_plan or quantity")
	case s.Status != resources.Active || s.UnpaidOrderID != "":
		return problem.Invalid(field, "needs an active subscription whose last order is paid")
	}
	after, edited, err := c.tryEdit(edit)
	if err != nil {
		return err
	}
	if item.Plan().Metered || edited.Plan().Metered || edited.Plan().Perpetual || edited.Terms == nil && item.Terms != nil {
		return problem.Invalid(field, "cannot be used with a metered or a perpetual plan, or to leave a plan")
	}
	wanted := &resources.ItemChange{ItemID: item.ID, Quantity: edited.Quantity, Period: s.Period}
	if c.Changed(item, "subscription_plan_id") {
		wanted.Terms = edited.Terms
	}
	if after.Frequency != s.Frequency || s.InTrial {
		if wanted.Period, err = after.NextPeriod(c.termsOf(s)); err != nil {
			return err
		}
	}
	item.PlanID = item.Plan().PlanID
	item.Quantity, _ = c.Before(item, "quantity").(int64)
	difference := c.difference(s, item, pricing.Period{Amount: c.discounted(after, edited, edited.Total), Length: wanted.Period})
	switch {
	case difference > 0 && s.Period > 0:
		return c.chargeChange(s, edited, wanted, difference)
	case difference < 0 && c.who.IsShopper() && !item.DoNotShip:
		return problem.New(problem.Unauthorized, "only the shop can give credit for goods that were shipped").At(field)
	}
	s.Credit -= min(difference, 0)
	c.applyChange(s, wanted)
	return nil
}

// difference returns what a new period costs more for the time that is paid. A credit
// is never for more than one period, nor for what a discount or a trial gave away.
func (c *change) difference(s *resources.Subscription, item *resources.SubscriptionItem, to pricing.Period) int64 {
	left := max(s.PaidThroughAt.Unix()-c.Now.Unix(), 0)
	if s.InTrial {
		regular, err := s.NextPeriod(c.termsOf(s))
		c.Fail(err)
		return max(pricing.Prorate(pricing.Period{Amount: c.discounted(s, item, item.Total), Length: regular}, to, left), 0)
	}
	from := pricing.Period{Amount: c.discounted(s, item, item.Paid), Length: s.Period}
	if more := pricing.Prorate(from, to, left); more >= 0 {
		return more
	}
	from.Amount = min(from.Amount, s.Creditable(item.Paid))
	return min(pricing.Prorate(from, to, min(left, s.Period)), 0)
}

// tryEdit returns an item and its subscription as an edit would leave them without _prorate.
func (c *change) tryEdit(edit Edit) (*resources.Subscription, *resources.SubscriptionItem, error) {
	trial := c.service.trial(c.Context(), c.who)
	edit.Values = maps.Clone(edit.Values)
	delete(edit.Values, edit.Kind.Field("_prorate"))
	record, err := trial.save(edit)
	if err = trial.Result(err); err != nil {
		return nil, nil, err
	}
	item, _ := record.(*resources.SubscriptionItem)
	if s := unit.Get[*resources.Subscription](trial, item.SubscriptionID); s != nil {
		return s, item, nil
	}
	return nil, nil, trial.Result(notFound(resources.Subscriptions, item.SubscriptionID))
}

// discounted returns an amount of an item less the discounts of the period that has been paid.
func (c *change) discounted(s *resources.Subscription, item *resources.SubscriptionItem, amount int64) int64 {
	reductions := c.discountsOf(s, s.Installment()-1, []*resources.LineItem{item.LineItem()})
	quote, err := pricing.Price([]pricing.Line{{Quantity: 1, Unit: amount}}, pricing.Terms{Reductions: reductions})
	c.Fail(err)
	return quote.Total
}

func (c *change) chargeChange(s *resources.Subscription, edited *resources.SubscriptionItem, wanted *resources.ItemChange, amount int64) error {
	line := &resources.LineItem{ItemType: "skus", SubscriptionID: s.ID, Goods: resources.Goods{
		SKUCode: edited.SKUCode, Name: edited.Name + ", for the rest of the period", Quantity: 1, Unit: amount, CurrencyCode: s.CurrencyCode,
	}}
	credit := pricing.Reduction{Amount: s.Credit, Credit: true, Lines: []int{0}}
	order, err := c.extraOrder(s, []*resources.LineItem{line}, []pricing.Reduction{credit})
	if err != nil {
		return err
	}
	if order.TotalWithTaxes > 0 && (s.PaymentMethodID == "" || !c.chargeable(s)) {
		return problem.Invalid("_prorate", "the subscription has no way to be paid")
	}
	order.Change, s.ChangeOrderID = wanted, order.ID
	c.place(order)
	return nil
}

// extraOrder makes an order of a subscription that is not a run, and that ships nothing.
func (c *change) extraOrder(s *resources.Subscription, lines []*resources.LineItem, reductions []pricing.Reduction) (*resources.Order, error) {
	order := s.TargetOrder()
	order.Extra, order.ShippingMethodID = true, ""
	for _, line := range lines {
		line.DoNotShip = true
	}
	if err := c.priceWith(order, lines, reductions); err != nil {
		return nil, err
	}
	c.bill(lines...)
	if d := (draft{order: order, lines: lines}); c.foresight != nil {
		c.foresight(d)
	} else {
		c.insertTarget(d, s)
	}
	return order, nil
}

// checkNoChangeWaits keeps the items as they are while a prorated change is being charged.
func (c *change) checkNoChangeWaits(s *resources.Subscription) error {
	if o := unit.Get[*resources.Order](c, s.ChangeOrderID); o != nil && o.Status == resources.OrderPending {
		return problem.Invalid("order_subscription", "an earlier change is still being charged, in order %s", o.Number)
	}
	return nil
}

// completeChange applies the change that an order has paid for, if it has one.
func (c *change) completeChange(o *resources.Order) {
	if o.Change == nil {
		return
	}
	if s := unit.Get[*resources.Subscription](c, o.SubscriptionID); s != nil {
		s.ChangeOrderID = ""
		c.applyChange(s, o.Change)
	}
}

func (c *change) applyChange(s *resources.Subscription, wanted *resources.ItemChange) {
	item := unit.Get[*resources.SubscriptionItem](c, wanted.ItemID)
	if item == nil || s.Status == resources.Cancelled {
		return
	}
	changes := resources.Changes{}
	if item.Quantity = wanted.Quantity; wanted.Terms != nil {
		left := item.Plan().Group
		changes = c.movePlan(s, item, wanted.Terms)
		c.revoke(s, left)
		c.grant(s, *wanted.Terms)
	}
	_ = s.Retotal(c.itemsOf(s)) // The edit was tried before.
	item.Paid, s.Period = item.Total, wanted.Period
	maps.Copy(changes, c.changesOf(item, itemPrefix(item)))
	c.emitUpdate(s, changes).Because("prorated")
}
