package tests

import "testing"

func TestWhatStaffGiveIsNotTheCustomersToMultiply(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		cart := s.Update(s.cart(coffee), fields{"customer": customer})
		gift := s.Create("line_items", fields{"order": cart, "sku_code": "COFFEE", "quantity": 2, "unit_amount_cents": 0})
		refused(t, ada.patch(gift, fields{"quantity": 50}), 401, "is a gift")
		refused(t, ada.patch(gift, fields{"frequency": "weekly"}), 401, "how often it comes")
		ada.Update(gift, fields{"quantity": 1})

		s.Update(s.PaymentMethod, fields{"staff_only": true})
		refused(t, ada.patch(s.of(cart, "line_items")[0], fields{"quantity": 50}), 401, "only the shop can change")
		s.Update(cart, fields{"_place": true})
		refused(t, ada.post("order_subscriptions", fields{"source_order": cart, "frequency": "daily", "payment_method": s.PaymentMethod}), 422, "payment_method")
		has(t, ada.Create("order_subscriptions", fields{"source_order": cart, "frequency": "daily"}), "status=pending")

		s.desk().submit("/orders/new?customer="+customer.ID, "Review the order", "product1", "sku:"+s.One("/api/skus").ID)
		byHand := s.One("/api/orders?sort=-id")
		refused(t, ada.delete(s.of(byHand, "line_items")[0]), 401, "only the shop can change")
		refused(t, ada.post("line_items", fields{"order": byHand, "sku_code": "COFFEE", "quantity": 1}), 401, "only the shop can change")
		s.verified()
	})
}

func TestANewFrequencyDoesNotCutShortTimeThatWasPaidElsewhere(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		sub := s.paidElsewhere(customer, fields{"payment_method": s.PaymentMethod, "frequency": "yearly", "starts_at": "2026-12-01", "_paid_through_at": "2027-12-01"})
		yearly := s.clubPlan("YEAR", fields{"frequency": "yearly", "unit_amount_cents": 30000})
		item := s.Create("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": yearly, "quantity": 1})
		s.Update(sub, fields{"_activate": true})
		monthly := s.clubPlan("MONTH", nil)
		refused(t, ada.patch(item, fields{"subscription_plan": monthly, "_prorate": true}), 422, "until 2027-12-01")
		ada.Update(item, fields{"subscription_plan": monthly})
		has(t, s.fresh(sub), "frequency=monthly next_run_at=2027-12-01T00:00:00.000Z paid_through_at=2027-12-01T00:00:00.000Z")
		s.verified()
	})
}

func TestASubscriptionByHandKeepsTheDatesThatWereTyped(t *testing.T) {
	onBothStores(t, "2027-01-02T03:00:00Z", func(t *testing.T, s *shop) {
		s.Update(s.One("/api/settings/shop"), fields{"time_zone": "America/Los_Angeles"})
		s.Update(s.Model, fields{"price_policy": "current"})
		club := s.clubPlan("CLUB", fields{"first_run_after": "14 days", "free_trial": true})
		start := func(pairs ...string) webPage {
			return s.desk().submit("/subscriptions/new?email=cyd@example.com", "Start the", append(pairs, "product1", "plan:"+club.ID, "pay", "method:"+s.PaymentMethod.ID)...)
		}
		start("starts_at", "2026-08-30").wantText(t, 422, "Start date: is in the past")
		start("starts_at", "2026-08-30", "_paid_through_at", "2027-02-28").wantText(t, 200)
		start("starts_at", "2027-02-01").wantText(t, 200)
		s.Update(club, fields{"unit_amount_cents": 4000})
		s.advanceTo("2027-04-02")
		subs := s.Get("/api/order_subscriptions").Data
		s.wantOrdersOn(subs[0], "2027-03-01", "2027-03-31") // At 19:00 on the days before, in Los Angeles.
		equal(t, "a free trial after a price rise", column(s.of(subs[1], "orders"), "total_amount_cents"), words("0 4000 4000"))
		s.verified()
	})
}

