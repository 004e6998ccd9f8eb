package tests

import (
	"testing"

	"rondo/fixtures"
)

var coffee = item("COFFEE", 1, 1500, "monthly")

func TestCreateSubscriptionsSaysWhyItCannot(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ask := fields{"_create_subscriptions": true}
		refused(t, s.patch(s.cart(coffee), ask), 422, "not placed", "/data/attributes/_create_subscriptions")
		refused(t, s.patch(s.Update(s.cart(coffee), fields{"_place": true, "_cancel": true}), ask), 422, "cancelled")
		sub := s.subscribe(coffee)
		s.advanceTo("2027-02-01")
		refused(t, s.patch(s.of(sub, "orders")[0], ask), 422, "target order")

		cart := s.cart(coffee)
		s.Update(s.Market.Market, fields{"subscription_model": nil})
		refused(t, s.patch(cart, placeAndSubscribe), 422, "no subscription model")
		has(t, s.fresh(cart), "status=pending")

		manual := s.Create("order_subscriptions", fields{"source_order": s.Update(cart, fields{"_place": true}), "frequency": "0 9 15 * *"})
		has(t, manual, "status=active next_run_at=2027-02-15T09:00:00.000Z")
		refused(t, s.patch(manual, fields{"_convert": true}), 422, "no subscription model")
		s.Update(s.Market.Market, fields{"subscription_model": s.Model})
		s.Update(manual, fields{"_convert": true})
		equal(t, "model", s.One(manual.Path()+"/subscription_model").ID, s.Model.ID)
	})
}

func TestTheModelDecidesActivationAndCancellation(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.Model, fields{"auto_activate": false, "auto_cancel": true})
		sub := s.subscribe(coffee)
		has(t, sub, "status=draft")
		refused(t, s.patch(sub, fields{"_deactivate": true}), 422, "this one is draft")
		s.advanceTo("2027-02-10")
		has(t, s.Update(sub, fields{"_activate": true}), "status=active next_run_at=2027-03-01T00:00:00.000Z")
		s.wantOrdersOn(sub)

		source := s.Update(s.One(sub.Path()+"/source_order"), fields{"_cancel": true})
		has(t, s.fresh(sub), "status=cancelled status_reason=source_order_cancelled")
		equal(t, "events", s.history(source), words("create place authorize create_subscriptions void cancel cancel_subscriptions"))
	})
}

func TestPausingEditingAndCancelling(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		sub := s.subscribe(coffee)
		has(t, s.Update(sub, fields{"expires_at": "2028-01-01"}), "expires_at=2028-01-01T00:00:00.000Z")
		has(t, s.Update(sub, fields{"reference": "kept"}), "expires_at=2028-01-01T00:00:00.000Z")
		has(t, s.Update(sub, fields{"expires_at": nil}), "expires_at= reference=kept")
		refused(t, s.patch(sub, fields{"expires_at": "2026-01-01"}), 422, "after starts_at")
		refused(t, s.patch(sub, fields{"next_run_at": "2026-01-01"}), 422, "in the future")
		refused(t, s.patch(sub, fields{"renewal_alert_period": 721, "frequency": "often"}), 422, "between 1 and 720", "not a frequency")

		for range 2 {
			has(t, s.Update(sub, fields{"_deactivate": true}), "status=inactive status_reason=paused")
		}
		s.advanceTo("2027-03-15")
		for range 2 {
			has(t, s.Update(sub, fields{"_activate": true}), "status=active next_run_at=2027-04-01T00:00:00.000Z")
		}
		s.Update(sub, fields{"frequency": "2 weeks", "place_target_order": false})
		s.advanceTo("2027-04-15")
		s.wantOrdersOn(sub, "2027-04-01", "2027-04-15")
		unplaced := s.of(sub, "orders")[0]
		has(t, unplaced, "status=pending payment_status=unpaid")
		has(t, s.Update(unplaced, fields{"_place": true}), "status=placed total_amount_cents=1500")

		for _, needed := range words("market customer payment_method subscription_model shipping_address") {
			refused(t, s.delete(s.One(sub.Path()+"/"+needed)), 423, sub.Text("number"))
		}
		only := s.of(sub, "order_subscription_items")[0]
		refused(t, s.delete(only), 423, "last item")

		for range 2 {
			has(t, s.Update(sub, fields{"_cancel": true}), "status=cancelled status_reason=requested next_run_at=")
		}
		refused(t, s.patch(sub, fields{"_activate": true}), 422, "final")
		refused(t, s.patch(only, fields{"quantity": 2}), 422, "final")
		s.advanceTo("2027-06-01")
		equal(t, "orders", len(s.of(sub, "orders")), 2)
		refused(t, s.delete(s.PaymentMethod), 204)

		refused(t, s.delete(sub), 204)
		equal(t, "items left", s.count("/api/order_subscription_items"), 0)
		equal(t, "events", s.history(sub), words("create activate update update update deactivate activate update "+
			"renewal last_run_succeeded renewal last_run_succeeded cancel destroy"))
		first := s.One("/api/events?filter[q][name_eq]=order_subscriptions.update")
		equal(t, "changes", first.Text("changes"), "map[expires_at:[<nil> 2028-01-01T00:00:00.000Z]]")
		mentions(t, first.Text("actor"), "application:")
	})
}

func TestASubscriptionWithoutASourceOrder(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		refused(t, s.post("order_subscriptions", fields{"frequency": "weekly"}), 422, "/data/relationships/market", "/data/relationships/customer")
		sub := s.Create("order_subscriptions", fields{
			"customer": s.Create("customers", fields{"email": "ada@example.com"}), "market": s.Market.Market,
			"shipping_address": s.Create("addresses", fixtures.Address(nil)),
			"frequency":        "weekly", "starts_at": "2027-01-10T08:00:00Z", "expires_at": "2027-01-24T08:00:00Z",
		})
		has(t, sub, "status=draft customer_email=ada@example.com currency_code=USD")
		refused(t, s.patch(sub, fields{"_activate": true}), 422, "no items")
		s.Sell(s.Market, coffee)
		s.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "COFFEE", "quantity": 2})
		s.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "OURS", "unit_amount_cents": 99, "quantity": 1})
		has(t, s.Update(sub, fields{"_activate": true}), "status=pending subtotal_amount_cents=3099")
		has(t, s.Update(sub, fields{"payment_method": s.PaymentMethod}), "status=active next_run_at=2027-01-10T08:00:00.000Z")

		s.advanceTo("2027-02-01")
		s.wantOrdersOn(sub, "2027-01-10", "2027-01-17")
		has(t, s.fresh(sub), "status=cancelled status_reason=expired")
	})
}

func TestARenewalFollowsWhatIsStillOnOffer(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		method := func(name string, cents int) *resource {
			return s.Create("shipping_methods", fields{"name": name, "price_amount_cents": cents, "market": s.Market.Market})
		}
		post, _, _ := method("Post", 300), method("Courier", 900), method("Van", 700)
		s.Update(s.Market.Market, fields{"default_shipping_method": post})
		sub := s.subscribe(coffee)
		s.Update(post, fields{"_disable": true})
		s.advanceTo("2027-02-01")
		has(t, s.of(sub, "orders")[0], "shipping_amount_cents=700")

		refused(t, s.delete(s.One("/api/skus")), 204)
		equal(t, "prices left", s.count("/api/prices"), 0)
		s.Update(s.of(sub, "order_subscription_items")[0], fields{"quantity": 2})
		s.advanceTo("2027-03-01")
		mentions(t, s.of(sub, "recurring_order_copies")[1].Text("errors_log"), "COFFEE is no longer in the catalogue")
	})
}
