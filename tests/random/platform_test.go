package random

import (
	"encoding/json"
	"io"
	"net/http"
	"sync"

	"rondo/fixtures"
)

// The hook's prices of goods, and the bank's prices of renewals, as percentages of those that they are shown.
const hooksPercent, banksPercent = 80, 90

// hook is a before_run_url that puts its own price on all but usage, and marks the order.
type hook struct {
	mu   sync.Mutex
	down bool
	// answered and failed count its calls.
	answered, failed int
}

func (h *hook) setDown(down bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.down = down
}

func (h *hook) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body) // A call that was cut off does not parse.
	draft, err := fixtures.Parse(body)
	h.mu.Lock()
	defer h.mu.Unlock()
	if err != nil || h.down {
		h.failed++
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	h.answered++
	var lines []fields
	for _, line := range draft.Related(draft.Data[0], "line_items") {
		ruled := fields{"id": line.ID, "sku_code": line.Text("sku_code")}
		if line.Text("sku_code") != calls {
			ruled["unit_amount_cents"] = number(line, "unit_amount_cents") * hooksPercent / 100
		}
		lines = append(lines, ruled)
	}
	_ = json.NewEncoder(w).Encode(success(fields{"line_items": lines, "metadata": fields{"ruled": true}}))
}

// use takes one of its calls for an order, and reports whether there was such a call.
func (h *hook) use(answered bool) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	left := &h.failed
	if answered {
		left = &h.answered
	}
	*left--
	return *left >= 0
}

func (o shownOrder) ruled() bool {
	metadata, _ := o.Attributes["metadata"].(map[string]any)
	return metadata["ruled"] == true
}

func (o shownOrder) unitPrice(frequency, sku string) int64 {
	if o.ruled() {
		return prices[frequency][sku] * hooksPercent / 100
	}
	return prices[frequency][sku]
}

// checkHook holds that each renewal has had a call of its own, and goes without an answer only if there was none. No other order has one.
func (g *game) checkHook(o *order) {
	asked := g.Hooked && o.kind == renewal
	if !asked && o.ruled() || asked && !g.hook.use(o.ruled()) {
		g.t.Fatalf("no call to the hook accounts for this %s, whose metadata is %v: %s", o.kind, o.Attributes["metadata"], o)
	}
	if o.ruled() {
		g.seen[aRuling]++
	} else if asked {
		g.seen[aSilentHook]++
	}
}

// price returns the bank's own total for a renewal, and adds its parts to a result.
func (b *bank) price(o *resource, result fields) int64 {
	goods := (number(o, "subtotal_amount_cents") + number(o, "discount_amount_cents")) * banksPercent / 100
	tax, shipping := int64(b.settings.taxOn(cents(goods))/cents(1)), number(o, "shipping_amount_cents")
	result["tax_amount_cents"], result["shipping_amount_cents"] = tax, shipping
	return goods + tax + shipping
}

// takeBanksPrices lowers what an order should cost and is worth, if its total is the one that the bank has set.
func (g *game) takeBanksPrices(o *order) bool {
	if set := g.bank.payment(o.ID).set; set == 0 || set != o.total() {
		return false
	}
	for _, amount := range []*worth{&o.goods, &o.seat, &o.callsCost} {
		*amount = *amount * banksPercent / 100
	}
	return true
}
