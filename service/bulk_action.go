package service

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// applyBulk does an operation's action to one record. Where there is nothing to do, that is no error.
func (c *change) applyBulk(op *resources.BulkOperation, id string) error {
	if len(c.Find(op.Subjects(), "id", id)) == 0 {
		return notFound(op.Subjects(), id)
	}
	if op.Action == "add_plan" {
		return c.addPlan(op, id)
	}
	switch s := unit.Get[*resources.Subscription](c, id); op.Action {
	case "run_now":
		return c.runNow(s)
	case "skip":
		return c.skip(s)
	case "pause":
		return c.deactivate(s, resources.Paused, c.Now)
	case "resume":
		if s.Status == resources.Draft {
			return problem.Invalid("_activate", "subscription %s is a draft, which was never paused", s.Number)
		}
		return c.askToActivate(s)
	case "cancel":
		if c.cancel(s, resources.Requested) {
			s.CancellationReason = cmp.Or(op.Reason, s.CancellationReason)
		}
		return nil
	default:
		return c.editItems(op, s)
	}
}

func (c *change) editItems(op *resources.BulkOperation, s *resources.Subscription) error {
	items := slices.DeleteFunc(c.itemsOf(s), func(item *resources.SubscriptionItem) bool {
		return s.Status == resources.Cancelled || op.SKUCode != "" && item.SKUCode != op.SKUCode || op.SKUCode == "" && item.ParentID != ""
	})
	values := fields{"sku_code": op.NewSKUCode, "subscription_plan_id": op.PlanID}
	switch {
	case op.SKUCode == "" && len(items) > 1:
		return problem.Invalid("sku_code", "is needed, as subscription %s has several items", s.Number)
	case op.Unit != nil && len(items) > 0 && s.CurrencyCode != op.CurrencyCode:
		return problem.Invalid("unit_amount_cents", "is in %s, and subscription %s is in %s", op.CurrencyCode, s.Number, s.CurrencyCode)
	case op.Unit != nil:
		values["unit_amount_cents"] = *op.Unit
	case op.Action == "reprice_sku":
		values["unit_amount_cents"] = nil
	}
	for _, item := range items {
		if _, err := c.save(editOf(resources.SubscriptionItems, item.ID, values)); err != nil {
			return err
		}
	}
	return nil
}

// addPlan puts an add-on beside the item that offers it. Any other plan gets a subscription of its
// own, paid and sent as the customer's newest live one in its market is, else from their wallet and addresses.
func (c *change) addPlan(op *resources.BulkOperation, customerID string) error {
	plan := unit.Get[*resources.Plan](c, op.PlanID)
	if plan == nil {
		return notFound(resources.Plans, op.PlanID)
	}
	like, beside := c.wayToPay(customerID, plan), ""
	for _, s := range unit.All[*resources.Subscription](c, "customer_id", customerID) {
		if s.Status == resources.Cancelled || s.MarketID != plan.MarketID {
			continue
		}
		for _, item := range c.itemsOf(s) {
			if like = s; item.SKUID == plan.SKUID {
				return nil
			} else if c.offers(&item.Goods, plan.ID) {
				beside = s.ID
			}
		}
	}
	item := fields{"order_subscription_id": beside, "subscription_plan_id": plan.ID, "quantity": int64(1)}
	if beside != "" {
		_, err := c.save(editOf(resources.SubscriptionItems, "", item))
		return err
	}
	terms := fields{"customer_id": customerID, "market_id": plan.MarketID, "frequency": plan.Frequency, "starts_at": cmp.Or(op.StartsAt, c.Now)}
	for _, name := range []string{"payment_method_id", "customer_payment_source_id", "shipping_method_id", "shipping_address_id", "billing_address_id"} {
		terms[name] = resources.Subscriptions.Field(name).Text(like)
	}
	made, err := c.save(editOf(resources.Subscriptions, "", terms))
	if err != nil {
		return err
	}
	item["order_subscription_id"] = made.Head().ID
	if _, err := c.save(editOf(resources.SubscriptionItems, "", item)); err != nil {
		return err
	}
	return c.askToActivate(unit.Get[*resources.Subscription](c, made.Head().ID))
}

// wayToPay returns a subscription that has only a customer's newest address and card, or else the market's one payment method.
func (c *change) wayToPay(customerID string, plan *resources.Plan) *resources.Subscription {
	like, methods := &resources.Subscription{}, c.paymentMethodsOf(plan.MarketID)
	if len(methods) == 1 {
		like.PaymentMethodID = methods[0].ID
	}
	for _, address := range unit.All[*resources.Address](c, "customer_id", customerID) {
		like.ShippingAddressID = address.ID
	}
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", customerID) {
		if slices.Contains(schema.IDsOf(methods), entry.PaymentMethodID) {
			like.WalletEntryID, like.PaymentMethodID = entry.ID, entry.PaymentMethodID
		}
	}
	return like
}
