package tests

import "testing"

// wantGivenBack has a session paid, and checks that this is undone.
func (s *stripeShop) wantGivenBack(session *resource, why string) {
	s.t.Helper()
	s.stripe.finish(session, stripeMastercard)
	s.stripe.deliverAll()
	has(s.t, s.fresh(session), "status=voided")
	mentions(s.t, s.fresh(session).Text("message"), why)
	equal(s.t, "the session's history", s.history(session), words("void"))
}

func TestAStripeSessionPaidAfterItsCartChanged(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		cart := s.cartOf(s.ada, coffee)
		session := stripeSession(s.ada, fields{"order": cart})
		s.ada.Update(s.of(cart, "line_items")[0], fields{"quantity": 2})
		s.wantGivenBack(session, "has changed")
		has(t, s.fresh(cart), "status=pending payment_status=unpaid")

		s.stripe.finish(stripeSession(s.ada, fields{"order": cart}), stripeVisa)
		s.stripe.wantPayments("released:1500 taken:3000")
	})
}

func TestAStripeSessionPaidAfterARetryHasPaid(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaIsDeclined("insufficient_funds", "")
		session := stripeSession(s.ada, fields{"order": order})
		s.stripe.declineCards("", "")
		s.ada.Update(sub, fields{"_retry": true})
		s.wantGivenBack(session, "already been paid")
		has(t, s.fresh(order), "status=placed payment_status=paid")
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500 released:1500")
	})
}

func TestAStripeSessionPaidAfterAnotherDecline(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaIsDeclined("insufficient_funds", "")
		session := stripeSession(s.ada, fields{"order": order})
		s.advanceTo("2027-02-02")
		s.stripe.finish(session, stripeMastercard)
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		s.stripe.wantPayments("taken:1500 unpaid:1500 unpaid:1500 taken:1500")
	})
}

func TestAStripeSessionPaidAfterItsSubscriptionWasCancelled(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaIsDeclined("insufficient_funds", "")
		session := stripeSession(s.ada, fields{"order": order})
		s.ada.Update(sub, fields{"_cancel": true})
		s.wantGivenBack(session, "has been cancelled")
		has(t, s.fresh(order), "status=cancelled payment_status=unpaid")
		s.stripe.wantPayments("taken:1500 unpaid:1500 released:1500")
	})
}

func TestAStripeSessionPaidAfterItsStockHasGone(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		stock, cart := s.stock("COFFEE", 1), s.cartOf(s.ada, coffee)
		session := stripeSession(s.ada, fields{"order": cart})
		s.Update(stock, fields{"quantity": 0})
		s.wantGivenBack(session, "can no longer be placed")
		has(t, s.fresh(cart), "status=pending payment_status=unpaid")
		s.stripe.wantPayments("released:1500")
	})
}

func TestTwoStripeSessionsPayOneCartAtOnce(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		cart := s.cartOf(s.ada, coffee)
		sessions := []*resource{stripeSession(s.ada, fields{"order": cart}), stripeSession(s.ada, fields{"order": cart})}
		together(2, func(i int) { s.stripe.finish(sessions[i], stripeVisa) })
		s.advanceTo("2027-01-01T00:05:00Z")
		s.stripe.deliverAll()
		has(t, s.fresh(cart), "status=placed payment_status=paid")
		equal(t, "the sessions", column(s.Get("/api/payment_sessions?sort=status").Data, "status"), words("completed voided"))
		statuses := s.stripe.intents("status")
		equal(t, "the payments", map[any]bool{statuses[0]: true, statuses[1]: true}, map[any]bool{"succeeded": true, "canceled": true})
	})
}

func TestAStripeSessionPaidWhileARetryHasNoAnswer(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f := s.stripe
		sub, order := s.adaIsDeclined("insufficient_funds", "")
		session := stripeSession(s.ada, fields{"order": order})
		f.declineCards("", "")
		f.with(func() { f.next, f.act = stripeFails, true })
		s.ada.patch(sub, fields{"_retry": true})
		f.finish(session, stripeMastercard)
		has(t, s.fresh(session), "status=open")

		s.advanceTo("2027-02-01T00:10:00Z")
		has(t, s.fresh(session), "status=voided")
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		f.wantPayments("taken:1500 unpaid:1500 taken:1500 released:1500")
	})
}

func TestALateStripeSessionThatWasCapturedIsRefunded(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, cart := s.stripe, s.cartOf(s.ada, coffee)
		session := stripeSession(s.ada, fields{"order": cart})
		s.ada.Update(s.of(cart, "line_items")[0], fields{"quantity": 2})
		f.enterCard(session, stripeVisa, "")
		f.captureThere()
		f.with(func() { f.next, f.act = stripeFails, true })
		f.comeBack(session)
		has(t, s.fresh(session), "status=voiding")

		s.advanceTo("2027-01-01T01:00:00Z")
		f.deliverAll()
		has(t, s.fresh(session), "status=voided")
		f.wantPayments("taken:0")

		f.failRefund()
		f.deliverAll()
		mentions(t, s.wantEmails("shop: A payment that came too late could not be refunded")[0].text, "$15.00 was to go back")
	})
}
