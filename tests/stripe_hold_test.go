package tests

import (
	"testing"
	"time"
)

// adaRenewsOnHold is adaRenews in a shop that captures by hand. The first order has been captured.
func (s *stripeShop) adaRenewsOnHold() (subscription, order *resource) {
	subscription = s.adaSubscribes()
	s.Update(s.PaymentMethod, fields{"auto_capture": false})
	s.advanceTo("2027-02-01")
	return subscription, s.lastOrder(subscription)
}

func TestTheMerchantIsWarnedBeforeAStripeHoldLapses(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.stripe.with(func() { s.stripe.captureBefore = time.Date(2027, 2, 6, 12, 0, 0, 0, time.UTC).Unix() })
		_, order := s.adaRenewsOnHold()
		has(t, order, "payment_status=authorized authorization_expires_at=2027-02-06T12:00:00.000Z")
		s.advanceTo("2027-02-05T11:59:00Z")
		s.wantEmails()
		s.advanceTo("2027-02-05T12:00:00Z")
		mentions(t, s.wantEmails("shop: Capture order N before its payment lapses")[0].text, "$15.00 ends on 6 February 2027 at 12:00 UTC")

		s.advanceTo("2027-02-06")
		has(t, s.Update(order, fields{"_approve_and_capture": true}), "payment_status=paid")
		s.wantEmails()
		s.stripe.wantPayments("taken:1500 taken:1500")
	})
}

func TestAStripeHoldKeepsItsDeadlineWhenTheAnswerWasLost(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		s.Update(s.PaymentMethod, fields{"auto_capture": false})
		f.with(func() {
			f.next, f.act, f.captureBefore = stripeFails, true, time.Date(2027, 2, 5, 18, 0, 0, 0, time.UTC).Unix()
		})
		s.advanceTo("2027-02-01")
		s.jumpTo("2027-02-03")
		has(t, s.lastOrder(sub), "payment_status=authorized authorization_expires_at=2027-02-05T18:00:00.000Z")
	})
}

func TestALapsedStripeHoldIsAuthorizedAgain(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaRenewsOnHold()
		has(t, order, "authorization_expires_at=2027-02-05T18:00:00.000Z")
		s.advanceTo("2027-02-06")
		s.stripe.endHold("automatic")
		events := s.stripe.takeEvents()
		s.stripe.deliver(events...)
		s.stripe.deliver(events...)
		has(t, s.fresh(order), "status=placed")

		has(t, s.Update(order, fields{"_approve_and_capture": true}), "payment_status=paid")
		s.stripe.deliver(events...)
		has(t, s.fresh(sub), "occurrencies=1")
		s.Update(order, fields{"_refund_amount_cents": 100})
		s.stripe.wantPayments("taken:1500 released:1500 taken:1400")
	})
}

func TestAFirstStripeHoldLapsesAndNoEventComes(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.Update(s.PaymentMethod, fields{"auto_capture": false})
		_, order := s.checkOut(s.ada, coffee, stripeVisa)
		has(t, order, "authorization_expires_at=2027-01-08T00:00:00.000Z")
		s.advanceTo("2027-01-09")
		s.stripe.endHold("automatic")
		has(t, s.Update(order, fields{"_approve_and_capture": true}), "payment_status=paid")
		s.stripe.deliverAll()
		has(t, s.fresh(order), "status=approved payment_status=paid")
		s.stripe.wantPayments("released:1500 taken:1500")
	})
}

func TestTheBankDeclinesToRenewAStripeHold(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaRenewsOnHold()
		s.stripe.endHold("automatic")
		s.stripe.declineCards("insufficient_funds", "")
		refused(t, s.patch(order, fields{"_approve_and_capture": true}), 422, "insufficient_funds")
		s.verified()

		s.stripe.finish(stripeSession(s.ada, fields{"order_subscription": sub}), stripeMastercard)
		has(t, s.Update(order, fields{"_capture": true}), "payment_status=paid")
		s.stripe.wantPayments("taken:1500 released:1500 unpaid:1500 taken:1500")
	})
}

func TestAnOrderWithALapsedStripeHoldIsCancelled(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenewsOnHold()
		s.stripe.endHold("automatic")
		has(t, s.Update(order, fields{"_cancel": true}), "status=cancelled payment_status=voided")
		s.stripe.deliverAll()
		s.stripe.wantPayments("taken:1500 released:1500")
	})
}

func TestAHoldIsCancelledAtStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaRenewsOnHold()
		s.stripe.endHold("requested_by_customer")
		refused(t, s.patch(order, fields{"_approve_and_capture": true}), 422, "status of canceled")
		s.stripe.deliverAll()
		has(t, s.fresh(order), "status=cancelled payment_status=voided")
		has(t, s.fresh(sub), "status=active past_due=false")
		s.stripe.wantPayments("taken:1500 released:1500")
	})
}

func TestAHoldIsCapturedAtStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenewsOnHold()
		s.stripe.captureThere()
		refused(t, s.patch(order, fields{"_cancel": true}), 422, "status of succeeded")
		has(t, s.Update(order, fields{"_approve_and_capture": true}), "payment_status=paid")
		s.stripe.wantPayments("taken:1500 taken:1500")
	})
}

func TestADeclinedStripeCaptureMakesTheSubscriptionPastDue(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		s.Update(s.PaymentMethod, fields{"auto_capture": false})
		f.with(func() { f.next, f.act = stripeFails, true })
		s.advanceTo("2027-02-01")
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		f.with(func() {
			f.next, f.act = &stripeAnswer{402, fields{"error": fields{"type": "card_error", "code": "card_declined", "message": "Your card was declined."}}}, false
		})
		s.advanceTo("2027-02-01T00:01:00Z")
		f.deliverAll()
		has(t, s.fresh(sub), "past_due=true occurrencies=0")
		has(t, s.lastOrder(sub), "status=pending payment_status=unpaid")

		s.advanceTo("2027-02-03")
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		f.wantPayments("taken:1500 released:1500 taken:1500")
	})
}

func TestWhatIsNotCapturedAtStripeCountsAsRefunded(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, february := s.adaRenewsOnHold()
		s.stripe.capturePartThere(1000)
		has(t, s.Update(february, fields{"_approve_and_capture": true}), "payment_status=partially_refunded refunded_amount_cents=500")
		has(t, s.Update(february, fields{"_refund": true}), "payment_status=refunded")

		s.advanceTo("2027-03-01")
		s.stripe.capturePartThere(1200)
		s.stripe.refundThere(100)
		s.stripe.deliverAll()
		has(t, s.lastOrder(sub), "payment_status=partially_refunded refunded_amount_cents=400")
		s.stripe.wantPayments("taken:1500 taken:0 taken:1100")
	})
}
