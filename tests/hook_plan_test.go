package tests

import (
	"path/filepath"
	"testing"
)

func TestAHooksPriceKeepsAPlansWayOfCounting(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.service("TEAM", fields{"unit_amount_cents": 5000, "pricing_model": "flat"})
		s.service("SMS", fields{"metered": true, "unit_amount_cents": 10, "free_quantity": 100})
		sub := s.subscribe(planned("TEAM", 10), planned("SMS", 1))
		s.Create("usage_records", fields{"order_subscription_item": s.of(sub, "order_subscription_items")[1], "quantity": 160})

		// The quantity of usage is one from an earlier answer.
		s.hookUp("before_run_url").saysLines(`{"sku_code":"TEAM","unit_amount_cents":4000},{"sku_code":"SMS","quantity":159,"unit_amount_cents":9}`)
		s.advanceTo("2027-02-01")
		equal(t, "the lines' totals", column(s.of(s.lastOrderOf(sub), "line_items"), "total_amount_cents"), words("4000 540"))

		s.hookUp("before_subscribe_url").saysLines(`{"sku_code":"TEAM","unit_amount_cents":4500}`)
		team := s.subscribe(planned("TEAM", 10))
		has(t, team, "subtotal_amount_cents=4500")
		has(t, s.Update(s.itemOf(team), fields{"quantity": 11, "unit_amount_cents": 4500}), "total_amount_cents=4500")
		exported, _ := s.run("export", "order_subscriptions")
		refused(t, s.delete(s.Update(team, fields{"_cancel": true})), 204)
		output, _ := s.run("import", filepath.Join(folderOf(t, map[string]string{"rows.csv": exported}), "rows.csv"))
		equal(t, "flat items after "+output, s.count("/api/order_subscription_items?filter[q][total_amount_cents_eq]=4500"), 1)
		s.verified()
	})
}

func TestGoodsThatAHookSwapsInCountAsTheItemsInstallment(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.plan("BOX", fields{"unit_amount_cents": 3000, "length": 3, "membership_group": "club"})
		h, sub := s.hookUp("before_run_url"), s.subscribe(planned("BOX", 2))
		h.saysLines(`{"id":"` + s.itemOf(sub).ID + `","sku_code":"BOX-FEB"}`)
		s.advanceTo("2027-02-02")
		equal(t, "February's lines", s.linesOf(s.lastOrderOf(sub)), words("BOX-FEB:2:3000"))
		has(t, s.One("/api/memberships"), "status=active expires_at=2027-03-01T00:00:00.000Z")
		has(t, s.itemOf(sub), "sku_code=BOX runs_remaining=1")
		s.verified()

		h.saysLines(`{"sku_code":"FEE","unit_amount_cents":50},{"sku_code":"BOX-MAR","unit_amount_cents":2500}`)
		s.advanceTo("2027-06-01")
		equal(t, "March's lines", s.linesOf(s.lastOrderOf(sub)), words("BOX-MAR:1:2500 FEE:1:50"))
		has(t, s.fresh(sub), "status=cancelled status_reason=completed occurrencies=2")
		s.verified()
	})
}

func TestLinesWithoutIdsStandInDearestForDearest(t *testing.T) {
	onBothStores(t, "2027-03-01", func(t *testing.T, s *shop) {
		s.service("PEN", fields{"unit_amount_cents": 500})
		s.service("DESK", fields{"unit_amount_cents": 3000})
		office := s.service("OFFICE", fields{"unit_amount_cents": 9000})
		sub := s.subscribe(planned("PEN", 1), planned("DESK", 1))
		s.hookUp("before_run_url").saysLines(`{"sku_code":"FEE","unit_amount_cents":300},{"sku_code":"PEN-APR","unit_amount_cents":500},
			{"sku_code":"DESK-APR","quantity":15,"unit_amount_cents":200}`)
		s.advanceTo("2027-04-01")
		s.Update(s.of(sub, "order_subscription_items")[1], fields{"subscription_plan": office, "_prorate": true})
		has(t, s.lastOrderOf(sub), "total_amount_cents=6000")
		s.verified()
	})
}

func TestAnAddedLineHasToSayWhoseItIsIfASubscriptionKeepsNone(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"group_same_day": true})
		left, kept := s.subscribe(beans), s.subscribe(tea)
		h := s.hookUp("before_run_url")
		h.saysLines(`{"name":"Packing","unit_amount_cents":50},{"sku_code":"TEA"}`)
		s.advanceTo("2027-02-01")
		mentions(t, s.fresh(left).Text("hook_error"), "needs an order_subscription_id")

		h.saysLines(`{"name":"Packing","unit_amount_cents":50,"order_subscription_id":"` + kept.ID + `"},{"sku_code":"TEA"}`)
		s.advanceTo("2027-02-02")
		has(t, s.fresh(left), "occurrencies=0 paid_through_at=2027-02-01T00:00:00.000Z")
		has(t, s.lastOrderOf(kept), "subtotal_amount_cents=750")
		s.verified()
	})
}

func TestACustomerCannotTradeAPlatformsPricesForRondos(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		byWire := s.PaymentMethod
		s.service("DESK", fields{"unit_amount_cents": 1000})
		g, sub := s.besideAPlatform(planned("DESK", 10))
		fewer := fields{"quantity": 1, "_prorate": true}
		refused(t, ada.patch(s.itemOf(sub), fewer), 401, "only the shop can prorate")
		refused(t, ada.patch(sub, fields{"payment_method": byWire, "customer_payment_source": (*resource)(nil)}), 422, "priced when it is paid")

		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-02-01")
		unpaid := s.lastOrderOf(sub)
		refused(t, ada.patch(unpaid, fields{"payment_method": byWire}), 422, "priced when it is paid")

		g.decline("", "")
		s.Update(g.record, fields{"sets_total": false, "min_amount_cents": nil})
		s.advanceTo("2027-02-03")
		s.hookUp("before_run_url")
		refused(t, ada.patch(s.itemOf(sub), fewer), 401, "only the shop can prorate")
		s.verified()
	})
}

func TestACheckoutThatWaitsForItsHookCountsAsADuplicate(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.service("CLUB", fields{"unit_amount_cents": 3000, "block_duplicates": true})
		h := s.hookUp("before_subscribe_url")
		h.answers(500, "")
		first, second := s.cart(planned("CLUB", 1)), s.cart(planned("CLUB", 1))
		s.Update(first, placeAndSubscribe)
		refused(t, s.patch(second, placeAndSubscribe), 422, "only one subscription")

		h.says(`{"data":{"starts_at":"2027-01-20"}}`)
		s.advanceTo("2027-01-02")
		has(t, s.of(first, "order_subscriptions")[0], "status=active next_run_at=2027-01-20T00:00:00.000Z")
	})
}
