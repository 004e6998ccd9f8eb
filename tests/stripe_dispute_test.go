package tests

import (
	"slices"
	"testing"
)

func TestAStripeDisputeIsWon(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaRenews()
		s.stripe.dispute("needs_response")
		s.stripe.dispute("under_review")
		s.stripe.deliverAll()
		has(t, s.One("/api/disputes"), "status=open reason=product_not_received amount_cents=1500 currency_code=USD")
		has(t, s.fresh(order), "disputed=true")
		has(t, s.fresh(sub), "status=inactive status_reason=disputed")
		s.wantEmails("shop: Order " + order.Text("number") + " is disputed")
		refused(t, s.patch(order, fields{"_refund": true}), 422, "disputed")
		refused(t, s.ada.patch(sub, fields{"_activate": true}), 401, "only the shop can resume it")
		s.verified()

		s.stripe.dispute("won")
		s.stripe.deliverAll()
		has(t, s.fresh(order), "disputed=false payment_status=paid")
		has(t, s.fresh(sub), "status=inactive")
		s.wantEmails("shop: The dispute of order N has ended in your favour")
		s.Update(sub, fields{"_activate": true})
		s.advanceTo("2027-03-01")
		s.stripe.wantPayments("taken:1500 taken:1500 taken:1500")
	})
}

func TestAStripeDisputeIsLost(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaRenews()
		s.stripe.dispute("needs_response")
		s.stripe.dispute("lost")
		s.stripe.deliverAll()
		equal(t, "the dispute's history", s.history(s.One("/api/disputes")), words("create lose"))
		has(t, s.fresh(order), "disputed=true")
		s.advanceTo("2027-04-01")
		has(t, s.fresh(sub), "status=inactive status_reason=disputed")
		s.stripe.wantPayments("taken:1500 taken:1500")
	})
}

func TestStripesDisputeEventsComeBackwards(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaRenews()
		for _, status := range words("warning_needs_response needs_response lost won") {
			s.stripe.dispute(status)
		}
		events := s.stripe.takeEvents()
		slices.Reverse(events)
		s.stripe.deliver(events...)
		equal(t, "the disputes", column(s.Get("/api/disputes").Data, "status"), words("won"))
		has(t, s.fresh(order), "disputed=false")
		has(t, s.fresh(sub), "status=active")
	})
}

func TestAStripeDisputeIsHeardSeveralTimesAtOnce(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		_, order := s.adaRenews()
		s.stripe.dispute("needs_response")
		events := s.stripe.takeEvents()
		together(6, func(int) { s.stripe.deliver(events...) })
		equal(t, "disputes", s.count("/api/disputes"), 1)
		s.wantEmails("shop: Order " + order.Text("number") + " is disputed")
	})
}

func TestAStripeInquiryStopsNothing(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, order := s.adaRenews()
		s.stripe.dispute("warning_needs_response")
		s.stripe.deliverAll()
		has(t, s.One("/api/disputes"), "status=inquiry")
		s.wantEmails("shop: A bank asks about order N")
		s.stripe.dispute("warning_closed")
		s.stripe.deliverAll()
		has(t, s.One("/api/disputes"), "status=won")
		has(t, s.fresh(order), "disputed=false")
		has(t, s.fresh(sub), "status=active")
	})
}

func TestAStripeDisputeOfTheFirstOrderComesMonthsLater(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, first := s.checkOut(s.ada, coffee, stripeVisa)
		s.stripe.dispute("needs_response")
		s.advanceTo("2027-02-02")
		s.stripe.declineCards("insufficient_funds", "")
		s.advanceTo("2027-03-01")
		s.stripe.deliverAll()
		has(t, s.fresh(first), "disputed=true")
		has(t, s.fresh(sub), "status=inactive status_reason=disputed past_due=false")
		s.advanceTo("2027-04-01")
		s.stripe.wantPayments("taken:1500 taken:1500 unpaid:1500")
	})
}
