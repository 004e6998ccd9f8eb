package processing

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// SaveSession checks what a new payment session is for, and chooses its payment method.
func SaveSession(c *change.Change, s *resources.PaymentSession) error {
	order, subscription := unit.Get[*resources.Order](c, s.OrderID), unit.Get[*resources.Subscription](c, s.SubscriptionID)
	s.Mode, s.LanguageCode = "setup", cmp.Or(s.LanguageCode, payersLanguage(c, s, order, subscription))
	switch {
	case order != nil && subscription != nil:
		return problem.Invalid("order_subscription", "cannot go together with an order; give one of them")
	case order != nil:
		return sessionForOrder(c, s, order)
	case s.AskSubscriptions:
		return problem.Invalid(resources.AskCreateSubscriptions, "needs an order")
	case subscription != nil && subscription.Status == resources.Cancelled && subscription.Debts == nil:
		return subscription.CheckEditable("order_subscription")
	case subscription != nil:
		method, err := beginSession(c, s, subscription.PaymentMethodID, subscription.MarketID)
		if err == nil && c.Who.IsShopper() && !payments.KeepsPricing(c, subscription, method.ID) {
			return payments.PricedWhenPaid(subscription)
		}
		return cmp.Or(err, sessionOf(s, subscription.CustomerID))
	case s.CustomerID == "":
		return problem.Invalid("order", "a payment session needs an order, an order_subscription or a customer")
	}
	usual := &resources.Subscription{MarketID: c.Who.Home()}
	for _, own := range unit.All[*resources.Subscription](c, "customer_id", s.CustomerID) {
		if own.Status != resources.Cancelled && cmp.Or(c.Who.MarketID, own.MarketID) == own.MarketID && c.Who.Markets.Allows(own.MarketID) {
			usual = own
		}
	}
	_, err := beginSession(c, s, usual.PaymentMethodID, usual.MarketID)
	return err
}

// payersLanguage is "" for a guest's cart, whose page must tell nothing of the customer with that email.
func payersLanguage(c *change.Change, s *resources.PaymentSession, order *resources.Order, subscription *resources.Subscription) string {
	id := s.CustomerID
	if order != nil {
		id = order.Holder()
	} else if subscription != nil {
		id = subscription.Holder()
	}
	return cmp.Or(unit.Get[*resources.Customer](c, id), &resources.Customer{}).LanguageCode
}

func sessionOf(s *resources.PaymentSession, customerID string) error {
	if s.CustomerID != "" && s.CustomerID != customerID {
		return problem.Invalid("customer", "is not the customer of the session's order or subscription")
	}
	s.CustomerID = customerID
	return nil
}

// beginSession takes the method that the request names, else the usual one if it has a page for cards, else the first of the market's that has.
func beginSession(c *change.Change, s *resources.PaymentSession, usualID, marketID string) (*resources.PaymentMethod, error) {
	method := payments.MethodForSessions(c, cmp.Or(s.PaymentMethodID, usualID), marketID)
	if method == nil || s.PaymentMethodID != "" && s.PaymentMethodID != method.ID {
		return nil, problem.Invalid("payment_method", "needs a gateway with a page for cards: Stripe, an external gateway with a session_url, or in a test shop any external gateway")
	}
	if method.StaffOnly && method.ID != usualID && c.Who.IsShopper() {
		return nil, catalogue.ForStaffOnly()
	}
	if marketID != "" {
		s.CurrencyCode = catalogue.PriceListOf(c, marketID).CurrencyCode
		if s.PaymentMethodID != "" && !method.OpenTo(marketID, s.CurrencyCode) {
			return nil, problem.Invalid("payment_method", "is for another market or currency")
		}
	}
	payments.BeginSession(c, s, method)
	return method, nil
}

func sessionForOrder(c *change.Change, s *resources.PaymentSession, o *resources.Order) error {
	method, err := beginSession(c, s, o.PaymentMethodID, o.MarketID)
	if err != nil {
		return err
	}
	if err := cmp.Or(orders.ReadyForSession(c, o, method), orders.TakePaymentFields(c, o), sessionOf(s, o.CustomerID)); err != nil {
		return err
	}
	subscribed := slices.ContainsFunc(orders.Lines(c, o), func(line *resources.LineItem) bool { return line.Frequency != "" })
	if s.AskSubscriptions && (o.SubscriptionID != "" || !subscribed) {
		return problem.Invalid(resources.AskCreateSubscriptions, "needs a cart with a line item that has a frequency")
	}
	s.Subscribes = s.AskSubscriptions || orders.SubscribesWhenPlaced(c, o)
	s.Amount, s.CurrencyCode, s.Fingerprint = o.TotalWithTaxes, o.CurrencyCode, orders.Fingerprint(c, o)
	if s.Amount > 0 {
		s.Mode = "payment"
	}
	if s.Subscribes {
		return subscriptions.CheckHook(c, o)
	}
	return nil
}
