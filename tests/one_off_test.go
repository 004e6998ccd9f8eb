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

func TestAOneOffThatIsShortOrUnpaidIsShownAsItIs(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		token, _ := s.customer("ada@example.com")
		g := s.takeCards()
		s.Sell(s.Market, item("MUG", 1, 900, ""))
		stock, sub := s.stock("MUG", 1), s.subscribe(coffee)
		mugs := func(n int) fields {
			return fields{"order_subscription": sub, "sku_code": "MUG", "quantity": n, "one_off": true}
		}
		refused(t, token.post("order_subscription_items", mugs(2)), 422, "out of stock")
		mug, ada := token.Create("order_subscription_items", mugs(1)), s.inPortal()
		s.Update(stock, fields{"quantity": 0})
		ada.get(s.portalPath(sub, "")).wantText(t, 200, "Sold out for now", "You pay $15.00.")

		s.Update(stock, fields{"quantity": 5})
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-01")
		page := ada.get(s.portalPath(sub, ""))
		page.wantText(t, 200, "$24.00", "Total $15.00")
		page.wantNoText(t, "Just this once")
		refused(t, token.patch(mug, fields{"quantity": 3}), 422, "stay as they were billed")
	})
}

func TestAOneOffThatIsShortNeitherSendsAGiftAloneNorKeepsASubscriptionOpen(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		token, _ := s.customer("ada@example.com")
		s.Sell(s.Market, item("PIN", 1, 100, ""))
		stock, gifted, ending := s.stock("PIN", 2), s.subscribe(coffee), s.subscribe(coffee)
		s.plan("SAMPLE", fields{"unit_amount_cents": 0})
		paid, free := s.itemOf(gifted), s.subscribe(planned("SAMPLE", 1))
		s.Update(s.itemOf(ending), fields{"runs_remaining": 1})
		s.Create("order_subscription_items", fields{"order_subscription": gifted, "sku_code": "GIFT", "quantity": 1, "unit_amount_cents": 0, "runs_remaining": 1})
		for _, sub := range []*resource{gifted, ending, free} {
			token.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "PIN", "quantity": 1, "one_off": true})
		}
		equal(t, "status of removing the coffee", token.delete(paid).Status, 204)
		refused(t, token.delete(s.itemOf(free)), 423, "it is the last item")
		s.Update(stock, fields{"quantity": 0})
		s.advanceTo("2027-02-01")
		has(t, s.fresh(free), "status=active occurrencies=1")
		s.wantBilled(gifted, "1500")
		s.wantBilled(ending, "1500 1500")
		has(t, s.fresh(ending), "status=cancelled status_reason=completed")
		s.verified()
	})
}
