package random

import (
	"net/http"
	"time"

	"rondo/fixtures"
)

const (
	leaversEmail = "leaver@example.com"
	// The discount that is offered, and the days before a customer is offered another.
	stayPercent, stayOrders, stayDays = 40, 2, 60
)

// leaver is a second customer, who keeps asking what they would get for staying, and tries to make more of it.
type leaver struct {
	*game
	own          *fixtures.Builder
	subscription *resource
	// offeredAt is that of the subscription's last offer, and discountAt that of the customer's last discount offer.
	offeredAt, discountAt time.Time
	// left is how many orders are still owed the discount, which takes at most so much off each.
	left, most int64
	// setBy is the order that the limit comes from.
	setBy *resource
	// known has the renewals so far, and whether each holds one of those orders. dearest is the largest that was paid.
	known   map[string]bool
	dearest int64
}

// threatenToLeave holds that offers come no more often than they may, do what they showed, and discount just the orders that they promised.
func (g *game) threatenToLeave() {
	g.merchant.Update(g.market.Model, fields{"customer_actions": append([]string{"cancel"}, g.Rights...), "discount_offer_interval_days": stayDays, "cancellation_reasons": []fields{
		{"text": "discount", "offer": "discount", "percentage": stayPercent, "orders_count": stayOrders},
		{"text": "skip", "offer": "skip"}, {"text": "pause", "offer": "pause", "pause_for": "5 weeks"},
		{"text": "frequency", "offer": "frequency", "frequency": fourWeekly}, {"text": "swap", "offer": "swap", "sku_code": gold},
	}})
	g.merchant.Create("customers", fields{"email": leaversEmail, "password": password})
	storefront := g.merchant.Create("applications", fields{"name": "Portal", "kind": "sales_channel"})
	l := &leaver{game: g, own: g.signIn(&fixtures.Client{URL: g.merchant.Client.URL, HTTP: http.DefaultClient}, fields{
		"grant_type": "password", "client_id": storefront.Text("client_id"), "scope": "market:code:us", "username": leaversEmail, "password": password,
	})}
	l.subscribe(l.count(1, 3))
	l.askFor("discount")
	for range 20 {
		g.oneOf(l.waitForNext, l.waitForNext, l.editSchedule, l.editItem, l.haveRefund, l.comeBack,
			func() { g.bank.say(answer(g.pick(string(approved), string(approved), string(dry)))) },
			l.askForAny, l.askForAny)
		l.followOrders()
	}
	l.takeBackLargeOrder()
	g.run("verify")
}

func (l *leaver) subscribe(quantity int64) {
	l.bank.say(approved)
	cart := l.merchant.Cart(l.market, leaversEmail, fixtures.Line{Code: basic, Quantity: quantity, Frequency: weekly})
	l.merchant.Update(cart, fields{"_place": true, "_create_subscriptions": true})
	l.subscription = l.own.One(cart.Path() + "/order_subscriptions")
	l.setBy = nil
	l.offeredAt, l.left, l.known, l.dearest = time.Time{}, 0, map[string]bool{}, number(l.subscription, "subtotal_amount_cents")
}

// try sends a request that may be refused, and returns its record if it was not.
func (l *leaver) try(by *fixtures.Builder, method string, on *resource, sent fields) *resource {
	path := on.Path()
	if method == http.MethodPost {
		path = "/api/" + on.Type
	}
	reply, err := by.Client.Do(l.t.Context(), method, path, fixtures.Body(on.Type, on.ID, sent))
	l.must(err)
	l.t.Logf("leaver, at %s: %s %s %v: %d %v", stamp(l.now), method, on.Type, plain(sent), reply.Status, reply.Errors)
	if reply.Status >= http.StatusInternalServerError {
		l.t.Fatalf("that is no refusal")
	}
	l.setClock(l.now)
	if reply.Status >= http.StatusMultipleChoices {
		return nil
	}
	return reply.Data[0]
}

func (l *leaver) askForAny() { l.askFor(l.pick("skip", "discount", "pause", "frequency", "swap")) }

func (l *leaver) askFor(reason string) {
	before := l.own.One(l.subscription.Path())
	offer := l.try(l.own, http.MethodPost, &resource{Identifier: fixtures.Identifier{Type: "cancellation_offers"}}, fields{"order_subscription": l.subscription, "reason": reason})
	if offer == nil {
		return
	}
	needs := map[string]string{"skip": "skip", "pause": "pause", "frequency": "change_frequency", "swap": "edit_items"}
	tooSoon := l.offeredAt.Add(30*day).After(l.now) || reason == "discount" && (l.left > 0 || l.discountAt.Add(stayDays*day).After(l.now))
	if tooSoon || reason != "discount" && !l.lets(needs[reason]) || before.Text("status") != "active" || before.Text("past_due") == "true" {
		l.t.Fatalf("this offer should not have been made: %v", offer.Attributes)
	}
	l.offeredAt = l.now
	l.own.Update(offer, fields{"_accept": true})
	l.seen[anOffer]++
	next := l.own.One(l.subscription.Path() + "/upcoming_runs?page[size]=1")
	if next.Text("run_at") != offer.Text("next_run_at") || next.Text("total_amount_with_taxes_cents") != offer.Text("next_total_amount_cents") {
		l.t.Fatalf("the offer showed %v, and the next order is %v", offer.Attributes, next.Attributes)
	}
	if reason != "discount" {
		return
	}
	l.discountAt, l.left, l.most = l.now, stayOrders, number(offer, "max_discount_amount_cents")
	discount, _ := l.own.One(l.subscription.Path()).Attributes["offer_discount"].(map[string]any)
	l.setBy = l.merchant.One("/api/orders/" + (&resource{Attributes: discount}).Text("paid_order_id"))
	if (shownOrder{resource: l.setBy}).state() != standing {
		l.t.Fatalf("the limit comes from an order that is not paid: %v", l.setBy.Attributes)
	}
	for id := range l.known {
		l.known[id] = false
	}
	if l.most > percentOf(l.dearest, stayPercent) {
		l.t.Fatalf("the customer has paid for at most %d, and is offered %d off", l.dearest, l.most)
	}
}

