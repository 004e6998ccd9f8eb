package subscriptions

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/locale"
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
// changes only when the difference for the time that is left has been paid.
func prorate(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, edit change.Edit) error {
	if err := checkProratable(c, s, item, edit); err != nil {
		return err
	}
	after, edited, err := tryWithoutProrating(c, edit)
	if err != nil {
		return err
	}
	if item.Plan().Metered || edited.Plan().Metered || edited.Plan().Perpetual || edited.Terms == nil && item.Terms != nil {
		return problem.Invalid(prorateField, "cannot be used with a metered or a perpetual plan, or to leave a plan")
	}
	wanted := &resources.ItemChange{ItemID: item.ID, Quantity: edited.Quantity}
	if c.Changed(item, "subscription_plan_id") {
		wanted.Terms = edited.Terms
	}
	if after.Frequency != s.Frequency {
		wanted.StartsAt = c.Now
		if until := ledger.Read(c, s).Holdings().GivenUntil(); until.After(c.Now) {
			return problem.Invalid(prorateField, "the subscription has been given time until %s, so a new frequency cannot be prorated; without _prorate, the change applies from then", until.Format(time.DateOnly))
		}
		if slices.ContainsFunc(items.Of(c, s), func(other *resources.SubscriptionItem) bool { return other.OneOff }) {
			return problem.Invalid(prorateField, "would put off the order that a one-off waits for; without _prorate, the change applies from that order")
		}
	}
	item.PlanID = item.Plan().PlanID
	item.Quantity, _ = c.Before(item, "quantity").(int64)
	p, err := ledger.Prorate(c, s, after, edited, wanted.Terms != nil)
	if err := cmp.Or(err, checkShipped(c, p, item, edited)); err != nil {
		return err
	}
	if !wanted.StartsAt.IsZero() && p.Holdings[len(p.Holdings)-1].To.Before(s.GivenUntil) {
		return problem.Invalid(prorateField, "would cut short the time until %s, which was paid for elsewhere; without _prorate, the change applies from then", s.GivenUntil.Format(time.DateOnly))
	}
	if ledger.AltersUsers(c, s, p, !wanted.StartsAt.IsZero()) {
		return problem.Invalid(prorateField, "cannot be used where what the customer's users cost differs from what was paid for them; without _prorate, the change applies from the next order")
	}
	if refusal := catalogue.CheckOnSale(c, prorateField, edited.SKUID); refusal != nil && p.Adds {
		return refusal
	}
	wanted.Holdings = &p.Holdings
	if p.Charge > 0 {
		return chargeChange(c, s, edited, wanted, p)
	}
	ledger.GiveBack(c, s, p.Credits)
	lifecycle.ApplyChange(c, s, wanted, "")
	return nil
}

func checkProratable(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, edit change.Edit) error {
	switch {
	case edit.Creates() || change.EditedField(c, item, "subscription_plan_id", "quantity") != "":
		return problem.Invalid(prorateField, "goes only with a change of an item's subscription_plan or quantity")
	case s.Status != resources.Active || s.UnpaidOrderID != "":
		return problem.Invalid(prorateField, "needs an active subscription whose last order is paid")
	case c.Who.IsShopper() && (catalogue.ModelOf(c, s).Hooked() || payments.SetsTotal(c, s.PaymentMethodID)):
		// Units would go back at the price that was paid, and be bought again at Rondo's own.
		return problem.New(problem.Unauthorized, "the shop works out its prices for each order, so only the shop can prorate; without _prorate, the change applies from the next order").At(prorateField)
	}
	if unpaid := ledger.Read(c, s).Unpaid(); unpaid != nil {
		return problem.Invalid(prorateField, "order %s has to be paid first", unpaid.Number)
	}
	return nil
}

// checkShipped refuses to charge for goods that a proration does not send, and to credit a customer for those that were sent.
func checkShipped(c *change.Change, p holding.Proration, item, edited *resources.SubscriptionItem) error {
	switch {
	case p.KeptShipped && (!p.Adds || edited.Total < item.Total):
		return problem.New(problem.Unauthorized, "only the shop can give credit for goods that were shipped; without _prorate, the change applies from the next order").At(prorateField)
	case p.KeptAddOn:
		return problem.New(problem.Unauthorized, "only the shop can give credit for what came with a free add-on that was shipped; without _prorate, the change applies from the next order").At(prorateField)
	case p.Adds && !edited.DoNotShip && (p.Charge > 0 || c.Who.IsShopper()):
		return problem.Invalid(prorateField, "%s is shipped, and a prorated change sends nothing; without _prorate, the change applies from the next order", edited.SKUCode)
	}
	return nil
}

// tryWithoutProrating returns an item and its subscription as an edit would leave them without _prorate.
func tryWithoutProrating(c *change.Change, edit change.Edit) (*resources.Subscription, *resources.SubscriptionItem, error) {
	trial := c.Shop.Trial(c.Context(), c.Who)
	edit.Values = maps.Clone(edit.Values)
	delete(edit.Values, edit.Kind.Field(prorateField))
	item, err := change.Save(trial, edit, SaveItem)
	if err == nil {
		err = Guard(trial, item)
	}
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
func chargeChange(c *change.Change, s *resources.Subscription, edited *resources.SubscriptionItem, wanted *resources.ItemChange, p holding.Proration) error {
	name := locale.English.Say(resources.RestOfPeriod, edited.Name)
	if !wanted.StartsAt.IsZero() {
		name = locale.English.Say(resources.LessLastPeriod, edited.Name)
	}
	lines := []*resources.LineItem{{ItemType: "skus", SubscriptionID: s.ID, Goods: resources.Goods{
		SKUCode: edited.SKUCode, Name: name, Quantity: 1, Unit: p.Charge, CurrencyCode: s.CurrencyCode,
	}}}
	d, err := orders.DraftExtra(c, s, lines, []pricing.Reduction{ledger.Credit(c, s, lines)})
	if err != nil {
		return err
	}
	if !payments.CanPay(c, s, d.Order) {
		return problem.Invalid(prorateField, "the subscription has no way to be paid")
	}
	ledger.Bill(c, lines...)
	ledger.CreateOrder(c, d, s)
	ledger.Carry(c, d.Order, s)
	p.PaidBy(d.Order.ID)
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
