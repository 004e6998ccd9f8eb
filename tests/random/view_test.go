package random

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"
)

func number(r *resource, attribute string) int64 {
	n, _ := strconv.ParseInt(r.Text(attribute), 10, 64) // Null is 0.
	return n
}

func instant(r *resource, attribute string) time.Time {
	t, _ := time.Parse(time.RFC3339, r.Text(attribute)) // Null is the zero time.
	return t
}

func stamp(t time.Time) string { return t.Format(time.RFC3339) }

func latest(times ...time.Time) time.Time { return slices.MaxFunc(times, time.Time.Compare) }

// view is a subscription as the API shows it at one time.
type view struct {
	*resource
	at    time.Time
	items []*resource
	stock map[string]int64
	// card is the token of its saved card.
	card string
}

func (s *shop) look(subscription *resource) view {
	shown := s.merchant.Get(subscription.Path() + "?include=order_subscription_items,customer_payment_source,shipping_address")
	v := view{resource: shown.Data[0], at: s.now, items: shown.Related(shown.Data[0], "order_subscription_items"), stock: map[string]int64{}}
	for _, card := range shown.Related(v.resource, "customer_payment_source") {
		v.card = card.Text("payment_source_token")
	}
	for _, stock := range s.merchant.Get("/api/stock_items").Data {
		v.stock[stock.Text("sku_code")] = number(stock, "quantity")
	}
	return v
}

func (v view) time(attribute string) time.Time { return instant(v.resource, attribute) }
func (v view) is(status string) bool           { return v.Text("status") == status }
func (v view) has(relationship string) bool    { return len(v.Relationships[relationship].Data) > 0 }
func (v view) paidThrough() time.Time          { return v.time("paid_through_at") }
func (v view) credit() int64                   { return number(v.resource, "credit_amount_cents") }
func (v view) carried() int64                  { return number(v.resource, "carried_amount_cents") }
func (v view) pastDue() bool                   { return v.Text("past_due") == "true" }

// item returns the first item of one of some SKUs, or nil.
func (v view) item(skus ...string) *resource {
	for _, item := range v.items {
		if slices.Contains(skus, item.Text("sku_code")) {
			return item
		}
	}
	return nil
}

func (v view) hasItem(id string) bool {
	return slices.ContainsFunc(v.items, func(item *resource) bool { return item.ID == id })
}

// lastRun is the number of the run that the term or the items end with, if they do.
func (v view) lastRun() int64 {
	count := func(r *resource) int64 { return cmp.Or(number(r, "runs_remaining"), math.MaxInt32) }
	var longest int64
	for _, item := range v.items {
		longest = max(longest, count(item))
	}
	return min(number(v.resource, "occurrencies")+min(longest, count(v.resource)), math.MaxInt32)
}

func (v view) inStock() bool {
	return !slices.ContainsFunc(v.items, func(item *resource) bool {
		return ships(item.Text("sku_code")) && number(item, "quantity") > v.stock[item.Text("sku_code")]
	})
}

func (v view) unbilled() (quantity int64) {
	for _, item := range v.items {
		quantity += number(item, "unbilled_usage")
	}
	return quantity
}

// String has all that a refused request must leave as it was.
func (v view) String() string {
	text := v.Text("status")
	for _, name := range []string{
		"status_reason", "frequency", "next_run_at", "paid_through_at", "credit_amount_cents", "runs_remaining", "resume_at", "cancel_at", "expires_at",
		"carried_amount_cents", "next_retry_at", "payment_action", "payment_action_due_at",
	} {
		if v.Text(name) != "" {
			text += fmt.Sprintf(" %s=%s", name, v.Text(name))
		}
	}
	for _, item := range v.items {
		text += fmt.Sprintf(" [%s x%s runs=%s usage=%s]", item.Text("sku_code"), item.Text("quantity"), item.Text("runs_remaining"), item.Text("unbilled_usage"))
	}
	return text
}

// shownOrder is an order as the API shows it.
type shownOrder struct {
	*resource
	units map[string]int64
}

// ordersSince returns the orders that have changed at or after a time, oldest first. Carts are left out.
func (s *shop) ordersSince(t time.Time) (orders []shownOrder) {
	shown := s.merchant.Get("/api/orders?include=line_items,order_subscription&page[size]=200&sort=number&filter[q][updated_at_gteq]=" + stamp(t))
	for _, r := range shown.Data {
		o := shownOrder{r, map[string]int64{}}
		for _, line := range shown.Related(r, "line_items") {
			o.units[line.Text("sku_code")] += number(line, "quantity")
		}
		if len(r.Relationships["order_subscription"].Data) > 0 || r.Text("placed_at") != "" {
			orders = append(orders, o)
		}
	}
	return orders
}

func (o shownOrder) total() int64      { return number(o.resource, "total_amount_with_taxes_cents") }
func (o shownOrder) creditUsed() int64 { return -number(o.resource, "adjustment_amount_cents") }
func (o shownOrder) carriedIn() int64  { return number(o.resource, "carried_in_amount_cents") }
func (o shownOrder) carriedOut() int64 { return number(o.resource, "carried_out_amount_cents") }
func (o shownOrder) inFlight() bool    { return o.Text("payment_in_progress") == "true" }

// own is what the order itself comes to, whichever order that is charged with.
func (o shownOrder) own() int64 { return o.total() - o.carriedIn() + o.carriedOut() }

type state string

const (
	unpaid   state = "unpaid"
	standing state = "standing"
	reversed state = "reversed"
)

func (o shownOrder) state() state {
	switch {
	case o.Text("status") == "cancelled" || o.Text("payment_status") == "refunded" || o.Text("disputed") == "true":
		return reversed
	case o.Text("placed_at") != "":
		return standing
	}
	return unpaid
}

func (o shownOrder) String() string {
	return fmt.Sprintf("order %s %s %v, %d and %d of credit", o.Text("number"), o.state(), o.units, o.total(), o.creditUsed())
}