func percentOf(amount, percent int64) int64 { return (amount*percent + 50) / 100 }

// waitForNext goes no further than one renewal, so that the model sees each before it can be given up.
func (l *leaver) waitForNext() {
	until := l.now.Add(30 * day)
	for _, name := range []string{"next_run_at", "next_retry_at", "resume_at"} {
		if due := instant(l.own.One(l.subscription.Path()), name); due.After(l.now) && due.Before(until) {
			until = due
		}
	}
	l.setClock(until)
}

func (l *leaver) editSchedule() {
	l.try(l.own, http.MethodPatch, l.subscription, fields{l.pick("_run_now", "_run_now", "_skip", "_deactivate", "_activate"): true})
}

func (l *leaver) editItem() {
	item := l.own.One(l.subscription.Path() + "/order_subscription_items")
	prorate := l.count(0, 1) == 1
	l.try(l.own, http.MethodPatch, item, fields{"subscription_plan": l.plans[plan{l.pick(basic, gold), l.pick(frequencies...)}], "quantity": l.count(1, 30), "_prorate": prorate})
	if discount, has := l.own.One(l.subscription.Path()).Attributes["offer_discount"].(map[string]any); has && prorate {
		l.most = min(l.most, number(&resource{Attributes: discount}, "max_discount_amount_cents")) // A proration may lower it, and nothing else may move it.
	}
}

func (l *leaver) haveRefund() {
	if renewals := l.renewals(); len(renewals) > 0 {
		l.reverse(renewals[len(renewals)-1].resource)
	}
}

// takeBackLargeOrder buys a lot, takes the discount, has that order back, and orders as much again at once.
func (l *leaver) takeBackLargeOrder() {
	l.merchant.Update(l.subscription, fields{"_cancel": true})
	l.merchant.Update(l.market.Model, fields{"discount_offer_interval_days": 1})
	l.discountAt = time.Time{}
	l.setClock(l.now.Add(day))
	l.subscribe(20)
	l.askFor("discount")
	if l.left == 0 {
		return
	}
	l.reverse(l.setBy)
	l.followOrders()
	l.try(l.own, http.MethodPatch, l.subscription, fields{"_run_now": true})
	l.waitForNext()
	l.followOrders()
	if l.setBy == nil && len(l.renewals()) > 0 {
		l.seen[aLostLimit]++
	}
}

func (l *leaver) reverse(order *resource) {
	if l.try(l.merchant, http.MethodPatch, order, fields{"_refund": true}) == nil {
		l.try(l.merchant, http.MethodPatch, order, fields{"_cancel": true})
	}
}

// comeBack starts afresh if the subscription has ended, or has nothing to lose by it.
func (l *leaver) comeBack() {
	if l.left == 0 || l.own.One(l.subscription.Path()).Text("status") == "cancelled" {
		l.merchant.Update(l.subscription, fields{"_cancel": true})
		l.subscribe(l.count(1, 3))
		l.askForAny()
	}
}

func (l *leaver) renewals() (orders []shownOrder) {
	runs := l.merchant.Get(l.subscription.Path() + "/recurring_order_copies?include=target_order&page[size]=200&sort=created_at")
	for _, run := range runs.Data {
		for _, o := range runs.Related(run, "target_order") {
			orders = append(orders, shownOrder{resource: o})
		}
	}
	return orders
}

// followOrders holds each new renewal to its discount, and has one that is undone give its turn back.
// The discount ends with the order that set its limit.
func (l *leaver) followOrders() {
	if l.setBy != nil && (l.most == 0 || (shownOrder{resource: l.merchant.One(l.setBy.Path())}).state() == reversed) {
		l.left, l.setBy = 0, nil
		for id := range l.known {
			l.known[id] = false
		}
	}
	for _, o := range l.renewals() {
		if _, seen := l.known[o.ID]; !seen {
			l.known[o.ID] = l.checkDiscount(o)
			if l.known[o.ID] {
				l.left--
			}
		}
		if o.state() == reversed && l.known[o.ID] {
			l.known[o.ID] = false
			l.left++
		}
		if subtotal := number(o.resource, "subtotal_amount_cents"); o.state() == standing && o.ruled() {
			l.dearest = max(l.dearest, subtotal*100/hooksPercent)
		} else if o.state() == standing {
			l.dearest = max(l.dearest, subtotal)
		}
	}
}

// checkDiscount reports whether the order is one of the offer's.
func (l *leaver) checkDiscount(o shownOrder) bool {
	subtotal := number(o.resource, "subtotal_amount_cents")
	net := max(subtotal-percentOf(subtotal, l.PercentOff)-l.AmountOff, 0)
	want := net
	if l.left > 0 {
		want -= min(percentOf(net, stayPercent), l.most)
		l.seen[aStayDiscount]++
	}
	if got := subtotal + number(o.resource, "discount_amount_cents"); got != want && !l.SetsTotal {
		l.t.Fatalf("with %d discounted orders left, goods of %d should cost %d, not %d: %s", l.left, subtotal, want, got, o)
	}
	return want < net
}
