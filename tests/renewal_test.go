package tests

import (
	"net/http"
	"slices"
	"testing"

	"rondo/fixtures"
)

func TestTheWorkedExampleByFrequency(t *testing.T) {
	onBothStores(t, fixtures.ExampleStart, func(t *testing.T, s *shop) {
		s.addRival()
		placed := s.listen("orders.place", "line_items", "order_subscription")
		order := s.Update(s.cart(fixtures.ExampleLines...), fields{"_place": true})
		has(t, order, "status=placed payment_status=authorized skus_count=5 shipping_amount_cents=0 formatted_total_amount_with_taxes=$132.49")
		has(t, s.Update(order, fields{"_create_subscriptions": true}), "subscription_created_at=2023-03-22T17:56:38.000Z")

		list := s.Get(s.One(order.Path()+"/customer").Path() + "/order_subscriptions?filter[q][source_order_id_eq]=" + order.ID + "&include=order_subscription_items")
		equal(t, "frequencies", column(list.Data, "frequency"), words("monthly weekly"))
		monthly, weekly := list.Data[0], list.Data[1]
		has(t, monthly, "status=active next_run_at=2023-04-22T17:56:00.000Z starts_at=2023-03-22T17:56:38.000Z last_run_at= "+
			"occurrencies=0 errors_count=0 succeeded_on_last_run=true customer_email=ada@example.com subtotal_amount_cents=7989")
		has(t, weekly, "next_run_at=2023-03-29T17:56:00.000Z")
		equal(t, "monthly items", column(list.Related(monthly, "order_subscription_items"), "sku_code"), words("LENSPACKL125 LENSPACKR075"))
		has(t, list.Related(weekly, "order_subscription_items")[0], "sku_code=RAZRFILLPACK4 quantity=2 unit_amount_cents=1490 total_amount_float=29.8")

		s.advanceTo(fixtures.ExampleEnd)
		s.wantOrdersOn(weekly, "2023-03-29", "2023-04-05", "2023-04-12", "2023-04-19")
		equal(t, "weekly totals", column(s.of(weekly, "orders"), "total_amount_with_taxes_cents"), words("2980 2980 2980 2980"))
		equal(t, "monthly totals", column(s.of(monthly, "orders"), "total_amount_with_taxes_cents"), words("7989"))
		has(t, s.fresh(weekly), "occurrencies=4 last_run_at=2023-04-19T17:56:00.000Z next_run_at=2023-04-26T17:56:00.000Z")
		run := s.of(monthly, "recurring_order_copies")[0]
		has(t, run, "status=completed scheduled_at=2023-04-22T17:56:00.000Z errors_count=0")
		target := s.One(run.Path() + "/target_order")
		equal(t, "the subscription's events", s.history(monthly), words("create activate renewal last_run_succeeded"))
		equal(t, "the run's events", s.history(run), words("create start complete"))
		equal(t, "the order's events", s.history(target), words("create place authorize"))

		received := placed.All()
		equal(t, "webhooks", len(received), 6)
		for _, r := range received {
			must(t, r.Verify(placed.webhook.Text("shared_secret")))
		}
		last, err := fixtures.Parse(received[5].Body)
		must(t, err)
		equal(t, "the last webhook's order", last.Data[0].Attributes, target.Attributes)
		equal(t, "its lines", column(last.Related(last.Data[0], "line_items"), "sku_code"), words("LENSPACKL125 LENSPACKR075"))
		has(t, last.Related(last.Data[0], "order_subscription")[0], "occurrencies=1")
	})
}

func TestTheWorkedExampleByLineItems(t *testing.T) {
	onBothStores(t, fixtures.ExampleStart, func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"strategy": "by_line_items"})
		order := s.Update(s.cart(fixtures.ExampleLines...), placeAndSubscribe)
		equal(t, "subtotals", column(s.of(order, "order_subscriptions"), "subtotal_amount_cents"), words("3990 3999 2980"))
		s.advanceTo(fixtures.ExampleEnd)
		totals := column(s.Get("/api/orders?filter[q][order_subscription_id_not_null]=true&sort=total_amount_cents").Data, "total_amount_cents")
		equal(t, "target orders", totals, words("2980 2980 2980 2980 3990 3999"))
	})
}

