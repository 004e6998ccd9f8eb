package tests

import (
	"testing"
)

// stripeArrivals are the ways that Rondo can learn that a session has been paid.
var stripeArrivals = map[string]func(s *stripeShop, session *resource){
	"the customer returns first": func(s *stripeShop, session *resource) { s.stripe.comeBack(session) },
	"the event comes first":      func(s *stripeShop, _ *resource) { s.stripe.deliver(s.stripe.takeEvents()...) },
	"neither comes":              func(s *stripeShop, _ *resource) { s.advanceTo("2027-02-01T00:02:00Z") },
	"both come at once": func(s *stripeShop, session *resource) {
		events := s.stripe.takeEvents()
		together(6, func(i int) {
			if i%2 == 0 {
				s.stripe.comeBack(session)
			} else {
				s.stripe.deliver(events...)
			}
		})
	},
}

// forEachStripeArrival runs a story once for each of those. Its session has to be made on 1 February.
func forEachStripeArrival(t *testing.T, story func(t *testing.T, s *stripeShop, arrive func(session *resource))) {
	t.Parallel()
	for name, arrive := range stripeArrivals {
		t.Run(name, func(t *testing.T) {
			onStripe(t, func(t *testing.T, s *stripeShop) {
				story(t, s, func(session *resource) {
					arrive(s, session)
					has(t, s.fresh(session), "status=completed")
					equal(t, "where the customer ends", s.stripe.comeBack(session), "https://shop.example.com/thanks?session="+session.ID)
					s.stripe.deliverAll()
					equal(t, "the session's history", s.history(session), words("complete"))
				})
			})
		})
	}
}

func TestAGuestSubscribesOnStripesPage(t *testing.T) {
	forEachStripeArrival(t, func(t *testing.T, s *stripeShop, arrive func(*resource)) {
		s.advanceTo("2027-02-01")
		guest := s.guest()
		cart := s.cartOf(guest, coffee)
		session := stripeSession(guest, fields{"order": cart, "_create_subscriptions": true})
		has(t, session, "status=open mode=payment amount_cents=1500 currency_code=USD")
		s.stripe.enterCard(session, stripeMastercard, "")
		arrive(session)

		has(t, guest.fresh(cart), "status=placed payment_status=paid")
		equal(t, "subscriptions and cards", []int{s.count("/api/order_subscriptions"), s.count("/api/customer_payment_sources")}, []int{1, 1})
		has(t, s.ada.One("/api/customer_payment_sources"), "brand=mastercard last4=4444 exp_month=8 exp_year=2031")
		s.advanceTo("2027-03-02")
		s.stripe.wantPayments("taken:1500 taken:1500")
	})
}

func TestAnUnpaidRenewalIsPaidOnStripesPage(t *testing.T) {
	forEachStripeArrival(t, func(t *testing.T, s *stripeShop, arrive func(*resource)) {
		sub, order := s.adaIsDeclined("insufficient_funds", "")
		session := stripeSession(s.ada, fields{"order": order})
		s.stripe.enterCard(session, stripeMastercard, "")
		arrive(session)

		has(t, s.fresh(order), "status=placed payment_status=paid")
		has(t, s.fresh(sub), "past_due=false next_retry_at= occurrencies=1")
		has(t, s.cardOf(sub), "last4=4444")
		s.advanceTo("2027-03-01")
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500 taken:1500")
		equal(t, "Stripe's customers", s.stripe.each("customer", "email"), []any{"ada@example.com"})
	})
}

func TestACardSavedOnStripesPagePaysWhatASubscriptionOwes(t *testing.T) {
	forEachStripeArrival(t, func(t *testing.T, s *stripeShop, arrive func(*resource)) {
		sub, order := s.adaIsDeclined("expired_card", "")
		session := stripeSession(s.ada, fields{"order_subscription": sub})
		has(t, session, "mode=setup amount_cents=0")
		s.stripe.enterCard(session, stripeMastercard, "")
		arrive(session)

		has(t, s.fresh(order), "payment_status=paid")
		has(t, s.fresh(sub), "past_due=false payment_action= occurrencies=1")
		has(t, s.cardOf(sub), "brand=mastercard last4=4444 exp_month=8 exp_year=2031")
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500")
	})
}

func TestACustomersNewStripeCardGoesOnlyWhereItIsNeeded(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		owing, _ := s.adaIsDeclined("expired_card", "")
		healthy := s.adaSubscribes()
		s.stripe.finish(stripeSession(s.ada, fields{"customer": s.One("/api/customers")}), stripeMastercard)
		has(t, s.fresh(owing), "past_due=false occurrencies=1")
		has(t, s.cardOf(owing), "last4=4444")
		has(t, s.cardOf(healthy), "last4=4242")
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500 taken:1500")
	})
}

func TestACustomerSavesAFirstStripeCard(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		session := stripeSession(s.ada, fields{"customer": s.One("/api/customers")})
		s.stripe.finish(session, stripeVisa)
		card := s.ada.One(session.Path() + "/customer_payment_source")
		has(t, card, "brand=visa last4=4242 exp_month=12 exp_year=2030")
		s.stripe.wantPayments("")
	})
}

