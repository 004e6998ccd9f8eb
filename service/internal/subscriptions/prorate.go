package subscriptions

import (
	"maps"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

const prorateField = "_prorate"

// prorate applies a new plan or quantity now. The item is put back as it was, and
// changes only when the difference for the rest of its period has been paid.
func prorate(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, edit change.Edit) error {
	switch other := change.EditedField(c, item, "subscription_plan_id", "quantity", "paid", "paid_in"); {
	case edit.Creates() || other != "":
		return problem.Invalid(prorateField, "goes only with a change of an item's subscription_plan or quantity")
	case s.Status != resources.Active || s.UnpaidOrderID != "":
		return problem.Invalid(prorateField, "needs an active subscription whose last order is paid")
	}
	after, edited, err := tryWithoutProrating(c, edit)
	if err != nil {
		return err
	}
	if item.Plan().Metered || edited.Plan().Metered || edited.Plan().Perpetual || edited.Terms == nil && item.Terms != nil {
		return problem.Invalid(prorateField, "cannot be used with a metered or a perpetual plan, or to leave a plan")
	}
	wanted := &resources.ItemChange{ItemID: item.ID, Quantity: edited.Quantity, Period: s.Period}
	if c.Changed(item, "subscription_plan_id") {
		wanted.Terms = edited.Terms
	}
	if after.Frequency != s.Frequency || s.InTrial {
		wanted.Period, err = after.NextPeriod(catalogue.ModelOf(c, s))
		if err != nil {
			return err
		}
	}
	item.PlanID = item.Plan().PlanID
	item.Quantity, _ = c.Before(item, "quantity").(int64)
	difference := ledger.Difference(c, s, item, pricing.Period{Amount: ledger.Discounted(c, after, edited, edited.Total), Length: wanted.Period})
	switch {
	case difference > 0 && s.Period > 0:
		return chargeChange(c, s, edited, wanted, difference)
	case difference < 0 && c.Who.IsShopper() && !item.DoNotShip:
		return problem.New(problem.Unauthorized, "only the shop can give credit for goods that were shipped").At(prorateField)
	}
	s.Credit -= min(difference, 0)
	items.ApplyChange(c, s, wanted)
	return nil
}

// tryWithoutProrating returns an item and its subscription as an edit would leave them without _prorate.
func tryWithoutProrating(c *change.Change, edit change.Edit) (*resources.Subscription, *resources.SubscriptionItem, error) {
	trial := c.Shop.Trial(c.Context(), c.Who)
	edit.Values = maps.Clone(edit.Values)
	delete(edit.Values, edit.Kind.Field(prorateField))
	item, err := change.Save(trial, edit, SaveItem)
	if err := trial.Result(err); err != nil {
		return nil, nil, err
	}
	s := unit.Get[*resources.Subscription](trial, item.SubscriptionID)
	if s == nil {
		return nil, nil, trial.Result(change.NotFound(resources.Subscriptions, item.SubscriptionID))
	}
	return s, item, nil
}

// chargeChange makes the order that a change waits for, and asks for its money.
func chargeChange(c *change.Change, s *resources.Subscription, edited *resources.SubscriptionItem, wanted *resources.ItemChange, amount int64) error {
	lines := []*resources.LineItem{{ItemType: "skus", SubscriptionID: s.ID, Goods: resources.Goods{
		SKUCode: edited.SKUCode, Name: edited.Name + ", for the rest of the period", Quantity: 1, Unit: amount, CurrencyCode: s.CurrencyCode,
	}}}
	d, err := orders.DraftExtra(c, s, lines, []pricing.Reduction{ledger.Credit(s, lines)})
	if err != nil {
		return err
	}
	if !payments.CanPay(c, s, d.Order) {
		return problem.Invalid(prorateField, "the subscription has no way to be paid")
	}
	ledger.Bill(c, lines...)
	orders.Create(c, d, s)
	d.Order.Change, s.ChangeOrderID = wanted, d.Order.ID
	lifecycle.Follow(c, orders.Charge(c, d.Order))
	return nil
}

// checkNoChangeWaits keeps the items as they are while a prorated change is being charged.
func checkNoChangeWaits(c *change.Change, s *resources.Subscription) error {
	if o := unit.Get[*resources.Order](c, s.ChangeOrderID); o != nil && o.Status == resources.OrderPending {
		return problem.Invalid("order_subscription", "an earlier change is still being charged, in order %s", o.Number)
	}
	return nil
}
