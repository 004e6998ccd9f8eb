package tests

import (
	"testing"
)

func TestAOneOffGoesWithTheNextPaidOrderAlone(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		g := s.takeCards()
		s.Sell(s.Market, item("MUG", 1, 900, ""))
		s.Create("subscription_plans", fields{"market": s.Market.Market, "sku_code": "MUG", "frequency": "monthly", "unit_amount_cents": 100})
		sub := s.subscribe(coffee)
		add := func(more fields) fields {
			more["order_subscription"], more["sku_code"], more["quantity"], more["one_off"] = sub, "MUG", 1, true
			return more
		}
		refused(t, ada.post("order_subscription_items", add(fields{"runs_remaining": 2})), 422, "is for one order")
		refused(t, ada.post("order_subscription_items", add(fields{"subscription_plan": s.One("/api/subscription_plans")})), 422, "cannot go with a subscription_plan")
		mug := ada.Create("order_subscription_items", add(fields{}))
		has(t, mug, "one_off=true runs_remaining=1 unit_amount_cents=900")
		refused(t, ada.patch(mug, fields{"runs_remaining": nil}), 422, "cannot be changed on a one-off")
		refused(t, ada.patch(mug, fields{"one_off": false}), 422, "cannot be changed")
		refused(t, ada.patch(mug, fields{"quantity": 2, "_prorate": true}), 422, "paid for with the next order")

		ada.Update(sub, fields{"_skip": true})
		stock := s.stock("MUG", 0)
		s.advanceTo("2027-03-01")
		has(t, s.fresh(sub), "status=active occurrencies=1")
		s.Update(stock, fields{"quantity": 5})
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-04-01")
		g.decline("", "")
		s.advanceTo("2027-05-01")
		s.wantBilled(sub, "1500 1500 2400 1500")
		has(t, s.fresh(stock), "quantity=4")
		s.verified()
	})
}
