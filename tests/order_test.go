package tests

import (
	"testing"

	"rondo/fixtures"
)

func TestAnOrderFromCartToRefund(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, item("TEA", 0, 900, ""))
		tea := s.stock("TEA", 5)
		order := s.Create("orders", fields{"market": s.Market.Market})
		has(t, order, "status=draft payment_status=unpaid editable=true guest=true currency_code=USD total_amount_cents=0")
		refused(t, s.patch(order, fields{"_place": true}), 422, "needs a customer", "needs a line item")

		teaLine := s.Create("line_items", fields{"order": order, "sku_code": "TEA", "quantity": 6})
		own := s.Create("line_items", fields{"order": order, "sku_code": "ELSEWHERE", "name": "Ours", "unit_amount_cents": 50, "quantity": 1})
		has(t, s.Update(order, fields{"customer_email": "Ada@Example.com"}), "status=pending customer_email=ada@example.com total_amount_cents=5450")
		refused(t, s.post("line_items", fields{"order": order, "sku_code": "NONE", "quantity": 1}), 422, "no price in this market")
		refused(t, s.patch(own, fields{"frequency": "three-month"}), 422, "not offered", "weekly")
		refused(t, s.patch(order, fields{"_place": true}), 422, "needs a payment method", "TEA is out of stock: 6 wanted, 5 left")
		refused(t, s.patch(order, fields{"_place": true, "payment_method": s.PaymentMethod}), 422, "create one of type wire_transfers")

		s.Update(teaLine, fields{"quantity": 2})
		refused(t, s.delete(own), 204)
		s.Create("wire_transfers", fields{"order": order})
		checkout := fields{"_place": true, "payment_method": s.PaymentMethod, "shipping_address": s.Create("addresses", fixtures.Address(nil))}
		refused(t, s.patch(order, fields{"_approve": true}), 422, "only a placed order")
		placed := s.Update(order, checkout)
		has(t, placed, "status=placed payment_status=authorized editable=false total_amount_cents=1800 country_code=US placed_at=2027-01-01T00:00:00.000Z")
		equal(t, "the order after the same request again", s.Update(order, checkout), placed)
		has(t, s.fresh(tea), "quantity=3")

		refused(t, s.patch(order, fields{"customer_email": "bob@example.com"}), 422, "can no longer be edited")
		refused(t, s.delete(teaLine), 422)
		refused(t, s.delete(order), 423)
		refused(t, s.patch(order, fields{"_capture": true}), 422, "only an approved order")
		refused(t, s.patch(order, fields{"_refund": true}), 422, "only a paid order")
		has(t, s.Update(order, fields{"_cancel": false, "reference": "R-1"}), "status=placed reference=R-1")
		for range 2 {
			has(t, s.Update(order, fields{"_approve_and_capture": true}), "status=approved payment_status=paid fulfillment_status=in_progress")
		}
		refused(t, s.patch(order, fields{"_cancel": true}), 422, "_refund first")
		for range 2 {
			has(t, s.Update(order, fields{"_refund": true, "_cancel": true}), "status=cancelled payment_status=refunded")
		}
		has(t, s.fresh(tea), "quantity=5")
		equal(t, "events", s.history(order), words("create place authorize approve pay refund cancel"))
		for _, transactions := range words("authorizations captures refunds") {
			equal(t, transactions, column(s.of(order, transactions), "amount_cents"), words("1800"))
		}

		voided := s.Update(s.cart(item("TEA", 5, 900, "")), fields{"_place": true, "_cancel": true})
		has(t, voided, "payment_status=voided")
		has(t, s.of(voided, "voids")[0], "succeeded=true formatted_amount=$45.00")
		has(t, s.Update(s.cart(item("GIFT", 1, 0, "")), fields{"_place": true}), "payment_status=free")
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		has(t, s.Update(s.cart(item("TEA", 5, 900, "")), fields{"_place": true}), "status=placed payment_status=paid")
		equal(t, "customers", s.count("/api/customers"), 1)
	})
}

