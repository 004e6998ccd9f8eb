package tests

import "testing"

func TestLaterAmountsThatChangeOnTheCardPageAreAgreedToAgain(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		s.Sell(s.Market, coffee)
		s.Create("subscription_discounts", fields{"code": "LATER", "percentage": 50, "from_installment": 2, "to_installment": 105})
		b := shopAt(t, s.signupURL("COFFEE")).choose("offer", "weekly").tell("noor@example.com").update("coupon_code", "LATER").
			sees("Then $7.50 every week from 8 January 2027 (104 orders), then $15.00 every week from 5 January 2029, until you cancel.")
		otherTab := shopAt(t, b.page.url)
		b.pay()
		otherTab.update("coupon_code", "")
		b.giveCard("approve").sees("Something changed while you were paying", "Then $15.00 every week")
		equal(t, "authorizations", s.count("/api/authorizations"), 0)

		b.pay()
		s.advanceTo("2027-01-02") // Only the dates move on.
		b.giveCard("approve").sees("you are subscribed")
		s.verified()
	})
}

func TestSeveralTabsHaveAnOfferOnce(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		s.plan("BOX", fields{"unit_amount_cents": 2000, "initial_adjustment_cents": -1900, "once_per_customer": true})
		var tabs []*shopper
		for _, name := range words("Mallory Noor") {
			tabs = append(tabs, shopAt(t, s.signupURL("BOX")).choose().tell("noor@example.com", "first_name", name).sees("$1.00 today").pay())
		}
		tabs[1].giveCard("approve").sees("you are subscribed")
		tabs[0].giveCard("approve").sees("Something changed while you were paying", "$20.00 today").pay().giveCard("approve")
		equal(t, "charges", column(s.Get("/api/captures").Data, "amount_cents"), words("100 2000"))
		has(t, s.One("/api/customers"), "first_name=Noor")
		s.verified()
	})
}

func TestTheCheckoutSaysWhatStandsInTheWay(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, item("GUM", 1, 30, "monthly"))
		stock := s.stock("GUM", 1)
		s.Update(s.PaymentMethod, fields{"staff_only": true})
		b := shopAt(t, s.signupURL("GUM")).choose("offer", "monthly").tell("noor@example.com").sees("cannot take a payment")
		b.pay("payment_method", s.PaymentMethod.ID).sees("cannot take a payment")
		guest := s.guest()
		refused(t, guest.patch(s.One("/api/orders"), fields{"payment_method": s.PaymentMethod}), 422, "only by the shop")
		equal(t, "methods on offer", len(guest.of(s.One("/api/orders"), "available_payment_methods")), 0)

		s.Update(s.One(s.testCards().Path()+"/payment_gateway"), fields{"min_amount_cents": 50})
		s.Update(stock, fields{"quantity": 0})
		shopAt(t, b.page.url).sees("no longer have all of this in stock").misses(`name="agree"`)
		s.Update(stock, fields{"quantity": 1})
		s.Update(s.Model, fields{"auto_activate": false})
		b = shopAt(t, b.page.url).sees("Then $0.30 every month from 1 February 2027, until you cancel.", "too small to charge", "once the shop has approved")
		b.pay().giveCard("approve").sees("Your subscription starts once the shop has approved it")
		s.verified()
	})
}

func TestWhatIsFreeNeedsNoWayToPay(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		s.Sell(s.Market, item("SAMPLE", 1, 0, ""))
		s.plan("NEWS", fields{"unit_amount_cents": 0})
		shopAt(t, s.signupURL("SAMPLE")).choose("offer", "once").tell("noor@example.com").misses(`name="payment_method"`).pay().sees("Your order is confirmed.")
		shopAt(t, s.signupURL("NEWS")).choose().tell("noor@example.com").sees("Then $0.00 every month").pay().sees("you are subscribed")
		s.advanceTo("2027-02-02")
		equal(t, "orders", column(s.Get("/api/orders").Data, "payment_status"), words("free free free"))
		s.verified()
	})
}

func TestAFreeTrialStaysFreeWhenThePriceRises(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		price := s.Sell(s.Market, coffee)
		terms := fields{"market": s.Market.Market, "sku_code": "COFFEE", "frequency": "monthly", "free_trial": true}
		refused(t, s.post("subscription_plans", terms), 422, "needs first_run_after")
		terms["first_run_after"] = "14 days"
		refused(t, s.patch(s.Create("subscription_plans", terms), fields{"initial_adjustment_cents": 500}), 422, "free_trial")
		s.Update(price, fields{"amount_cents": 1800})
		shopAt(t, s.signupURL("COFFEE")).choose("quantity", "2").tell("noor@example.com").sees("$0.00 today", "Then $36.00 every month from 15 January").pay().giveCard("approve")
		s.advanceTo("2027-01-16")
		equal(t, "totals", column(s.Get("/api/orders").Data, "total_amount_with_taxes_cents"), words("0 3600"))
		s.verified()
	})
}
