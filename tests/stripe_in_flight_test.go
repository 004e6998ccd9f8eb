package tests

import "testing"

func TestAStripeRenewalThatIsCancelledInFlightIsRefunded(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		s.Update(sub, fields{"runs_remaining": 1, "platform_fee_amount_cents": 120})
		stock := s.stock(coffee.Code, 5)
		order := s.renewUnanswered(sub, true)
		has(t, s.Update(order, fields{"_cancel": true}), "status=cancelled payment_status=refunded placed_at=")
		f.deliverAll()
		equal(t, "the order's history", s.history(order), words("create refund cancel"))
		has(t, s.fresh(sub), "status=active past_due=false occurrencies=0 runs_remaining=1")
		has(t, s.fresh(stock), "quantity=5")
		f.wantPayments("taken:1500 taken:0")
		equal(t, "the fee goes back", f.each("refund", "with_fee"), []any{"true"})
		s.verified()

		f.failRefund()
		f.deliverAll()
		has(t, s.fresh(order), "status=cancelled payment_status=paid")
		f.dispute("needs_response")
		refused(t, s.patch(order, fields{"_refund": true}), 422, "charged back")
		f.deliverAll()
		has(t, s.fresh(order), "status=cancelled disputed=true")
		has(t, s.fresh(stock), "quantity=5")
	})
}

func TestAStripeRenewalThatCannotBeRefundedIsPlaced(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		order := s.renewUnanswered(sub, true)
		f.dispute("needs_response")
		refused(t, s.patch(order, fields{"_cancel": true}), 422, "charged back")
		has(t, s.fresh(order), "status=placed payment_status=paid")
		has(t, s.fresh(sub), "past_due=false occurrencies=1")
		s.wantEmails("shop: Order " + order.Text("number") + " could not be cancelled")
		f.deliverAll()
		has(t, s.fresh(order), "disputed=true")
	})
}

func TestACancelledStripeRenewalIsSettledByHand(t *testing.T) {
	onStripe(t, func(t *testing.T, s *stripeShop) {
		f, sub := s.stripe, s.adaSubscribes()
		order := s.renewUnanswered(sub, true)
		f.revoke(stripeKey)
		refused(t, s.patch(order, fields{"_cancel": true}), 503)
		s.Update(f.gateway, fields{"login": stripeSecondKey})
		s.Update(s.One("/api/payment_attempts"), fields{"_settle_as": "succeeded", "_token": f.intents("id")[1]})
		s.advanceTo("2027-02-10")
		has(t, s.fresh(order), "status=cancelled payment_status=refunded")
		f.wantPayments("taken:1500 taken:0")
	})
}

func TestAStripeRenewalIsSeenThroughWhenItsSubscriptionStops(t *testing.T) {
	t.Parallel()
	for trigger, status := range map[string]string{"_cancel": "cancelled", "_deactivate": "inactive", "_request_anonymization": "cancelled"} {
		t.Run(trigger, func(t *testing.T) {
			onStripe(t, func(t *testing.T, s *stripeShop) {
				sub := s.adaSubscribes()
				order, subject := s.renewUnanswered(sub, true), sub
				if erase[trigger] != nil {
					subject = s.One(sub.Path() + "/customer")
				}
				s.Update(subject, fields{trigger: true})
				s.advanceTo("2027-03-02")
				if subject != sub {
					s.awaitErasure(subject)
				}
				has(t, s.fresh(order), "status=placed payment_status=paid")
				has(t, s.fresh(sub), "occurrencies=1 status="+status)
				s.stripe.wantPayments("taken:1500 taken:1500")
			})
		})
	}
}