func TestTheLastUnitIsSoldOnce(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		var carts []*resource
		for range 6 {
			carts = append(carts, s.cart(item("TEA", 1, 900, "")))
		}
		tea := s.stock("TEA", 2)
		together(12, func(i int) { s.patch(carts[i/2], fields{"_place": true}) })
		equal(t, "placed orders", s.count("/api/orders?filter[q][status_eq]=placed"), 2)
		equal(t, "authorizations", s.count("/api/authorizations"), 2)
		has(t, s.fresh(tea), "quantity=0")
	})
}

func TestAmounts(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		buy := func(currency string, cents int64) (fixtures.Market, *resource) {
			market, product := s.OpenMarket(currency, currency), item(currency, 1, cents, "monthly")
			s.Sell(market, product)
			return market, s.fresh(s.Cart(market, "ada@example.com", product))
		}
		_, yen := buy("JPY", 80)
		has(t, yen, "total_amount_cents=80 total_amount_float=80.0 formatted_total_amount=¥80")
		_, dinars := buy("KWD", 18600)
		has(t, dinars, "total_amount_cents=18600 total_amount_float=18.6")
		equal(t, "formatted dinars", dinars.Text("formatted_total_amount"), "KWD\u00a018.600")

		sweden, kronor := buy("SEK", 4000)
		s.Update(sweden.Market, fields{"tax_rates": fields{"*": "0.20"}})
		has(t, s.Update(kronor, fields{"_place": true}), "total_tax_amount_cents=667 total_amount_with_taxes_cents=4000")
		has(t, s.of(kronor, "line_items")[0], "tax_amount_cents=667 total_amount_cents=4000")
		refused(t, s.patch(sweden.Market, fields{"tax_rates": fields{"SE": "25"}}), 422, `"0.19" for 19%`)
		refused(t, s.patch(sweden.Market, fields{"price_list": s.PriceList}), 422, "SEK")

		s.Update(s.PriceList, fields{"tax_included": false})
		s.Update(s.PaymentMethod, fields{"price_amount_cents": 30})
		post := s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 500, "free_over_amount_cents": 5000, "country_codes": words("US")})
		s.Update(s.Market.Market, fields{"tax_rates": fields{"US-CA": "0.0825", "DE": "0.19"}, "default_shipping_method": post})
		order := s.cart(item("TEA", 2, 900, "monthly"))
		has(t, s.fresh(order), "subtotal_amount_cents=1800 shipping_amount_cents=500 payment_method_amount_cents=30 "+
			"total_tax_amount_cents=149 total_amount_cents=2330 total_amount_with_taxes_cents=2479")
		address := s.Update(s.One(order.Path()+"/shipping_address"), fields{"country_code": "de"})
		has(t, s.fresh(order), "total_tax_amount_cents=342")
		refused(t, s.patch(order, fields{"_place": true}), 422, "does not deliver to DE")

		s.Update(address, fields{"country_code": "US"})
		s.Create("line_items", fields{"order": order, "sku_code": "TEA", "quantity": 4})
		has(t, s.Update(order, placeAndSubscribe), "subtotal_amount_cents=5400 shipping_amount_cents=0")
		s.advanceTo("2027-02-01")
		has(t, s.of(s.of(order, "order_subscriptions")[0], "orders")[0], "shipping_amount_cents=500 total_amount_with_taxes_cents=2479")

		huge := fields{"order": yen, "sku_code": "X", "unit_amount_cents": 999_999_999_999_999, "quantity": 1_000_000}
		refused(t, s.post("line_items", huge), 422, "too large")
	})
}

func TestWhatACartRefuses(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		for _, code := range []string{"UK", "XX", "EU", "1"} {
			refused(t, s.post("addresses", fixtures.Address(fields{"country_code": code})), 422, "country code")
		}
		has(t, s.Create("addresses", fixtures.Address(fields{"country_code": "gb"})), "country_code=GB")
		cart := s.cart(coffee)
		equal(t, "emails with a space", s.count("/api/customers?filter[q][email_cont]=%20"), 0)
		refused(t, s.delete(s.One("/api/customers")), 204)
		refused(t, s.patch(cart, fields{"_place": true}), 422, "has been deleted")
	})
}
