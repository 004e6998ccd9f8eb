package tests

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"rondo/fixtures"
)

// topMeta returns the top-level meta of a body, and how many records it includes.
func topMeta(t *testing.T, body []byte) (meta fields, included int) {
	var document struct {
		Meta     fields
		Included []json.RawMessage
	}
	must(t, json.Unmarshal(body, &document))
	return document.Meta, len(document.Included)
}

func TestAHugeOrderIsPaidAndAnnouncedWithoutItsLines(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.quickServer = true
		s := openShop(site, "2027-01-01")
		bank := s.takeCards()
		order := s.cart(coffee)
		for range 50 {
			// JSON writes each of these as six bytes, so the lines come to 18 MB.
			metadata := json.RawMessage(`{"a":"` + strings.Repeat("<", 60_000) + `"}`)
			s.do(http.MethodPost, "/api/line_items", unescaped(t, fixtures.Body("line_items", "", fields{"order": order, "sku_code": coffee.Code, "quantity": 1, "metadata": metadata})))
		}
		huge, small := s.listen("orders.place", "line_items"), s.listen("orders.place", "customer")
		has(t, s.Update(order, fields{"_place": true}), "payment_status=authorized")
		s.advanceTo("2027-01-01")

		meta, included := topMeta(t, huge.All()[0].Body)
		equal(t, "omitted", meta["omitted_includes"], any([]any{"line_items"}))
		equal(t, "included", included, 0)
		meta, included = topMeta(t, small.All()[0].Body)
		equal(t, "the small one's meta", meta, nil)
		equal(t, "the small one's includes", included, 1)
		meta, _ = topMeta(t, bank.seen()[0].Body)
		equal(t, "omitted for the gateway", meta["omitted_includes"], any([]any{"order.line_items"}))
		equal(t, "the amount asked", bank.seen()[0].amount().String(), s.fresh(order).Text("total_amount_with_taxes_cents"))
	})
}

func unescaped(t *testing.T, body any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	must(t, encoder.Encode(body))
	return text.String()
}

func TestManySlowEndpointsShareOneBudget(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.quickServer = true
		s := openShop(site, "2027-01-01")
		s.Sell(s.Market, coffee)
		quick := s.listen("order_subscriptions.create")
		var waiting atomic.Int64
		hangs := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			_, _ = io.Copy(io.Discard, r.Body)
			waiting.Add(1)
			defer waiting.Add(-1)
			<-r.Context().Done()
		}))
		t.Cleanup(func() { s.kill(); hangs.Close() })
		for range 50 {
			s.Create("webhooks", fields{"topic": "*", "callback_url": hangs.URL})
		}
		s.importMany(80, "monthly", coffee.Code)
		eventually(t, "the quick endpoint has all", func() bool { return quick.messages() == 80 })
		// A request counts as 64 KiB or more of a process's 24 MiB.
		if n, most := waiting.Load(), int64(384*max(len(s.workers), 1)); n > most {
			t.Errorf("%d requests are in flight, and the budget has room for %d", n, most)
		}
	})
}
