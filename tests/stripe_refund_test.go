package tests

import "testing"

func TestAStripePaymentIsRefundedInParts(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenews()
		has(t, s.Update(order, fields{"_refund_amount_cents": 400, "_refund_reason": "late"}), "payment_status=partially_refunded refunded_amount_cents=400")
		s.Update(s.of(order, "captures")[0], fields{"_refund": true, "_refund_amount_cents": 600})
		s.stripe.deliverAll()
		refused(t, s.patch(order, fields{"_refund_amount_cents": 501}), 422, "$5.00 that is left")
		s.stripe.wantPayments("taken:1500 taken:500")

		has(t, s.Update(order, fields{"_refund": true}), "payment_status=refunded refunded_amount_cents=1500")
		s.stripe.deliverAll()
		equal(t, "the refunds", column(s.of(order, "refunds"), "amount_cents"), words("400 600 500"))
		has(t, s.of(order, "refunds")[0], "reason=late")
		refused(t, s.patch(order, fields{"_approve": true}), 422)
		s.stripe.wantPayments("taken:1500 taken:0")
	})
}

func TestAPartialStripeRefundWhoseAnswerWasLostIsMadeOnce(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f := s.stripe
		_, order := s.adaRenews()
		f.with(func() { f.next, f.act = stripeFails, true })
		refused(t, s.patch(order, fields{"_refund_amount_cents": 400}), 503)
		events := f.takeEvents()
		refused(t, f.send(events[0]), 503)
		f.with(func() { clear(f.answers) })
		s.advanceTo("2027-02-01T00:01:00Z")
		f.deliver(events...)
		has(t, s.fresh(order), "refunded_amount_cents=400")
		f.wantPayments("taken:1500 taken:1100")
	})
}

func TestRefundsAreMadeAtStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenews()
		s.stripe.refundThere(400)
		events := s.stripe.takeEvents()
		together(6, func(i int) { s.stripe.deliver(events[i%2]) })
		has(t, s.fresh(order), "payment_status=partially_refunded refunded_amount_cents=400")

		s.stripe.refundThere(1100)
		s.stripe.deliverAll()
		has(t, s.fresh(order), "payment_status=refunded")
		equal(t, "the refunds", column(s.of(order, "refunds"), "amount_cents"), words("400 1100"))
	})
}

func TestAnOrderIsRefundedHereBeforeARefundAtStripeIsHeardOf(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenews()
		s.stripe.refundThere(1000)
		refused(t, s.patch(order, fields{"_refund_amount_cents": 600}), 422, "greater than unrefunded amount")
		s.Update(order, fields{"_refund": true})
		s.stripe.deliverAll()
		has(t, s.fresh(order), "payment_status=refunded refunded_amount_cents=1500")
		s.stripe.wantPayments("taken:1500 taken:0")

		s.stripe.failRefund()
		s.stripe.deliverAll()
		has(t, s.fresh(order), "payment_status=partially_refunded refunded_amount_cents=1000")
	})
}

func TestAStripeRefundFailsLater(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenews()
		s.Update(order, fields{"_refund": true})
		late := s.stripe.takeEvents()
		s.stripe.failRefund()
		s.stripe.deliverAll()
		s.stripe.deliver(late...)
		has(t, s.fresh(order), "payment_status=paid refunded_amount_cents=0")
		has(t, s.of(order, "refunds")[0], "succeeded=false error_code=expired_or_canceled_card")
		mentions(t, s.wantEmails("shop: A refund of order N has failed")[0].text, "$15.00 did not reach ada@example.com")

		has(t, s.Update(order, fields{"_refund": true}), "payment_status=refunded")
		s.stripe.wantPayments("taken:1500 taken:0")
	})
}

func TestASecondRefundAtStripeIsHeardOfBeforeTheFirstHasFailed(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f := s.stripe
		_, order := s.adaRenews()
		f.refundThere(1500)
		f.deliverAll()
		f.failRefund()
		failure := f.takeEvents()
		f.refundThere(1500)
		f.deliver(f.takeEvents()[0])
		f.deliver(failure...)
		has(t, s.fresh(order), "payment_status=refunded refunded_amount_cents=1500")
		equal(t, "the refunds", column(s.of(order, "refunds"), "succeeded"), words("false true"))
	})
}

func TestAPaymentIsCapturedAndRefundedAtStripe(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.Update(s.PaymentMethod, fields{"auto_capture": false})
		_, order := s.adaRenews()
		s.stripe.captureThere()
		s.stripe.refundThere(400)
		s.stripe.deliverAll()
		has(t, s.fresh(order), "payment_status=partially_refunded refunded_amount_cents=400")
	})
}

func TestStripeRefusesToRefundADisputedPayment(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenews()
		s.stripe.dispute("needs_response")
		refused(t, s.patch(order, fields{"_refund": true}), 422, "charged back")
		has(t, s.fresh(order), "payment_status=paid")
		has(t, s.fresh(s.stripe.gateway), "fault=")
	})
}
