package random

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"time"

	"rondo/fixtures"
)

const (
	aTeamBill    = "renewals with users and asked usage"
	aLateUsage   = "bills that waited for a usage_url"
	aDisabledRun = "runs of a disabled SKU"
	aBulkPlan    = "plans added in bulk"
)

// team is a customer in a market of their own, who pays by invoice for a shipped plan, for their users, and for one unit of usage an hour.
type team struct {
	*game
	customer, subscription, sku, plan, courier *resource
	// down keeps the usage_url from answering.
	down atomic.Bool
	// users, number and byCourier are what the next order should have, and billedUntil is where its usage should begin.
	users       int64
	number      string
	byCourier   bool
	billedUntil time.Time
}

const teamPrice, userPrice, courierPrice = 5000, 400, 900

// ServeHTTP is the usage_url.
func (t *team) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var asked struct{ Meta struct{ From, To time.Time } }
	if json.NewDecoder(r.Body).Decode(&asked) != nil || t.down.Load() {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	_, _ = fmt.Fprintf(w, `{"data":{"quantity":%d}}`, asked.Meta.To.Sub(asked.Meta.From)/time.Hour)
}

// billATeam has the merchant change what a team's orders depend on, week by week. Each hour must be billed once, also the last ones.
func (g *game) billATeam() {
	g.setClock(g.now.Truncate(time.Hour).Add(time.Hour))
	t := &team{game: g, billedUntil: g.now, number: "PO-0", byCourier: true}
	t.subscribe()
	for week := range 3 {
		t.passAWeek(fmt.Sprint("PO-", week))
	}
	t.addAPlanInBulk()
	g.setClock(g.now.Add(g.hours(1, 100)))
	endsAt := g.now
	t.answerLate(func() { g.merchant.Update(t.subscription, fields{"_cancel": true}) })
	t.wantOrder(int64(endsAt.Sub(t.billedUntil)/time.Hour), 0)
	g.run("verify")
}

func (t *team) subscribe() {
	m, meter := t.merchant, httptest.NewServer(t)
	t.t.Cleanup(meter.Close)
	market := m.OpenMarket("teams", "USD")
	t.courier = m.Create("shipping_methods", fields{"name": "Courier", "price_amount_cents": courierPrice, "market": market.Market})
	m.Update(market.Model, fields{"out_of_stock": "skip", "renewal_shipping_method": t.courier})
	m.Update(market.PaymentMethod, fields{"fields": []fields{{"name": "po", "required": true}}})
	t.sku = m.Create("skus", fields{"code": "TEAM", "name": "Team"})
	t.plan = m.Create("subscription_plans", fields{"sku": t.sku, "market": market.Market, "frequency": "weekly", "unit_amount_cents": teamPrice, "per_user_amount_cents": userPrice})
	m.Create("subscription_plans", fields{
		"sku": m.Create("skus", fields{"code": "HOURS", "name": "Hours", "do_not_ship": true}), "market": market.Market,
		"frequency": "weekly", "unit_amount_cents": 1, "metered": true, "usage_url": meter.URL,
	})
	t.customer = m.Create("customers", fields{"email": "team@example.com"})
	cart := m.Cart(market, "team@example.com", fixtures.Line{Code: "TEAM", Quantity: 1, Frequency: "weekly"}, fixtures.Line{Code: "HOURS", Quantity: 1, Frequency: "weekly"})
	m.Update(cart, fields{"payment_fields": fields{"po": t.number}, "_place": true, "_create_subscriptions": true})
	t.subscription = m.One(cart.Path() + "/order_subscriptions")
}

