package tests

import (
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
)

// platformsCard marks the payments of a market whose model has both hooks, and whose gateway sets the total.
const platformsCard = "card-on-a-platform"

// platformsShipping is what the gateway adds to each order.
const platformsShipping = 450

// subscribeBesideAPlatform subscribes to beans at 1000. One hook makes the item 900, and the other adds a line of 50 to each run.
func (s *storm) subscribeBesideAPlatform(n int) {
	hookSaying := func(lines ...fields) string {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			if s.misbehave("hook", w, func() { s.note("hook calls", 1) }) {
				writeJSON(w, http.StatusOK, fields{"success": true, "data": fields{"line_items": lines}})
			}
		}))
		s.t.Cleanup(server.Close)
		return server.URL
	}
	market := s.OpenMarket("platform", "USD")
	s.Update(market.Model, fields{
		"before_subscribe_url": hookSaying(fields{"sku_code": "BEANS", "unit_amount_cents": 900}),
		"before_run_url":       hookSaying(fields{"sku_code": "BEANS"}, fields{"sku_code": "FEE", "name": "Packing", "unit_amount_cents": 50}),
	})
	gateway := s.TakeCards(&market, s.gateway.url)
	s.Update(market.PaymentMethod, fields{"auto_capture": true})
	market.Source = fields{"payment_source_token": platformsCard}
	s.Sell(market, beans)
	s.setCalm(true)
	defer s.setCalm(false)
	for i := range n {
		s.Update(s.Cart(market, fmt.Sprintf("platform%d@example.com", i), beans), placeAndSubscribe)
	}
	s.Update(gateway, fields{"sets_total": true})
}

// platformsTotal is what the gateway authorizes. The first orders were paid before it set totals.
func platformsTotal(call gatewayCall) int64 {
	shown, _ := call.amount().Int64()
	if shown == 950 {
		return shown + platformsShipping
	}
	return shown
}

func withPlatformsTotals(call gatewayCall, result fields) fields {
	if call.op != "authorize" || result["success"] != true {
		return result
	}
	data, _ := result["data"].(fields)
	data = maps.Clone(data)
	data["amount_cents"], data["shipping_amount_cents"], data["reference"] = platformsTotal(call), platformsShipping, "platform"
	return fields{"success": true, "data": data}
}

// checkPlatform holds that every renewal there has both hooks' prices and the gateway's shipping.
func (s *storm) checkPlatform(subscriptions, cycles int) {
	orders := 0
	s.walk("/api/orders?filter[q][reference_eq]=platform", func(o *resource) {
		orders++
		has(s.t, o, "subtotal_amount_cents=950 shipping_amount_cents=450 total_amount_with_taxes_cents=1400")
		equal(s.t, "its lines", s.linesOf(o), words("BEANS:1:900 FEE:1:50"))
	})
	equal(s.t, "orders with the platform's total", orders, subscriptions*cycles)
}