func TestASubscriptionByHandIsInUTCWhereTheShopHasNoZone(t *testing.T) {
	onBothStores(t, "2027-01-02T03:00:00Z", func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"time_zone": "America/Los_Angeles"})
		product := "plan:" + s.clubPlan("CLUB", nil).ID
		s.desk().submit("/subscriptions/new?email=cyd@example.com", "Start the", "starts_at", "2027-03-01", "product1", product, "pay", "method:"+s.PaymentMethod.ID).wantText(t, 200)
		s.advanceTo("2027-05-02")
		s.wantOrdersOn(s.One("/api/order_subscriptions"), "2027-03-01", "2027-04-01", "2027-05-01")
	})
}

func TestAGiftInACartKeepsToWhatItCameWith(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		cart := s.Update(s.cart(coffee), fields{"customer": customer})
		paid := ada.Update(s.of(cart, "line_items")[0], fields{"frequency": "monthly"})
		gift := s.Create("line_items", fields{"order": cart, "sku_code": "COFFEE", "quantity": 1, "unit_amount_cents": 0, "frequency": "monthly"})
		refused(t, ada.delete(paid), 401, "remove the gift first")
		refused(t, ada.patch(paid, fields{"frequency": "weekly"}), 401, "remove the gift first")
		ada.Update(paid, fields{"quantity": 3})
		refused(t, ada.delete(gift), 204)
		refused(t, ada.delete(paid), 204)

		endless := s.clubPlan("CLUB", fields{"unit_amount_cents": 3000})
		twice := s.Create("subscription_plans", fields{"sku": s.One(endless.Path() + "/sku"), "market": s.Market.Market, "frequency": "monthly", "unit_amount_cents": 2000, "length": 2})
		given := s.Create("line_items", fields{"order": cart, "subscription_plan": twice, "quantity": 1, "unit_amount_cents": 0})
		has(t, ada.Update(given, fields{"subscription_plan": (*resource)(nil)}), "unit_amount_cents=3000")
	})
}

func TestASubscriptionOfGiftsKeepsItsPace(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, customer := s.customer("ada@example.com")
		cart := s.Update(s.cart(coffee), fields{"customer": customer})
		s.Update(s.of(cart, "line_items")[0], fields{"unit_amount_cents": 0, "frequency": "monthly"})
		ada.Update(cart, fields{"_place": true, "_create_subscriptions": true})
		sub := s.One("/api/order_subscriptions")
		for _, sooner := range []fields{{"_run_now": true}, {"frequency": "weekly"}, {"next_run_at": "2027-01-03T00:00:00Z"}} {
			refused(t, ada.patch(sub, sooner), 401, "sooner or more often")
		}
		for _, allowed := range []fields{{"_skip": true}, {"_undo_skip": true}, {"_deactivate": true}, {"_activate": true}} {
			ada.Update(sub, allowed)
		}
		s.advanceTo("2027-03-02")
		s.wantOrdersOn(sub, "2027-02-01", "2027-03-01")
		refused(t, ada.patch(sub, fields{"next_run_at": "2027-03-03T00:00:00Z"}), 401, "sooner or more often")
		s.Update(sub, fields{"_run_now": true})
		ada.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "COFFEE", "quantity": 1, "runs_remaining": 1})
		refused(t, ada.patch(sub, fields{"frequency": "weekly"}), 401, "sooner or more often")
		ada.Update(sub, fields{"_cancel": true})

		draft := s.Create("order_subscriptions", fields{"customer": customer, "market": s.Market.Market, "frequency": "monthly"})
		s.Create("order_subscription_items", fields{"order_subscription": draft, "sku_code": "COFFEE", "quantity": 1, "unit_amount_cents": 0})
		refused(t, ada.patch(draft, fields{"frequency": "weekly"}), 401, "sooner or more often")
		s.verified()
	})
}

func TestAPartOfAnEmailFindsTheSubscriptionOfADeletedCustomer(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		_, customer := s.customer("zelda@example.com")
		s.Update(s.Update(s.cart(coffee), fields{"customer": customer}), fields{"_place": true, "_create_subscriptions": true})
		s.Update(s.One("/api/order_subscriptions"), fields{"_cancel": true})
		refused(t, s.delete(customer), 204)
		s.desk().page("/subscriptions?q=Zeld").wantText(t, 200, "zelda@example.com")
	})
}
