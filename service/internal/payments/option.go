package payments

import (
	"cmp"
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Cards returns those in the wallet of a subscription's customer that the caller can have it paid by, whenever they expire.
func Cards(c *change.Change, s *resources.Subscription) (cards []*resources.CustomerPaymentSource) {
	for _, card := range unit.All[*resources.CustomerPaymentSource](c, "customer_id", s.CustomerID) {
		method := methodOfCard(c, s, card)
		if method != nil && !method.Offline() && choosable(c, s, method) && card.Pays(method) && !card.Detached && c.Within(card) {
			cards = append(cards, card)
		}
	}
	return cards
}

// OfflineMethods returns those that the caller can have a subscription paid by. What a customer's card has been asked for is not settled by their promise to pay.
func OfflineMethods(c *change.Change, s *resources.Subscription) (methods []*resources.PaymentMethod) {
	for _, method := range catalogue.PaymentMethodsOf(c, s.MarketID) {
		promise := c.Who.IsShopper() && s.Behind() && method.ID != s.PaymentMethodID
		if method.Offline() && choosable(c, s, method) && !promise {
			methods = append(methods, method)
		}
	}
	return methods
}

// Options returns the cards and the offline methods that can pay a subscription's order at a time.
func Options(c *change.Change, s *resources.Subscription, at time.Time) (options []*resources.PaymentOption) {
	if s.Status == resources.Cancelled && s.Debts == nil {
		return nil
	}
	for _, card := range Cards(c, s) {
		if Works(c, card, at) {
			options = append(options, s.PaymentOption(methodOfCard(c, s, card), card))
		}
	}
	for _, method := range OfflineMethods(c, s) {
		options = append(options, s.PaymentOption(method, nil))
	}
	return options
}

// Works reports whether a card, which may be nil, lasts until a time, and its bank has told none of its customer's subscriptions to stop trying it.
func Works(c *change.Change, card *resources.CustomerPaymentSource, at time.Time) bool {
	return card.Usable(at) && !slices.ContainsFunc(unit.All[*resources.Subscription](c, "customer_id", card.CustomerID), func(s *resources.Subscription) bool {
		declined := s.DeclinedOn(card.Token)
		return declined != nil && declined.Barred
	})
}

// methodOfCard returns the card's own method. One without goes with the subscription's, or if that is offline with the market's only other. It can be nil.
func methodOfCard(c *change.Change, s *resources.Subscription, card *resources.CustomerPaymentSource) *resources.PaymentMethod {
	method := unit.Get[*resources.PaymentMethod](c, cmp.Or(card.PaymentMethodID, s.PaymentMethodID))
	if card.PaymentMethodID != "" || method != nil && !method.Offline() {
		return method
	}
	if online := slices.DeleteFunc(catalogue.PaymentMethodsOf(c, s.MarketID), (*resources.PaymentMethod).Offline); len(online) == 1 {
		return online[0]
	}
	return nil
}

// choosable lets a subscription keep the method that it has, even one that is no longer offered.
func choosable(c *change.Change, s *resources.Subscription, method *resources.PaymentMethod) bool {
	if method.ID == s.PaymentMethodID {
		return true
	}
	forShoppers := !method.StaffOnly && KeepsPricing(c, s, method.ID)
	return method.OpenTo(s.MarketID, s.CurrencyCode) && (forShoppers || !c.Who.IsShopper())
}
