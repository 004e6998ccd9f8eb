package tests

import "testing"

// giveInCart has the shop put a monthly gift in a cart of Ada's, beside any lines of hers.
func (s *shop) giveInCart(customer *resource, lines ...line) (cart *resource) {
	cart = s.Update(s.cart(lines...), fields{"customer": customer})
	if s.count("/api/skus?filter[q][code_eq]=MUG") == 0 {
		s.Sell(s.Market, line{Code: "MUG", Name: "Mug", Cents: 900})
	}
	s.Create("line_items", fields{"order": cart, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0, "frequency": "monthly"})
	return cart
}

func TestAGiftInACartKeepsSomethingThatIsPaidForAsLong(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		cart := s.giveInCart(customer, coffee)
		paid := s.of(cart, "line_items")[0]
		free, trial := s.clubPlan("FREE", fields{"unit_amount_cents": 0}), s.clubPlan("TRIAL", fields{"first_run_after": "7 days"})
		for _, plan := range []*resource{
			free, trial, s.clubPlan("SHORT", fields{"length": 2}), s.clubPlan("FADING", fields{"length": 2, "next_plan": free}),
			s.clubPlan("FEE", fields{"unit_amount_cents": 0, "initial_adjustment_cents": 100}), s.clubPlan("METER", fields{"metered": true}),
			s.clubPlan("MEMBER", fields{"membership_group": "club"}),
		} {
			refused(t, ada.patch(paid, fields{"subscription_plan": plan}), 401, "remove the gift first")
			other := ada.Create("line_items", fields{"order": cart, "subscription_plan": plan, "quantity": 1})
			refused(t, ada.delete(paid), 401, "remove the gift first")
			refused(t, ada.delete(other), 204)
		}

		addOn := s.clubPlan("EXTRA", nil)
		s.offerWith(trial, addOn)
		for _, plan := range []*resource{trial, addOn} {
			ada.Create("line_items", fields{"order": cart, "subscription_plan": plan, "quantity": 1})
		}
		refused(t, ada.delete(paid), 401, "remove the gift first")

		ada.Update(paid, fields{"subscription_plan": s.clubPlan("CLUB", nil)})
		s.Update(s.Model, fields{"strategy": "by_line_items"})
		refused(t, ada.delete(paid), 204)
	})
}

func TestAnotherEmailDoesNotPartAGiftFromWhatItCameWith(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		trial := s.clubPlan("TRIAL", fields{"first_run_after": "7 days", "once_per_customer": true})
		first := s.cart()
		s.Create("line_items", fields{"order": first, "subscription_plan": trial, "quantity": 1})
		s.Update(first, placeAndSubscribe)

		guest := s.guest()
		cart := guest.Create("orders", fields{"customer_email": "ada@example.com"})
		guest.Create("line_items", fields{"order": cart, "subscription_plan": trial, "quantity": 1})
		s.Create("line_items", fields{"order": cart, "subscription_plan": s.clubPlan("MUG", nil), "quantity": 1, "unit_amount_cents": 0})
		refused(t, guest.patch(cart, fields{"customer_email": "new@example.com"}), 401, "remove the gift first")
	})
}

func TestWhatIsPutBesideALoneGiftCanBeTakenAway(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		s.Sell(s.Market, coffee)
		cart := s.giveInCart(customer)
		own := fields{"order": cart, "sku_code": "COFFEE", "quantity": 1, "frequency": "monthly"}
		refused(t, ada.delete(ada.Create("line_items", own)), 204)
		ada.Create("line_items", own)
		sub := s.of(ada.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
		refused(t, ada.delete(s.of(sub, "order_subscription_items")[1]), 204)

		add := func() *resource {
			return ada.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "COFFEE", "quantity": 1})
		}
		added := add()
		ada.Update(sub, fields{"_run_now": true})
		s.advanceTo("2027-03-02")
		refused(t, ada.delete(added), 204)

		added = add()
		second := s.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0})
		refused(t, ada.delete(added), 401, "only what the shop has given")
		s.delete(second)
		s.delete(added)

		added = add()
		ada.Update(sub, fields{"frequency": "weekly"})
		refused(t, ada.delete(added), 401, "only what the shop has given")
		s.verified()
	})
}

func TestWhatStandsInForAGiftsCompanionStays(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		cart := s.giveInCart(customer)
		s.Create("line_items", fields{"order": cart, "subscription_plan": s.clubPlan("SHORT", fields{"length": 3}), "quantity": 1})
		own := ada.Create("line_items", fields{"order": cart, "subscription_plan": s.clubPlan("CLUB", nil), "quantity": 1})
		refused(t, ada.delete(s.of(cart, "line_items")[1]), 204)
		refused(t, ada.delete(own), 401, "remove the gift first")
	})
}

func TestAGiftThatWasSlowedCanGoBackToItsPace(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		sub := s.of(ada.Update(s.giveInCart(customer), placeAndSubscribe), "order_subscriptions")[0]
		s.Update(sub, fields{"frequency": "weekly"})
		for _, frequency := range words("yearly monthly weekly yearly") {
			ada.Update(sub, fields{"frequency": frequency})
		}
		refused(t, ada.patch(sub, fields{"frequency": "daily"}), 401, "sooner or more often")
		s.Update(sub, fields{"frequency": "monthly"})
		refused(t, ada.patch(sub, fields{"frequency": "weekly"}), 401, "sooner or more often")

		s.hookUp("before_run_url").saysLines(`{"sku_code":"MUG","unit_amount_cents":700}`)
		ada.Update(sub, fields{"frequency": "weekly", "_run_now": true})
		equal(t, "a gift that a hook has priced", column(s.of(sub, "orders"), "subtotal_amount_cents"), words("700"))
		s.verified()
	})
}

func TestAGiftStaysWithAPlanThatHasASubscriptionOfItsOwn(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		for code, terms := range map[string]fields{"MEMBER": {"membership_group": "club"}, "TRIAL": {"first_run_after": "7 days"}} {
			cart := s.Create("orders", fields{"customer": customer, "market": s.Market.Market})
			s.Create("line_items", fields{"order": cart, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0, "frequency": "monthly"})
			paid := s.Create("line_items", fields{"order": cart, "subscription_plan": s.clubPlan(code, terms), "quantity": 1})
			refused(t, ada.delete(paid), 401, "remove the gift first")
		}
	})
}

func TestUsageThatMayBeNoneDoesNotSpeedUpAGift(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		sub := s.of(ada.Update(s.giveInCart(customer), placeAndSubscribe), "order_subscriptions")[0]
		meter := s.clubPlan("METER", fields{"metered": true})
		s.Create("subscription_plans", fields{"market": s.Market.Market, "sku_code": "METER", "frequency": "daily", "metered": true, "unit_amount_cents": 10})
		ada.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": meter, "quantity": 1})
		for _, hurry := range []fields{{"frequency": "daily"}, {"next_run_at": "2027-01-02"}} {
			refused(t, ada.patch(sub, hurry), 401, "this subscription is a gift")
		}
		s.Sell(s.Market, item("PIN", 1, 100, ""))
		ada.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "PIN", "quantity": 1, "one_off": true})
		ada.Update(sub, fields{"next_run_at": "2027-01-02"})
		s.advanceTo("2027-01-02")
		refused(t, ada.patch(sub, fields{"next_run_at": "2027-01-03"}), 401, "this subscription is a gift")

		thanked := s.subscribe(planned("METER", 1))
		s.Create("order_subscription_items", fields{"order_subscription": thanked, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0})
		ada.Update(thanked, fields{"next_run_at": "2027-01-28"})
	})
}
