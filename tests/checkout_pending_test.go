package tests

import "testing"

// givePlan has staff give a plan to a new customer, who has no way to pay.
func (s *shop) givePlan(plan *resource, email, start string) *resource {
	customer := s.Create("customers", fields{"email": email})
	s.Create("bulk_operations", fields{"action": "add_plan", "ids": []string{customer.ID}, "subscription_plan": plan, "starts_at": start})
	s.advanceTo(s.One("/api/clock").Text("now"))
	return s.of(customer, "order_subscriptions")[0]
}

func TestAPlanThatStaffGiveWaitsForItsCheckout(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		cards := s.testCards()
		plan := s.plan("BOX", fields{"unit_amount_cents": 2000})
		s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 400})
		later := s.givePlan(plan, "noor@example.com", "2027-03-01")
		link := office.want(s, "noor: Your subscription to Some BOX is ready to start")[0].link()
		has(t, later, "status=pending checkout_url="+link)

		b := shopAt(t, link).misses(`name="email"`).tell("other@example.com").sees("$0.00 today", "Then $24.00 every month from 1 March 2027, until you cancel.")
		has(t, s.fresh(later), "status=pending customer_email=noor@example.com")
		b.pay("payment_method", cards.ID).giveCard("approve").sees("Your next order is on 1 March 2027", "What you agreed to")
		has(t, s.fresh(later), "status=active checkout_url= terms_accepted_at=2027-01-01T00:00:00.000Z")
		s.advanceTo("2027-02-28")
		equal(t, "orders before its start", s.count("/api/orders"), 0)

		s.Update(s.One("/api/settings/shop"), fields{"email_checkout_links": false})
		office.take(s)
		now := s.givePlan(plan, "otto@example.com", "2027-02-28")
		office.want(s)
		b = shopAt(t, now.Text("checkout_url")).tell("").update("payment_method", s.PaymentMethod.ID).sees("$24.00 today", "Then $24.00 every month from 28 March 2027")
		has(t, s.fresh(now), "status=pending")
		b.pay().sees("You are subscribed")
		s.advanceTo("2027-03-02")
		equal(t, "totals", column(s.Get("/api/orders").Data, "total_amount_with_taxes_cents"), words("2400 2400"))
		s.verified()
	})
}

func TestATrialThatIsAcceptedLateIsWhole(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		sub := s.givePlan(s.plan("BOX", fields{"unit_amount_cents": 2000, "initial_adjustment_cents": -2000, "first_run_after": "14 days"}), "noor@example.com", "2027-01-01")
		s.advanceTo("2027-01-17")
		shopAt(t, s.fresh(sub).Text("checkout_url")).tell("").sees("$0.00 today", "Then $20.00 every month from 31 January 2027").pay().giveCard("approve")
		s.advanceTo("2027-03-01")
		s.wantOrdersOn(sub, "2027-01-17", "2027-01-31", "2027-02-28")
		equal(t, "totals", column(s.of(sub, "orders"), "total_amount_with_taxes_cents"), words("0 2000 2000"))
		s.verified()
	})
}

func TestASubscriptionThatChangesWhileItsCardIsGivenIsNotCharged(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		sub := s.givePlan(s.plan("BOX", fields{"unit_amount_cents": 2000}), "noor@example.com", "2027-01-01")
		b := shopAt(t, sub.Text("checkout_url")).tell("").sees("$20.00 today").pay()
		s.Update(s.itemOf(sub), fields{"quantity": 5})
		b.giveCard("approve").sees("Something changed while you were paying", "$100.00 today")
		s.advanceTo("2027-01-02")
		equal(t, "orders", s.count("/api/orders"), 0)

		b = shopAt(t, b.page.url).pay().giveCard("decline")
		s.advanceTo("2027-01-02")
		b = shopAt(t, b.page.url).sees("Your payment did not go through")
		mentions(t, b.page.body, s.One("/api/orders").Text("checkout_url")[len(s.url):])
		shopAt(t, s.One("/api/orders").Text("checkout_url")).misses("Bank transfer").sees("$100.00 today")
		s.verified()
	})
}
