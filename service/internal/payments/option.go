package payments

import (
	"cmp"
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

// Options returns the cards and the offline methods that can pay a subscription's next order. A card must last until then.
func Options(c *change.Change, s *resources.Subscription) (options []*resources.PaymentOption) {
	if s.Status == resources.Cancelled && s.Debts == nil {
		return nil
	}
	for _, card := range Cards(c, s) {
		if card.Usable(nextCharge(s, c.Now)) {
			options = append(options, s.PaymentOption(methodOfCard(c, s, card), card))
		}
	}
	for _, method := range OfflineMethods(c, s) {
		options = append(options, s.PaymentOption(method, nil))
	}
	return options
}

func nextCharge(s *resources.Subscription, now time.Time) time.Time {
	if s.Behind() || s.NextRunAt.Before(now) {
		return now
	}
	return s.NextRunAt
}

// methodOfCard returns the card's own method, or for a card without one the subscription's. It can be nil.
func methodOfCard(c *change.Change, s *resources.Subscription, card *resources.CustomerPaymentSource) *resources.PaymentMethod {
	return unit.Get[*resources.PaymentMethod](c, cmp.Or(card.PaymentMethodID, s.PaymentMethodID))
}

// choosable lets a subscription keep the method that it has, even one that is no longer offered.
func choosable(c *change.Change, s *resources.Subscription, method *resources.PaymentMethod) bool {
	if method.ID == s.PaymentMethodID {
		return true
	}
	forShoppers := !method.StaffOnly && KeepsPricing(c, s, method.ID)
	return method.OpenTo(s.MarketID, s.CurrencyCode) && (forShoppers || !c.Who.IsShopper())
}
