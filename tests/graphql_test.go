package tests

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"rondo/fixtures"
)

// graphQL sends a query in which each %q is the id of a record.
func (u *user) graphQL(query string, records ...*resource) *fixtures.GraphQLReply {
	u.t.Helper()
	var ids []any
	for _, r := range records {
		ids = append(ids, r.ID)
	}
	if ids != nil {
		query = fmt.Sprintf(query, ids...)
	}
	reply, err := u.Client.GraphQL(u.t.Context(), query, nil)
	must(u.t, err)
	return reply
}

// values returns those of an answer that has no errors, in order and without their keys. A time at midnight is its date.
func (u *user) values(query string, records ...*resource) string {
	u.t.Helper()
	reply := u.graphQL(query, records...)
	if len(reply.Errors) > 0 {
		u.t.Fatalf("%s: %+v", query, reply.Errors)
	}
	var values []string
	tokens := json.NewDecoder(bytes.NewReader(reply.Data))
	tokens.UseNumber()
	for {
		token, err := tokens.Token()
		if err != nil {
			return strings.Join(values, " ")
		}
		isKey := bytes.HasPrefix(reply.Data[tokens.InputOffset():], []byte(":"))
		if _, isBracket := token.(json.Delim); !isBracket && !isKey {
			values = append(values, strings.TrimSuffix(strings.Replace(fmt.Sprint(token), "<nil>", "null", 1), "T00:00:00.000Z"))
		}
	}
}

func (u *user) reads(want, query string, records ...*resource) {
	u.t.Helper()
	equal(u.t, query, u.values(query, records...), want)
}

// isRefused checks an answer's first error: its code, and after that words of its message.
func (u *user) isRefused(want, query string, records ...*resource) {
	u.t.Helper()
	reply := u.graphQL(query, records...)
	code, text, _ := strings.Cut(want, " ")
	if len(reply.Errors) == 0 || reply.Errors[0].Extensions.Code != code || !strings.Contains(reply.Errors[0].Message, text) {
		u.t.Errorf("%.300s: got %+v and %.300s, want %s", query, reply.Errors, reply.Data, want)
	}
}

