package transfer

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// AddPlan gives one customer a subscription to the plan of the first of some new items. It starts now, or with the next run of their newest one.
func AddPlan(c *change.Change, customerID string, lines []change.Edit, atCycleEnd bool) (*resources.Subscription, error) {
	if c.Reach(resources.Customers, customerID) == nil {
		return nil, change.NotFound(resources.Customers, customerID).At("customer")
	}
	planID, _ := lines[0].Values[resources.SubscriptionItems.Field("subscription_plan_id")].(string)
	plan, _ := c.Reach(resources.Plans, planID).(*resources.Plan)
	if plan == nil {
		return nil, change.NotFound(resources.Plans, planID).At("subscription_plan")
	}
	like, start := *newestIn(c, customerID, plan.MarketID), c.Now
	if atCycleEnd && (like.Status != resources.Active || like.NextRunAt.IsZero()) {
		return nil, problem.New(problem.Validation, "the customer's newest subscription in the plan's market is not active, or they have none, so there is no cycle to wait for")
	}
	if atCycleEnd {
		start = like.NextRunAt
	}
	// A method that the customer has never used, or a card that no longer works, is for them to put right at the checkout.
	card := unit.Get[*resources.CustomerPaymentSource](c, like.WalletEntryID)
	if like.ID == "" && card == nil || card != nil && !card.Usable(start) {
		like.PaymentMethodID, like.WalletEntryID = "", ""
	}
	made, err := subscribeLike(c, &like, customerID, plan, start)
	if err != nil {
		return nil, err
	}
	for _, item := range lines {
		if _, err := change.Save(c, with(item, change.Fields{"order_subscription_id": made.ID}), subscriptions.SaveItem); err != nil {
			return nil, err
		}
	}
	err = subscriptions.StartByHand(c, made)
	if made.Status == resources.Pending {
		return made, nil // Its checkout asks for an address too.
	}
	return made, err
}

// newestIn returns a customer's newest live subscription in a market, or else one without an id that has what their wallet gives.
func newestIn(c *change.Change, customerID, marketID string) *resources.Subscription {
	for _, s := range slices.Backward(unit.All[*resources.Subscription](c, "customer_id", customerID)) {
		if s.Status != resources.Cancelled && s.MarketID == marketID && len(items.Of(c, s)) > 0 {
			return s
		}
	}
	return fromWallet(c, customerID, marketID)
}

// subscribeLike makes a subscription for a plan, still without items, that is paid and sent as another is.
func subscribeLike(c *change.Change, like *resources.Subscription, customerID string, plan *resources.Plan, start time.Time) (*resources.Subscription, error) {
	terms := change.Fields{"customer_id": customerID, "market_id": plan.MarketID, "frequency": plan.Frequency, "starts_at": start}
	for _, name := range []string{"payment_method_id", "customer_payment_source_id", "shipping_method_id", "shipping_address_id", "billing_address_id"} {
		terms[name] = resources.Subscriptions.Field(name).Text(like)
	}
	terms["payment_fields"] = string(like.PaymentFields)
	if unit.Get[*resources.PaymentMethod](c, like.PaymentMethodID).CheckFields(like.PaymentFields) != nil {
		terms["payment_method_id"], terms["customer_payment_source_id"] = "", "" // It waits for its customer to answer.
	}
	return change.Save(c, change.NewEdit(resources.Subscriptions, "", terms), subscriptions.Save)
}

// fromWallet returns a subscription that has only a customer's newest address and card, or else the market's one payment method.
func fromWallet(c *change.Change, customerID, marketID string) *resources.Subscription {
	like, methods := &resources.Subscription{}, catalogue.PaymentMethodsOf(c, marketID)
	if len(methods) == 1 {
		like.PaymentMethodID = methods[0].ID
	}
	for _, address := range unit.All[*resources.Address](c, "customer_id", customerID) {
		if c.Within(address) {
			like.ShippingAddressID = address.ID
		}
	}
	for _, entry := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", customerID) {
		if slices.Contains(schema.IDsOf(methods), entry.PaymentMethodID) && c.Within(entry) {
			like.WalletEntryID, like.PaymentMethodID = entry.ID, entry.PaymentMethodID
		}
	}
	return like
}
