package tests

import (
	"slices"
	"strings"
	"testing"
	"time"
)

func TestAStripeEventWithABadSignatureChangesNothing(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.dispute("needs_response")
		body, now := f.takeEvents()[0].body, time.Now()
		old := stripeSignature(body, stripeEventSecret, now.Add(-6*time.Minute))
		fresh, _, _ := strings.Cut(stripeSignature(body, stripeEventSecret, now), ",")
		for _, signature := range []string{
			"", "nonsense", old, old + "," + fresh, fresh + "," + old,
			stripeSignature(body, "whsec_other", now), stripeSignature(body+" ", stripeEventSecret, now),
		} {
			refused(t, f.post(body, signature), 401)
		}
		s.Update(f.gateway, fields{"webhook_endpoint_secret": ""})
		refused(t, f.post(body, stripeSignature(body, "", now)), 401)
		equal(t, "disputes", s.count("/api/disputes"), 0)
		has(t, s.fresh(sub), "status=active")
	})
}

func TestAStripeEventIsTakenWhileItsSecretIsRolled(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.dispute("needs_response")
		body, now := f.takeEvents()[0].body, time.Now()
		_, second, _ := strings.Cut(stripeSignature(body, stripeEventSecret, now), ",")
		equal(t, "the status", f.post(body, stripeSignature(body, "whsec_new", now)+","+second).Status, 200)
		has(t, s.fresh(sub), "status_reason=disputed")
	})
}

func TestStripeEventsAboutOtherThingsAreIgnored(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.dispute("needs_response")
		ofAnotherAccount := f.takeEvents()[0]
		ofAnotherAccount.body = strings.Replace(ofAnotherAccount.body, stripeAccount, "acct_2", 1)
		f.deliver(ofAnotherAccount)

		f.with(func() {
			f.approve(f.add("pi", "payment_intent", fields{"amount": 900, "currency": "usd"}), f.newCard(stripeVisa))
			f.emit("checkout.session.completed", fields{"id": "cs_other", "object": "checkout.session", "client_reference_id": "cart 7"})
			f.emit("charge.dispute.created", fields{"id": "du_other", "object": "dispute", "payment_intent": nil, "status": "needs_response"})
			f.emit("invoice.paid", fields{"id": "in_other", "object": "invoice"})
		})
		f.refundThere(100)
		f.dispute("needs_response")
		f.detachCard()
		f.deliverAll()
		equal(t, "disputes and refunds", s.count("/api/disputes")+s.count("/api/refunds"), 0)
		has(t, s.fresh(sub), "status=active")
		refused(t, f.send(stripeEvent{body: "not JSON"}), 400)
	})
}

func TestAStripeEventThatOvertakesItsPaymentIsSentAgain(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.with(func() { f.next, f.act = stripeFails, true })
		s.advanceTo("2027-02-01")
		f.refundThere(500)
		events := f.takeEvents()
		refused(t, f.send(events[0]), 503)

		s.advanceTo("2027-02-01T00:01:00Z")
		f.deliver(events...)
		has(t, s.lastOrder(sub), "payment_status=partially_refunded refunded_amount_cents=500")
	})
}

func TestStripeUpdatesACardAndItsUnpaidOrderIsTried(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, _ := s.adaIsDeclined("expired_card", "")
		s.stripe.reissueCard("automatically_updated", "1881", 3, 2033)
		s.stripe.deliverAll()
		s.advanceTo("2027-02-01T00:01:00Z")
		has(t, s.cardOf(sub), "brand=visa last4=1881 exp_month=3 exp_year=2033")
		equal(t, "its name", s.cardOf(sub).Text("name"), "visa 1881")
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500")
	})
}

func TestStripesCardEventsComeOutOfOrder(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.reissueCard("updated", "4242", 1, 2032)
		f.reissueCard("automatically_updated", "1881", 3, 2033)
		events := f.takeEvents()
		slices.Reverse(events)
		f.deliver(events...)
		has(t, s.cardOf(sub), "last4=1881 exp_month=3 exp_year=2033")
		equal(t, "the card's history", s.history(s.cardOf(sub)), words("create update"))
	})
}

func TestACardIsDetachedAtStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.reissueCard("updated", "4242", 1, 2032)
		late := f.takeEvents()
		f.detachCard()
		f.deliverAll()
		f.deliver(late...)
		has(t, s.cardOf(sub), "detached=true exp_year=2030")
		s.wantEmails("ada: Your card for Some COFFEE can no longer be used")

		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=true payment_action=replace_card")
		f.with(func() { equal(t, "requests for a charge", len(f.chargeKeys), 0) })
	})
}

func TestACardIsDetachedAtStripeAndNoEventComes(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub := s.adaSubscribes()
		s.stripe.detachCard()
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=true payment_action=replace_card")
		has(t, s.fresh(s.stripe.gateway), "fault=")
	})
}
