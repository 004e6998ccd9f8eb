package tests

import (
	"strings"
	"testing"
)

func TestStripeSaysNotToTryAgain(t *testing.T) {
	t.Parallel()
	for name, says := range map[string]struct{ code, advice string }{
		"as advice":         {"do_not_honor", "do_not_try_again"},
		"as a decline code": {"do_not_try_again", ""},
	} {
		t.Run(name, func(t *testing.T) {
			onStripe(t, func(t *testing.T, s *stripeShop) {
				sub, _ := s.adaIsDeclined(says.code, says.advice)
				has(t, s.fresh(sub), "past_due=true next_retry_at= payment_action=replace_card payment_action_due_at=2027-02-12T00:00:00.000Z")
				mentions(t, s.office.take(s.shop)[0].text, "please pay with another. Please do that by 12 February 2027")
				refused(t, s.ada.patch(sub, fields{"_retry": true}), 422, "not to try this card again")

				s.advanceTo("2027-02-12")
				has(t, s.fresh(sub), "status=inactive status_reason=payment_failed past_due=false")
				s.stripe.wantPayments("taken:1500 unpaid:1500")
			})
		})
	}
}

func TestStripesAdviceIsReadAlsoWhenItsAnswerWasLost(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		f.declineCards("do_not_honor", "do_not_try_again")
		f.with(func() { f.next, f.act = stripeFails, true })
		s.advanceTo("2027-02-05")
		has(t, s.fresh(sub), "past_due=true next_retry_at= payment_action=replace_card")
		f.wantPayments("taken:1500 unpaid:1500")
	})
}

func TestStripeSaysToTryAgainLater(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		sub, _ := s.adaIsDeclined("insufficient_funds", "try_again_later")
		has(t, s.fresh(sub), "past_due=true payment_action= next_retry_at=2027-02-02T00:00:00.000Z")
		s.stripe.declineCards("", "")
		s.advanceTo("2027-02-02")
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		s.stripe.wantPayments("taken:1500 unpaid:1500 taken:1500")
	})
}

func TestOnlyTheMerchantLearnsWhatStripeSuspects(t *testing.T) {
	t.Parallel()
	for _, code := range words("fraudulent lost_card stolen_card") {
		t.Run(code, func(t *testing.T) {
			onStripe(t, func(t *testing.T, s *stripeShop) {
				sub, order := s.adaIsDeclined(code, "")
				has(t, s.attemptsOf(sub)[0], "error_code="+code)
				has(t, s.ada.of(order, "authorizations")[0], "error_code=generic_decline")
				equal(t, "what a filter finds", len(s.ada.get("/api/authorizations?filter[q][error_code_eq]="+code).Data), 0)

				emails := s.wantEmails("ada: We could not take your payment for Some COFFEE", "shop: Some COFFEE for ada@example.com could not be renewed")
				mentions(t, emails[1].text, code)
				retry := s.ada.patch(sub, fields{"_retry": true})
				place := s.ada.patch(order, fields{"_place": true})
				refused(t, place, 422, "generic_decline")
				seen := []string{emails[0].text, emails[0].html, follow(t, emails[0].link()).body, follow(t, s.portalLink()).body, string(retry.Body), string(place.Body)}
				for _, path := range []string{sub.Path(), sub.Path() + "/events", sub.Path() + "/recurring_order_copies", order.Path() + "?include=authorizations", order.Path() + "/transactions"} {
					seen = append(seen, string(s.ada.get(path).Body))
				}
				for _, text := range seen {
					if strings.Contains(text, code) {
						t.Errorf("Ada is shown %s in %s", code, text)
					}
				}
			})
		})
	}
}

func TestARenewalBelowStripesMinimumIsCarried(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.Sell(s.Market, item("STAMP", 1, 20, "monthly"))
		sub, _ := s.checkOut(s.ada, item("STAMP", 3, 20, "monthly"), stripeVisa)
		s.Update(s.itemOf(sub), fields{"quantity": 1})
		s.advanceTo("2027-03-01")
		has(t, s.lastOrder(sub), "status=placed payment_status=free carried_in_amount_cents=20 carried_out_amount_cents=40")
		has(t, s.fresh(sub), "occurrencies=2 carried_amount_cents=40")

		s.advanceTo("2027-04-01")
		has(t, s.lastOrder(sub), "payment_status=paid carried_in_amount_cents=40 total_amount_with_taxes_cents=60")
		has(t, s.fresh(sub), "occurrencies=3 carried_amount_cents=0")
		s.stripe.wantPayments("taken:60 taken:60")
		s.stripe.with(func() { equal(t, "requests for a charge", len(s.stripe.chargeKeys), 1) })
	})
}

func TestARenewalThatStripeFindsTooSmallIsCarried(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.Sell(s.Market, item("STAMP", 1, 55, "monthly"))
		sub, _ := s.checkOut(s.ada, item("STAMP", 1, 55, "monthly"), stripeVisa)
		s.stripe.with(func() { s.stripe.minimum = 60 })
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "past_due=false occurrencies=1 carried_amount_cents=55")
		s.advanceTo("2027-03-01")
		s.stripe.wantPayments("taken:55 taken:110")
		s.wantEmails()
	})
}

func TestACartBelowStripesMinimumIsRefused(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		s.Sell(s.Market, item("STAMP", 1, 20, ""))
		cart := s.cartOf(s.ada, item("STAMP", 1, 20, ""))
		refused(t, s.ada.post("payment_sessions", fields{"order": cart, "return_url": "https://shop.example.com"}), 422, "at least 50 cents")
		has(t, s.fresh(s.stripe.gateway), "fault=")
	})
}
