package tests

import (
	"slices"
	"testing"
)

func TestDiscounts(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.PriceList, fields{"tax_included": false})
		s.Update(s.Market.Market, fields{
			"tax_rates": fields{"US-CA": "0.0825"}, "default_shipping_method": s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 500}),
		})
		box := item("BOX", 1, 2000, "monthly")
		sku := s.One(s.Sell(s.Market, box).Path() + "/sku")
		saver := s.Create("subscription_discounts", fields{"percentage": 10, "sku": sku})
		saving := s.subscribe(box)
		has(t, s.fresh(s.cart(item("BOX", 1, 2000, ""))), "discount_amount_cents=0")
		has(t, s.One(saving.Path()+"/source_order"), "discount_amount_cents=-200 total_tax_amount_cents=149")

		s.Update(s.Market.Market, fields{"tax_rates": nil})
		s.Update(s.One("/api/shipping_methods"), fields{"price_amount_cents": 0})
		with := func(code string) *resource {
			return s.of(s.Update(s.cart(coffee), fields{"coupon_code": code, "_place": true, "_create_subscriptions": true}), "order_subscriptions")[0]
		}
		s.Create("subscription_discounts", fields{"code": "HELLO", "amount_cents": 9000})
		s.Create("subscription_discounts", fields{"code": "STAY", "percentage": 50, "from_installment": 2, "to_installment": 3, "expires_at": "2027-01-02"})
		hello, stay := with(" hello"), with("STAY")
		refused(t, s.post("subscription_discounts", fields{"code": "Hello", "percentage": 1}), 422, "taken")
		refused(t, s.post("subscription_discounts", fields{"percentage": 1, "amount_cents": 1}), 422, "either")
		refused(t, s.patch(s.cart(coffee), fields{"coupon_code": "NOPE"}), 422, "not a coupon")
		refused(t, s.patch(s.cart(item("COFFEE", 1, 1500, "")), fields{"coupon_code": "HELLO", "_place": true}), 422, "subscribed lines")

		two := s.Create("subscription_discounts", fields{"code": "TWO", "percentage": 5, "usage_limit": 2})
		carts, statuses := make([]*resource, 5), make([]int, 5)
		for i := range carts {
			carts[i] = s.Update(s.cart(coffee), fields{"coupon_code": "TWO"})
		}
		together(5, func(i int) { statuses[i] = s.patch(carts[i], fields{"_place": true}).Status })
		equal(t, "five orders at once", slices.Sorted(slices.Values(statuses)), []int{200, 200, 422, 422, 422})
		s.Update(carts[slices.Index(statuses, 200)], fields{"_cancel": true})
		has(t, s.fresh(two), "usage_count=1")

		s.advanceTo("2027-02-01")
		refused(t, s.patch(s.cart(coffee), fields{"coupon_code": "STAY"}), 422, "expired")
		refused(t, s.delete(saver), 204)
		s.advanceTo("2027-04-01")
		s.wantBilled(saving, "2449 1800 2000 2000")
		s.wantBilled(hello, "0 1500 1500 1500")
		s.wantBilled(stay, "1500 750 750 1500")
	})
}