func TestANewStripeCardOffersToRestartASubscription(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, _ := s.adaIsDeclined("expired_card", "")
		s.advanceTo("2027-02-12")
		s.stripe.finish(stripeSession(s.admin(), fields{"order_subscription": sub}), stripeMastercard)
		has(t, s.fresh(sub), "status=inactive status_reason=payment_failed restart_offered=true")
		s.stripe.wantPayments("taken:1500 unpaid:1500")
	})
}

func TestAFreeOrderSavesACardOnStripesPage(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.plan("BOX", fields{"initial_adjustment_cents": -5000})
		sub, order := s.checkOut(s.ada, planned("BOX", 1), stripeVisa)
		has(t, order, "status=placed payment_status=free")
		has(t, s.cardOf(sub), "last4=4242")
		s.advanceTo("2027-02-01")
		s.stripe.wantPayments("taken:5000")
	})
}

func TestADeclineAndAFailedChallengeOnStripesPageChangeNothing(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		cart := s.cartOf(s.ada, coffee)
		session := stripeSession(s.ada, fields{"order": cart})
		mentions(t, s.stripe.enterCard(session, stripeDeclined, "").body, "Your card was declined")
		mentions(t, s.stripe.enterCard(session, stripeSecure, "").body, "3-D Secure")
		mentions(t, s.stripe.enterCard(session, stripeSecure, "no").body, "requires authentication")
		s.stripe.comeBack(session)
		has(t, s.fresh(session), "status=open")
		has(t, s.fresh(cart), "status=pending payment_status=unpaid")

		s.stripe.finish(session, stripeSecure)
		has(t, s.fresh(cart), "status=placed payment_status=paid")
		s.stripe.wantPayments("taken:1500")
	})
}

func TestAStripeSessionExpires(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		cart := s.cartOf(s.ada, coffee)
		session := stripeSession(s.ada, fields{"order": cart})
		s.stripe.expireSessions()
		s.stripe.deliverAll()
		has(t, s.fresh(session), "status=expired")
		equal(t, "its history", s.history(session), words("expire"))
		has(t, s.fresh(cart), "status=pending payment_status=unpaid")
	})
}

func TestAStripeSessionIsReadOnceTheKeyIsMended(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		cart := s.cartOf(s.ada, coffee)
		session := stripeSession(s.ada, fields{"order": cart})
		s.stripe.enterCard(session, stripeVisa, "")
		s.stripe.revoke(stripeKey)
		mentions(t, s.stripe.comeBack(session), "https://shop.example.com/thanks")
		refused(t, s.stripe.send(s.stripe.takeEvents()[0]), 503)
		s.advanceTo("2027-01-03")
		has(t, s.fresh(cart), "payment_status=unpaid")

		s.Update(s.stripe.gateway, fields{"login": stripeSecondKey})
		s.advanceTo("2027-01-03T01:00:00Z")
		has(t, s.fresh(cart), "status=placed payment_status=paid")
	})
}

func TestStripesPageOffersTheCardThatNeedsConfirming(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, _ := s.checkOut(s.guest(), coffee, stripeSecure)
		s.advanceTo("2027-01-15")
		s.checkOut(s.guest(), coffee, stripeMastercard)
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=true payment_action=authenticate")
		session := stripeSession(s.admin(), fields{"order": s.lastOrder(sub)})
		mentions(t, newVisitor(t).get(session.Text("url")).body, "Use visa 3184")
	})
}

func TestStripesPageOffersAGuestNoSavedCard(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.adaSubscribes()
		guest := s.guest()
		stripeSession(guest, fields{"order": s.cartOf(guest, coffee)})
		customers := s.stripe.each("checkout.session", "customer")
		equal(t, "the guest is taken for Ada", customers[0] == customers[1], false)
	})
}

func TestADeletedStripeCustomerIsMadeAgain(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub := s.adaSubscribes()
		s.stripe.deleteCustomer()
		s.stripe.deliverAll()
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=true payment_action=replace_card")
		has(t, s.fresh(s.stripe.gateway), "fault=")

		s.stripe.finish(stripeSession(s.ada, fields{"order_subscription": sub}), stripeMastercard)
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		s.adaSubscribes()
		equal(t, "Stripe's customers", s.stripe.each("customer", "deleted"), []any{true, nil})
		s.stripe.wantPayments("taken:1500 taken:1500 taken:1500")
	})
}

func TestADeletedStripeCustomerIsMadeAgainForAShopsOwnForm(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.adaSubscribes()
		s.stripe.deleteCustomer()
		cart := s.ada.Update(s.cartOf(s.ada, coffee), fields{"payment_method": s.PaymentMethod})
		s.stripe.confirm(s.ada.Create("stripe_payments", fields{"order": cart}))
		has(t, s.ada.Update(cart, placeAndSubscribe), "status=placed payment_status=paid")
		equal(t, "Stripe's customers", s.stripe.each("customer", "deleted"), []any{true, nil})
	})
}