func TestGraphQL(t *testing.T) {
	tell(t, tale{"the next order has each line's discount and tax", func(_ *testing.T, c *subscriber) {
		c.taxes(fields{"US-CA": "0.0825"})
		c.Update(c.Market.Market, fields{"default_shipping_method": c.delivery(500)})
		c.Create("subscription_discounts", fields{"percentage": 10, "sku": c.goods("BOX", 2000)})
		sub, _ := c.checkOut(c.basket(item("BOX", 1, 2000, "yearly")))

		const amounts = `subtotal { cents } discount { cents } shipping { cents } tax { cents } total { cents formatted currencyCode }
			lines { skuCode quantity total { cents formatted } discount { cents } tax { cents } }`
		const want = "2000 200 500 149 2449 $24.49 USD BOX 1 2000 $20.00 200 149"
		c.me.reads("2028-06-01 false "+want, `{ subscriptions { nodes { nextOrder { runAt mayChange `+amounts+` } } } }`)
		c.me.reads(want, `{ subscription(id: %q) { sourceOrder { `+amounts+` } } }`, sub)
		c.me.reads("m0@example.com ACTIVE yearly BOX 2000 Oakland Oakland card true", `{ customer { email subscriptions { nodes {
			status frequency items { skuCode unitPrice { cents } } shippingAddress { city } billingAddress { city } payment { kind current } } } } }`)
	}}, tale{"a customer runs her subscription", func(_ *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		c.goods("MUG", 900)
		sub, first := c.buy("COFFEE", 1)
		c.me.reads("2027-08-01 2027-07-01", `mutation { skipNextOrder(id: %[1]q) { nextRunAt } undoSkip(id: %[1]q) { nextRunAt } }`, sub)
		c.me.reads("2027-07-05", `mutation { rescheduleSubscription(id: %q, nextRunAt: "2027-07-05") { nextRunAt } }`, sub)
		c.me.reads("3000", `mutation { changeItem(id: %q, quantity: 2) { subtotal { cents } } }`, first)
		c.me.reads("3900", `mutation { addItem(subscriptionId: %q, skuCode: "MUG", oneOff: true) { nextOrder { total { cents } } } }`, sub)
		c.me.reads("9 Hill Road null Oakland", `mutation { changeShippingAddress(id: %q, address: {line1: "9 Hill Road", city: "Davis", stateCode: "CA", countryCode: "US"}) {
			shippingAddress { line1 zipCode } billingAddress { city } } }`, sub)
		c.until("2027-07-10")
		c.me.reads("1 3900 Davis 2 1", `{ subscription(id: %q) { orders { totalCount nodes { total { cents } shippingAddress { city } lines { quantity } } } } }`, sub)

		c.me.reads("INACTIVE paused 2027-08-10", `mutation { pauseSubscription(id: %q, span: "1 month") { status statusReason resumeAt } }`, sub)
		c.until("2027-07-12")
		c.me.reads("ACTIVE 2027-07-10 2027-07-12 paused", `mutation { resumeSubscription(id: %q) { status pauses { startsAt endsAt reason } } }`, sub)
		c.me.isRefused("LOCKED last item", `mutation { removeItem(id: %q) { id } }`, first)
		c.me.reads("2027-08-05 null", `mutation { cancelSubscription(id: %[1]q, when: CYCLE_END) { cancelAt } keepSubscription(id: %[1]q) { cancelAt } }`, sub)
		c.me.reads("CANCELLED Too much null", `mutation { cancelSubscription(id: %q, reason: "Too much") { status cancellationReason nextOrder { runAt } } }`, sub)
		c.wantCharged("1500 3900")
	}}, tale{"a new card pays what the old one was declined for", func(t *testing.T, c *subscriber) {
		sub := c.fallBehind("insufficient_funds")
		spare, offline := c.card(sub, "card-b"), c.One("/api/payment_methods?filter[q][name_start]=Bank&filter[q][market_id_eq]="+c.Market.Market.ID)
		c.me.reads("true 2 false card true card false", `{ subscription(id: %q) { pastDue currentCycle { number paid } paymentOptions { kind current } } }`, sub)
		c.me.isRefused("RECORD_NOT_FOUND paymentOptions", `mutation { changePayment(id: %q, optionId: %q) { id } }`, sub, offline)

		const failures = `{ subscription(id: %q) { history(first: 1) { nodes { name message } } } }`
		told := "order_subscriptions.last_run_failed Subscription " + sub.Text("number") + " could not be renewed"
		c.me.reads(told, failures, sub)
		mentions(t, c.values(failures, sub), told+": ")

		c.me.reads("false "+spare.ID+" true", `mutation { changePayment(id: %q, optionId: %q) { pastDue payment { id } currentCycle { paid } } }`, sub, spare)
		c.me.reads("offline", `mutation { changePayment(id: %q, optionId: %q) { payment { kind } } }`, sub, offline)
	}}, tale{"roles, customer_actions and the guard hold", func(_ *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		c.goods("MUG", 900)
		c.Update(c.Market.Market, fields{"default_shipping_method": c.delivery(500, "US")})
		sub, first := c.buy("COFFEE", 1)
		gift := c.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0})
		c.Update(sub, fields{"platform_fee_amount_cents": 77, "description": "Mine"})
		c.terms(fields{"customer_actions": []string{"edit_items"}})

		c.me.isRefused("UNAUTHORIZED do not include pause", `mutation { pauseSubscription(id: %q) { id } }`, sub)
		c.me.isRefused("UNAUTHORIZED do not include cancel", `mutation { cancelSubscription(id: %q) { id } }`, sub)
		c.me.isRefused("UNAUTHORIZED _suspend", `mutation { suspendSubscription(id: %q) { id } }`, sub)
		c.me.isRefused("UNAUTHORIZED", `mutation { changeItem(id: %q, quantity: 9) { id } }`, gift)
		c.me.isRefused("UNAUTHORIZED what the shop has given", `mutation { removeItem(id: %q) { id } }`, first)
		c.me.isRefused("VALIDATION_ERROR", `mutation { changeShippingAddress(id: %q, address: {line1: "1 Ring", city: "Wien", countryCode: "AT"}) { id } }`, sub)
		c.me.isRefused("UNAUTHORIZED", `mutation { addPlan(customerId: %q, planId: "any") { id } }`, c.record)
		c.me.isRefused("UNAUTHORIZED", `mutation { startBulkChange(input: {action: SKIP, ids: [%q]}) { id } }`, sub)
		c.me.isRefused("UNAUTHORIZED", `{ subscriptions(filter: {platform_fee_amount_cents_eq: 77}) { totalCount } }`)
		c.me.reads("application null Mine", `{ subscription(id: %q) { history(first: 1) { nodes { actor changes } } } }`, sub)

		other := c.newSubscriber("other", c.channel())
		other.me.reads("0 1", `{ subscriptions { totalCount } customers { totalCount } }`)
		for query, record := range map[string]*resource{
			`{ subscription(id: %q) { id } }`: sub, `{ customer(id: %q) { id } }`: c.record, `{ order(id: %q) { id } }`: c.One(sub.Path() + "/source_order"),
			`mutation { skipNextOrder(id: %q) { id } }`: sub, `mutation { changeItem(id: %q, quantity: 2) { id } }`: first, `mutation { removeItem(id: %q) { id } }`: gift,
			`mutation { addItem(subscriptionId: %q, skuCode: "MUG") { id } }`: sub, `mutation { changePayment(id: %q, optionId: "any") { id } }`: sub,
			`mutation { changeBillingAddress(id: %q, address: {line1: "1", city: "A", countryCode: "US"}) { id } }`: sub,
			`mutation { addCard(id: %q, returnUrl: "https://shop.example.com/") }`:                                  sub,
			`mutation { resumeSubscription(id: %q) { id } }`:                                                        {},
		} {
			other.me.isRefused("RECORD_NOT_FOUND", query, record)
		}
	}}, tale{"an integration changes plans, add-ons and fields", func(t *testing.T, c *subscriber) {
		for code, cents := range map[string]int64{"BASIC": 3000, "PRO": 6000, "SEAT": 500, "CALLS": 2} {
			c.download(code, cents)
		}
		seat, calls := c.plan("SEAT", nil), c.plan("CALLS", fields{"metered": true})
		terms := fields{"fields": []fields{{"name": "team", "required": true}}}
		basic, pro := c.plan("BASIC", terms), c.plan("PRO", terms)
		c.offerWith(basic, seat, calls)
		c.offerWith(pro, seat, calls)
		c.reads("3000 team true 500 2", `{ plan(id: %q) { unitPrice { cents } fields { name required } addOns { unitPrice { cents } } } }`, basic)
		c.Create("customer_payment_sources", fields{"customer": c.record, "payment_method": c.PaymentMethod, "payment_source_token": "card-a"})

		c.isRefused("VALIDATION_ERROR team is required", `mutation { addPlan(customerId: %q, planId: %q) { id } }`, c.record, basic)
		c.isRefused("VALIDATION_ERROR not an add-on", `mutation { addPlan(customerId: %q, planId: %q, fields: {name: "team", value: "Red"},
			addOns: {planId: %q, fields: {name: "team", value: "Red"}}) { id } }`, c.record, basic, pro)
		c.reads("ACTIVE null 4000 BASIC 1 Red SEAT 2 CALLS 1", `mutation {
			addPlan(customerId: %q, planId: %q, fields: [{name: "team", value: "Red"}], addOns: [{planId: %q, quantity: 2}, {planId: %q}]) {
			status checkoutUrl subtotal { cents } items { skuCode quantity fields { value } } } }`, c.record, basic, seat, calls)
		sub := c.of(c.record, "order_subscriptions")[0]
		items := c.of(sub, "order_subscription_items")

		c.until("2027-06-16")
		c.reads("7000 1 2027-06-01 2027-07-01 true", `mutation { changePlan(itemId: %q, planId: %q, when: NOW) { subtotal { cents } currentCycle { number startsAt endsAt paid } } }`, items[0], pro)
		c.reads("PRO Blue SEAT CALLS", `mutation { changeItem(id: %q, fields: [{name: "team", value: "Blue"}]) { items { plan { skuCode } fields { value } } } }`, items[0])
		c.isRefused("VALIDATION_ERROR no field \"teem\"", `mutation { changeItem(id: %q, fields: [{name: "teem", value: "Red"}]) { id } }`, items[0])
		c.reads("6000", `mutation { removeItem(id: %q) { subtotal { cents } } }`, items[1])
		c.reads("3000", `mutation { changePlan(itemId: %q, planId: %q, when: CYCLE_END) { subtotal { cents } } }`, items[0], basic)
		for day, quantity := range map[string]int{"2027-06-02": 10, "2027-06-10": 200, "2027-06-15": 3000} {
			c.Create("usage_records", fields{"order_subscription_item": items[2], "quantity": quantity, "occurred_at": day})
		}
		c.reads("0 0 false 3210 210 2027-06-02 true", `{ subscription(id: %q) { items { unbilledUsage usage(from: "2027-06-02", to: "2027-06-15") {
			quantity records(first: 1) { nodes { occurredAt } pageInfo { hasNextPage } } } } } }`, sub)

		c.reads("suspended", `mutation { suspendSubscription(id: %q) { statusReason } }`, sub)
		c.me.isRefused("UNAUTHORIZED only the shop can resume", `mutation { resumeSubscription(id: %q) { id } }`, sub)
		c.reads("ACTIVE suspended", `mutation { resumeSubscription(id: %q) { status pauses { reason } } }`, sub)
		c.reads("2027-07-01 card", `mutation { addPlan(customerId: %q, planId: %q, when: CYCLE_END, fields: {name: "team", value: "Green"}) { nextRunAt payment { kind } } }`, c.record, pro)
		c.until("2027-07-01")
		equal(t, "what the first was billed", column(c.of(sub, "orders"), "total_amount_with_taxes_cents"), words("4000 1500 9420"))

		c.until("2027-07-11")
		c.reads("2 2027-07-01 2027-08-01", `mutation { changePlan(itemId: %q, planId: %q, when: NOW) { currentCycle { number startsAt endsAt } } }`, items[0], pro)

		bulk := c.values(`mutation { startBulkChange(input: {action: SKIP, filter: {customer_id_eq: %q}}) { id } }`, c.record)
		c.finished(c.One("/api/bulk_operations/" + bulk))
		c.reads("SKIP completed 2", `{ bulkChange(id: "`+bulk+`") { action status changedCount } }`)
	}}, tale{"a plan for someone with no card gives the checkout's address", func(t *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		plan := c.plan("COFFEE", nil)
		c.isRefused("VALIDATION_ERROR no cycle to wait for", `mutation { addPlan(customerId: %q, planId: %q, when: CYCLE_END) { id } }`, c.record, plan)
		status, link, _ := strings.Cut(c.values(`mutation { addPlan(customerId: %q, planId: %q) { status checkoutUrl } }`, c.record, plan), " ")
		equal(t, "status", status, "PENDING")
		shopAt(t, link).tell("").sees("$15.00 today")
	}}, tale{"only a card that will work is offered, or given a new plan", func(_ *testing.T, c *subscriber) {
		sub := c.fallBehind("do_not_try_again")
		barred := c.One(sub.Path() + "/customer_payment_source")
		c.download("CLUB", 900)
		const add = `mutation { addPlan(customerId: %q, planId: %q) { status payment { name } } }`
		club := c.plan("CLUB", nil)
		c.reads("PENDING null", add, c.record, club)
		good := c.Update(c.card(sub, "card-b"), fields{"name": "Good", "expires_at": "2027-10-01"})
		c.Update(c.card(sub, "card-c"), fields{"expires_at": "2027-06-15"})
		c.me.reads("Good", `{ subscription(id: %q) { paymentOptions { name } } }`, sub)
		c.reads("ACTIVE Good", add, c.record, club)
		c.me.reads("false", `mutation { changePayment(id: %q, optionId: %q) { pastDue } }`, sub, good)
		c.delete(barred)
		c.me.reads("Good Bank transfer", `{ subscription(id: %q) { paymentOptions { name } } }`, sub)
		c.me.reads("Bank transfer", `mutation { pauseSubscription(id: %q, span: "6 months") { paymentOptions { name } } }`, sub)
	}}, tale{"a bad argument keeps the whole request from running", func(t *testing.T, c *subscriber) {
		c.goods("COFFEE", 1500)
		sub, _ := c.buy("COFFEE", 1)
		c.me.isRefused("BAD_REQUEST DateTime", `mutation { skipNextOrder(id: %[1]q) { id } rescheduleSubscription(id: %[1]q, nextRunAt: "soon") { id } }`, sub)
		has(t, c.fresh(sub), "next_run_at=2027-07-01T00:00:00.000Z")
	}}, tale{"a member of a locked plan leaves through her membership", func(_ *testing.T, c *subscriber) {
		c.download("GUILD", 900)
		c.plan("GUILD", fields{"membership_group": "guild", "lock_subscription": true})
		sub, _ := c.buy("GUILD", 1)
		c.me.isRefused("LOCKED cancel the membership", `mutation { cancelSubscription(id: %q) { id } }`, sub)
		c.me.reads("true 2027-07-01", `mutation { cancelMembership(id: %q) { active expiresAt } }`, c.of(sub, "memberships")[0])
		c.me.reads("CANCELLED", `{ subscription(id: %q) { status } }`, sub)
	}}, tale{"a mutation with an Idempotency-Key is done once, and a large amount is exact", func(t *testing.T, c *subscriber) {
		c.goods("YACHT", 999_999_999_999)
		sub, _ := c.buy("YACHT", 9)
		c.me.reads("8999999999991 $89,999,999,999.91", `{ subscription(id: %q) { nextOrder { total { cents formatted } } } }`, sub)
		once := c.me.withHeader("Idempotency-Key", "twice")
		for range 2 {
			once.values(`mutation { a: skipNextOrder(id: %[1]q) { id } b: skipNextOrder(id: %[1]q) { id } }`, sub)
		}
		has(t, c.fresh(sub), "next_run_at=2027-09-01T00:00:00.000Z")
		once.isRefused("VALIDATION_ERROR different request", `mutation { undoSkip(id: %q) { id } }`, sub)
	}})
}

func TestARepeatedProrationWaitsForItsCharge(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-06-01")
	g := s.takeCards()
	s.service("SEATS", nil)
	first := s.itemOf(s.subscribe(planned("SEATS", 1)))
	g.answer(failWith(http.StatusBadGateway, ""))
	once := s.withHeader("Idempotency-Key", "more seats")
	const more = `mutation { changeItem(id: %q, quantity: 3, when: NOW) { items { quantity } } }`
	for range 2 {
		once.isRefused("SERVICE_UNAVAILABLE not given a clear answer", more, first)
	}
	g.answer(nil)
	s.advanceTo("2027-06-02")
	once.reads("3", more, first)
	equal(t, "orders", s.count("/api/orders"), 2)
}
