package transfer

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/renewals"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// addPlan puts an add-on beside the item that offers it. Any other plan gets a subscription of its
// own, paid and sent as the customer's newest live one in its market is, else from their wallet and addresses.
func addPlan(c *change.Change, op *resources.BulkOperation, customerID string) error {
	plan := unit.Get[*resources.Plan](c, op.PlanID)
	if plan == nil {
		return change.NotFound(resources.Plans, op.PlanID)
	}
	like, beside := fromWallet(c, customerID, plan.MarketID), ""
	for _, s := range unit.All[*resources.Subscription](c, "customer_id", customerID) {
		if s.Status == resources.Cancelled || s.MarketID != plan.MarketID {
			continue
		}
		for _, item := range items.Of(c, s) {
			if item.SKUID == plan.SKUID {
				return nil
			}
			like = s
			if catalogue.OffersAddOn(c, &item.Goods, plan.ID) {
				beside = s.ID
			}
		}
	}
	if beside != "" {
		return addItem(c, beside, plan)
	}
	terms := change.Fields{"customer_id": customerID, "market_id": plan.MarketID, "frequency": plan.Frequency, "starts_at": cmp.Or(op.StartsAt, c.Now)}
	for _, name := range []string{"payment_method_id", "customer_payment_source_id", "shipping_method_id", "shipping_address_id", "billing_address_id"} {
		terms[name] = resources.Subscriptions.Field(name).Text(like)
	}
	made, err := change.Save(c, change.NewEdit(resources.Subscriptions, "", terms), subscriptions.Save)
	if err != nil {
		return err
	}
	if err := addItem(c, made.ID, plan); err != nil {
		return err
	}
	return renewals.ActivateNow(c, made)
}

func addItem(c *change.Change, subscriptionID string, plan *resources.Plan) error {
	return saveItem(c, "", change.Fields{"order_subscription_id": subscriptionID, "subscription_plan_id": plan.ID, "quantity": int64(1)})
}

// fromWallet returns a subscription that has only a customer's newest address and card, or else the market's one payment method.
func fromWallet(c *change.Change, customerID, marketID string) *resources.Subscription {
	like, methods := &resources.Subscription{}, catalogue.PaymentMethodsOf(c, marketID)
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