func TestTwentySimultaneousRequestsMakeOneSetOfSubscriptions(t *testing.T) {
	onBothStores(t, fixtures.ExampleStart, func(t *testing.T, s *shop) {
		created := s.listen("order_subscriptions.create")
		order := s.Update(s.cart(fixtures.ExampleLines...), fields{"_place": true})
		together(20, func(int) { refused(t, s.patch(order, fields{"_create_subscriptions": true}), http.StatusOK) })
		s.advanceTo(fixtures.ExampleStart)
		equal(t, "subscriptions", s.count("/api/order_subscriptions"), 2)
		equal(t, "items", s.count("/api/order_subscription_items"), 3)
		equal(t, "the order's events", s.history(order), words("create place authorize create_subscriptions"))
		equal(t, "events", s.count("/api/events?filter[q][name_eq]=order_subscriptions.create"), 2)
		equal(t, "webhooks", len(created.All()), 2)
	})
}

func TestMonthlyFromTheThirtyFirst(t *testing.T) {
	onBothStores(t, "2027-01-31T09:00:00Z", func(_ *testing.T, s *shop) {
		sub := s.subscribe(item("COFFEE", 1, 1500, "monthly"))
		s.advanceTo("2027-04-30T09:00:00Z")
		s.wantOrdersOn(sub, "2027-02-28", "2027-03-31", "2027-04-30")
	})
}

func TestAnOutagePlacesOneOrderAndRecordsTheRest(t *testing.T) {
	onBothStores(t, "2027-02-22T09:00:00Z", func(t *testing.T, s *shop) {
		s.addRival()
		weekly, hourly := s.subscribe(item("MILK", 1, 300, "weekly")), s.subscribe(item("CPU", 1, 5, "hourly"))
		s.Update(hourly, fields{"expires_at": "2027-02-25T09:00:00Z"})
		s.jumpTo("2027-03-24T12:00:00Z")

		s.wantOrdersOn(weekly, "2027-03-24")
		runs := s.of(weekly, "recurring_order_copies")
		equal(t, "cycles", days(runs, "scheduled_at"), words("2027-03-01 2027-03-08 2027-03-15 2027-03-22"))
		equal(t, "outcomes", column(runs, "status"), words("aborted aborted aborted completed"))
		mentions(t, runs[0].Text("errors_log"), "missed")
		has(t, s.fresh(weekly), "next_run_at=2027-03-29T09:00:00.000Z occurrencies=1 errors_count=0")

		s.wantOrdersOn(hourly)
		equal(t, "cycles missed before the expiry", len(s.of(hourly, "recurring_order_copies")), 71)
		has(t, s.fresh(hourly), "status=cancelled status_reason=expired next_run_at=")
	})
}

func TestRenewalsAndPastOrdersKeepTheirOwnCopies(t *testing.T) {
	onBothStores(t, "2027-01-01T09:00:00Z", func(t *testing.T, s *shop) {
		source := s.cart(item("COFFEE", 2, 1500, "monthly"))
		home := s.Create("addresses", fixtures.Address(fields{"city": "Berkeley", "customer": s.One(source.Path() + "/customer")}))
		s.Update(source, fields{"shipping_address": home, "_place": true, "_create_subscriptions": true})
		sub := s.of(source, "order_subscriptions")[0]
		city := func(r *resource) string { return s.One(r.Path() + "/shipping_address").Text("city") }

		s.Update(home, fields{"city": "Fresno"})
		equal(t, "the source order's city", city(source), "Berkeley")
		refused(t, s.patch(s.of(source, "line_items")[0], fields{"quantity": 9}), 422, "can no longer be edited")
		s.Update(s.One(source.Path()+"/shipping_address"), fields{"city": "Corrected"})
		s.Update(source, fields{"_cancel": true})
		s.Update(s.One("/api/prices"), fields{"amount_cents": 9900})
		s.Update(s.One("/api/skus"), fields{"name": "Renamed"})
		s.advanceTo("2027-02-01T09:00:00Z")

		s.Update(s.One(sub.Path()+"/shipping_address"), fields{"city": "Davis"})
		s.Update(s.of(sub, "order_subscription_items")[0], fields{"quantity": 3})
		s.advanceTo("2027-03-01T09:00:00Z")
		orders := s.of(sub, "orders")
		equal(t, "totals", column(orders, "total_amount_cents"), words("3000 4500"))
		equal(t, "cities", []string{city(orders[0]), city(orders[1])}, words("Berkeley Davis"))
		equal(t, "the line's name", s.of(orders[0], "line_items")[0].Text("name"), "Some COFFEE")
		has(t, s.One(sub.Path()+"/billing_address"), "city=Oakland")
	})
}

