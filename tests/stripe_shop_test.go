package tests

import (
	"maps"
	"testing"

	"rondo/fixtures"
)

// stripeShop is a shop with a mail server that has gone live on Stripe as the manual says. Ada has an account there.
type stripeShop struct {
	*shop
	stripe *stripeFake
	office *postOffice
	ada    *user
}

// onStripe runs a story on each store, from 1 January 2027. It must leave nothing for rondo verify to find.
func onStripe(t *testing.T, story func(*testing.T, *stripeShop)) {
	withMail(t, nil, func(t *testing.T, base *shop, office *postOffice) {
		s := &stripeShop{shop: base, stripe: base.takeStripe(), office: office}
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		s.Update(s.One("/api/settings/shop"), fields{"disabled_emails": words("subscription_started renewal_coming renewed")})
		s.Sell(s.Market, coffee)
		s.ada, _ = s.customer("ada@example.com")
		story(t, s)
		s.verified()
	})
}

// cartOf returns someone's cart with Ada's email and one line, and with no way to pay yet.
func (s *stripeShop) cartOf(who *user, l line) *resource {
	cart := who.Create("orders", fields{
		"market": s.Market.Market, "customer_email": "ada@example.com",
		"shipping_address": who.Create("addresses", fixtures.Address(nil)), "_billing_address_same_as_shipping": true,
	})
	who.Create("line_items", fields{"order": cart, "sku_code": l.Code, "quantity": l.Quantity, "frequency": l.Frequency})
	return cart
}

func stripeSession(who *user, subject fields) *resource {
	request := fields{"return_url": "https://shop.example.com/thanks?session={id}"}
	maps.Copy(request, subject)
	return who.Create("payment_sessions", request)
}

// checkOut has someone subscribe to a line on Stripe's page. The events and the emails so far are dealt with.
func (s *stripeShop) checkOut(who *user, l line, card string) (subscription, order *resource) {
	order = s.cartOf(who, l)
	s.stripe.finish(stripeSession(who, fields{"order": order, "_create_subscriptions": true}), card)
	s.stripe.deliverAll()
	s.office.take(s.shop)
	return s.of(order, "order_subscriptions")[0], s.fresh(order)
}

// adaSubscribes starts a monthly subscription of $15.00 on a Visa card.
func (s *stripeShop) adaSubscribes() *resource {
	subscription, _ := s.checkOut(s.ada, coffee, stripeVisa)
	return subscription
}

// adaRenews is adaSubscribes, and the renewal of 1 February.
func (s *stripeShop) adaRenews() (subscription, order *resource) {
	subscription = s.adaSubscribes()
	s.advanceTo("2027-02-01")
	return subscription, s.lastOrder(subscription)
}

// adaIsDeclined is adaSubscribes, and a renewal on 1 February that the bank declines.
func (s *stripeShop) adaIsDeclined(code, advice string) (subscription, order *resource) {
	subscription = s.adaSubscribes()
	s.stripe.declineCards(code, advice)
	s.advanceTo("2027-02-01")
	return subscription, s.lastOrder(subscription)
}

func (s *stripeShop) cardOf(subscription *resource) *resource {
	return s.One(subscription.Path() + "/customer_payment_source")
}

func (s *stripeShop) wantEmails(want ...string) []letter {
	s.t.Helper()
	return s.office.want(s.shop, want...)
}