func (t *team) passAWeek(newNumber string) {
	m, due := t.merchant, instant(t.merchant.One(t.subscription.Path()), "next_run_at")
	t.users = t.count(0, 9)
	m.Update(t.customer, fields{"users_count": t.users})
	flip := func(r *resource) bool {
		trigger := t.pick("_enable", "_enable", "_disable")
		m.Update(r, fields{trigger: true})
		return trigger == "_enable"
	}
	flip(t.plan)
	onSale := flip(t.sku)
	t.byCourier = flip(t.courier)
	if t.pick("same", "new") == "new" {
		t.number = newNumber
		m.Update(t.subscription, fields{"payment_fields": fields{"po": t.number}})
	}
	before := len(t.teamOrders())
	t.answerLate(func() { t.setClock(due) })
	if made := len(t.teamOrders()) - before; made != map[bool]int{true: 1}[onSale] {
		t.t.Fatalf("with the SKU on sale: %t, the week has had %d orders", onSale, made)
	}
	if !onSale {
		t.seen[aDisabledRun]++
		return
	}
	t.wantOrder(teamPrice+t.users*userPrice+int64(due.Sub(t.billedUntil)/time.Hour), map[bool]int64{true: courierPrice}[t.byCourier])
	t.billedUntil = due
	t.seen[aTeamBill]++
}

// addAPlanInBulk gives the team a second subscription. Its first order must come at its start, with its quantity and its add-on.
func (t *team) addAPlanInBulk() {
	m, market := t.merchant, t.merchant.One(t.subscription.Path()+"/market")
	plan := func(code string, price int64, addOns ...*resource) *resource {
		terms := fields{"sku": m.Create("skus", fields{"code": code, "name": code, "do_not_ship": true}), "market": market, "frequency": "weekly", "unit_amount_cents": price}
		if addOns != nil {
			terms["add_on_plans"] = addOns
		}
		return m.Create("subscription_plans", terms)
	}
	support, quantity, days := plan("TEAM-SUPPORT", 300), t.count(1, 5), t.count(1, 2)
	asked := fields{
		"action": "add_plan", "ids": []string{t.customer.ID}, "subscription_plan": plan("TEAM-DESK", 1100, support), "quantity": quantity, "starts_after": fmt.Sprint(days, " days"),
	}
	subtotal := quantity * 1100
	if t.pick("alone", "with support") != "alone" {
		asked["add_on_plans"] = []*resource{support}
		subtotal += 300
	}
	op := m.Create("bulk_operations", asked)
	start := instant(op, "starts_at")
	if wait := start.Sub(t.now) - time.Duration(days)*24*time.Hour; wait.Abs() > time.Hour {
		t.t.Fatalf("a start after %d days is at %s", days, start)
	}
	t.setClock(t.now.Add(time.Hour))
	all := m.Get(t.customer.Path() + "/order_subscriptions").Data
	added := all[len(all)-1]
	if len(all) != 2 || len(m.Get(added.Path()+"/orders").Data) > 0 {
		t.t.Fatalf("the team should have a second subscription, with no order yet: %v", m.One(op.Path()).Attributes)
	}
	t.setClock(start)
	if orders := m.Get(added.Path() + "/orders").Data; len(orders) != 1 || number(orders[0], "subtotal_amount_cents") != subtotal {
		t.t.Fatalf("the added plan should have one order, for %d: %v", subtotal, orders)
	}
	m.Update(added, fields{"_cancel": true})
	t.seen[aBulkPlan]++
}

// answerLate does something that needs the usage, and lets an hour pass. For a part of that the usage_url may be down, and nothing is billed.
func (t *team) answerLate(do func()) {
	before := len(t.teamOrders())
	t.down.Store(t.pick("up", "down") == "down")
	do()
	start := t.now
	if t.down.Load() {
		t.setClock(start.Add(time.Minute))
		if len(t.teamOrders()) != before || t.merchant.One(t.subscription.Path()).Text("usage_error") == "" {
			t.t.Fatalf("the bill has not waited for its usage")
		}
		t.down.Store(false)
		t.seen[aLateUsage]++
	}
	t.setClock(start.Add(time.Hour))
}

func (t *team) teamOrders() []*resource {
	return t.merchant.Get(t.subscription.Path() + "/orders").Data
}

func (t *team) wantOrder(subtotal, shipping int64) {
	orders := t.teamOrders()
	if len(orders) == 0 {
		t.t.Fatalf("the team has no order")
	}
	last := orders[len(orders)-1]
	if number(last, "subtotal_amount_cents") != subtotal || number(last, "shipping_amount_cents") != shipping || last.Text("payment_fields") != "map[po:"+t.number+"]" {
		t.t.Fatalf("the team's order should be for %d and %d of shipping, under %s: %v", subtotal, shipping, t.number, last.Attributes)
	}
}
