package tests

import (
	"testing"
)

func TestStartingAgainIsAtTodaysTermsWithoutASecondWelcome(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		g := s.takeCards()
		plan := s.plan("BOX", fields{"unit_amount_cents": 2000, "first_run_after": "1 week", "free_trial": true})
		s.Create("subscription_discounts", fields{"percentage": 50, "to_installment": 1})
		old := s.subscribe(planned("BOX", 2))
		s.Sell(s.Market, item("MUG", 1, 900, ""))
		s.Create("order_subscription_items", fields{"order_subscription": old, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0})
		s.Create("order_subscription_items", fields{"order_subscription": old, "sku_code": "MUG", "quantity": 1, "one_off": true})
		refused(t, ada.patch(old, fields{"_start_again": true}), 422, "only a subscription that has been cancelled")
		ada.Update(old, fields{"_cancel": true})
		s.Update(plan, fields{"unit_amount_cents": 2200})
		stock := s.stock("BOX", 1)
		refused(t, ada.patch(old, fields{"_start_again": true}), 422, "out of stock")
		s.Update(stock, fields{"quantity": 10})

		together(3, func(int) { ada.patch(old, fields{"_start_again": true}) })
		equal(t, "subscriptions", s.count("/api/order_subscriptions"), 2)
		refused(t, ada.patch(old, fields{"_start_again": true}), 422, "started again already")
		next := s.One(old.Path() + "/successor")
		s.advanceTo("2027-02-01")
		s.wantOrdersOn(next, "2027-01-01", "2027-02-01")
		equal(t, "charges", g.moved(), words("authorize:card-a:4400 authorize:card-a:4400"))
		equal(t, "items", column(s.of(next, "order_subscription_items"), "sku_code"), words("BOX"))
		s.verified()
	})
}

func TestAServiceStartsAgainWhenItsPaidTimeEnds(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		s.service("CLUB", fields{"unit_amount_cents": 3000, "membership_group": "club"})
		old := s.subscribe(planned("CLUB", 1))
		s.advanceTo("2027-01-10")
		ada.Update(old, fields{"_cancel": true})
		s.Update(s.Model, fields{"auto_activate": false})
		refused(t, ada.patch(old, fields{"_start_again": true}), 401, "the shop approves each new subscription")
		s.Update(s.Model, fields{"auto_activate": true})
		ada.Update(old, fields{"_start_again": true})
		next := s.One(old.Path() + "/successor")
		s.advanceTo("2027-03-01")
		s.wantOrdersOn(next, "2027-02-01", "2027-03-01")
		s.wantBilled(next, "3000 3000")
		s.verified()
	})
}
