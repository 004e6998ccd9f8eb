package transfer

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/payments"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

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
	for _, name := range []string{"shipping_method_id", "shipping_address_id", "billing_address_id"} {
		terms[name] = resources.Subscriptions.Field(name).Text(like)
	}
	methodID, cardID := wayToPay(c, like, customerID, plan.MarketID, start)
	terms["payment_method_id"], terms["customer_payment_source_id"], terms["payment_fields"] = methodID, cardID, string(like.PaymentFields)
	if unit.Get[*resources.PaymentMethod](c, methodID).CheckFields(like.PaymentFields) != nil {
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
	if card := newestCard(c, customerID, marketID, c.Now); card != nil {
		like.WalletEntryID, like.PaymentMethodID = card.ID, card.PaymentMethodID
	}
	return like
}

// wayToPay returns a subscription's own method and card while those can pay, else those of its customer's newest card that can, else its method alone.
func wayToPay(c *change.Change, like *resources.Subscription, customerID, marketID string, at time.Time) (methodID, cardID string) {
	method := unit.Get[*resources.PaymentMethod](c, like.PaymentMethodID)
	if method != nil && method.Offline() || payments.Works(c, unit.Get[*resources.CustomerPaymentSource](c, like.WalletEntryID), at) {
		return like.PaymentMethodID, like.WalletEntryID
	}
	if card := newestCard(c, customerID, marketID, at); card != nil {
		return card.PaymentMethodID, card.ID
	}
	return like.PaymentMethodID, ""
}

// newestCard returns the newest in a customer's wallet that works in a market at a time, or nil.
func newestCard(c *change.Change, customerID, marketID string, at time.Time) *resources.CustomerPaymentSource {
	methodIDs := schema.IDsOf(catalogue.PaymentMethodsOf(c, marketID))
	for _, card := range slices.Backward(unit.All[*resources.CustomerPaymentSource](c, "customer_id", customerID)) {
		if slices.Contains(methodIDs, card.PaymentMethodID) && c.Within(card) && payments.Works(c, card, at) {
			return card
		}
	}
	return nil
}