func TestOneSubscriptionOutOfStockHoldsUpNoOther(t *testing.T) {
	onBothStores(t, "2027-01-01T09:00:00Z", func(t *testing.T, s *shop) {
		var subs []*resource
		for _, code := range words("TEA RARE TEA TEA TEA") {
			subs = append(subs, s.subscribe(item("MUG", 1, 100, "monthly"), item(code, 1, 900, "monthly")))
		}
		mugs, rare, failures := s.stock("MUG", 10), s.stock("RARE", 0), s.listen("order_subscriptions.last_run_failed")
		s.advanceTo("2027-02-01T09:00:00Z")

		equal(t, "orders", s.count("/api/orders?filter[q][order_subscription_id_present]=true"), 4)
		failed := s.Get("/api/recurring_order_copies?filter[q][status_eq]=failed").Data
		equal(t, "failed runs", len(failed), 1)
		mentions(t, failed[0].Text("errors_log"), "RARE is out of stock")
		has(t, s.fresh(subs[1]), "status=inactive status_reason=unfulfillable errors_count=1 succeeded_on_last_run=false occurrencies=0")
		equal(t, "webhooks", len(failures.All()), 1)
		has(t, s.fresh(mugs), "quantity=6")

		s.Update(rare, fields{"quantity": 1})
		has(t, s.Update(subs[1], fields{"_activate": true}), "status=active status_reason= next_run_at=2027-03-01T09:00:00.000Z")
		s.Update(mugs, fields{"quantity": 3})
		s.advanceTo("2027-03-01T09:00:00Z")
		equal(t, "statuses when the mugs run out", column(s.Get("/api/order_subscriptions").Data, "status"), words("active active active inactive inactive"))
		has(t, s.fresh(mugs), "quantity=0")
	})
}

func TestTheClockAlsoRunsByItself(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.flags = append(site.flags, "--allow-private-urls")
		site.start()
		s := &shop{site: site, user: site.admin(), t: t}
		s.Market = s.OpenMarket("us", "USD")
		refused(t, s.get("/api/clock"), 404, "--test-mode")
		renewed := s.listen("order_subscriptions.last_run_succeeded")
		sub := s.subscribe(item("COFFEE", 1, 1500, "monthly"))
		equal(t, "mode", sub.Meta["mode"], any("live"))

		s.Update(sub, fields{"next_run_at": soon()})
		eventually(t, "the renewal's webhook arrives", func() bool { return len(renewed.All()) == 1 })
		equal(t, "orders", len(s.of(sub, "orders")), 1)
	})
}

func TestTheTestClock(t *testing.T) {
	onBothStores(t, "2027-01-01T09:00:00+02:00", func(t *testing.T, s *shop) {
		set := func(u *user, f fields) *fixtures.Reply {
			return u.do(http.MethodPatch, "/api/clock", fixtures.Body("clocks", "clock", f))
		}
		has(t, s.One("/api/clock"), "now=2027-01-01T07:00:00.000Z")
		has(t, set(s.user, fields{"now": "2020-05-05"}).Data[0], "now=2020-05-05T00:00:00.000Z")
		refused(t, set(s.user, fields{}), 422, "/data/attributes/now")
		refused(t, set(s.user, fields{"now": "soon"}), 422, "such as 2027-01-31")
		refused(t, set(s.guest(), fields{"now": "2030-01-01"}), 401)

		sub := s.subscribe(item("COFFEE", 1, 1500, "daily"))
		s.Update(sub, fields{"renewal_alert_period": 3})
		refused(t, set(s.user, fields{"now": "2020-05-04"}), 422, "cannot go back")
		s.advanceTo("2020-05-07T01:00:00Z")
		events := slices.DeleteFunc(s.of(sub, "events"), func(e *resource) bool { return e.Text("actor") != "system" })
		equal(t, "each thing happens at its own time", column(events, "created_at"), words(
			"2020-05-05T21:00:00.000Z 2020-05-06T00:00:00.000Z 2020-05-06T21:00:00.000Z 2020-05-07T00:00:00.000Z"))

		s.stop()
		s.restart()
		has(t, s.One("/api/clock"), "now=2020-05-07T01:00:00.000Z")
		has(t, s.fresh(sub), "occurrencies=2")
	})
}

func TestAChangeOfFrequencyKeepsTheMonthEnd(t *testing.T) {
	onBothStores(t, "2027-01-31T09:00:00Z", func(_ *testing.T, s *shop) {
		sub := s.subscribe(coffee)
		for _, frequency := range []string{"1 month", "weekly", "monthly"} {
			s.Update(sub, fields{"frequency": frequency})
		}
		s.advanceTo("2027-05-01")
		s.wantOrdersOn(sub, "2027-02-28", "2027-03-31", "2027-04-30")
	})
}
