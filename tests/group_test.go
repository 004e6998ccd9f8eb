package tests

import (
	"testing"
)

func TestSubscriptionsOfOneDayShareAnOrder(t *testing.T) {
	onBothStores(t, "2027-01-01T08:00:00Z", func(t *testing.T, s *shop) {
		s.addRival()
		g := s.takeCards()
		s.Update(s.Model, fields{"group_same_day": true})
		s.Update(s.Market.Market, fields{"default_shipping_method": s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 500})})
		first := s.subscribe(coffee)
		s.advanceTo("2027-01-01T20:00:00Z")
		second, short, elsewhere := s.subscribe(tea), s.subscribe(item("MUG", 1, 900, "monthly")), s.subscribe(tea)
		s.Update(s.One(elsewhere.Path()+"/shipping_address"), fields{"line_1": "2 Hill Road"})
		s.stock("MUG", 0)
		teas := s.stock("TEA", 100)

		s.advanceTo("2027-02-02")
		shared := s.of(second, "orders")[0]
		equal(t, "the first one's order", s.of(first, "orders")[0].ID, shared.ID)
		equal(t, "included", s.Get(second.Path() + "?include=orders").Included[0].ID, shared.ID)
		has(t, shared, "total_amount_cents=2700 shipping_amount_cents=500 created_at=2027-02-01T08:00:00.000Z")
		equal(t, "charges", g.moved()[4:], words("authorize:card-a:2700 authorize:card-a:1200"))
		has(t, s.fresh(second), "occurrencies=1 next_run_at=2027-03-01T20:00:00.000Z")
		has(t, s.fresh(short), "status=inactive status_reason=unfulfillable")

		// One that leaves an unpaid order takes its lines with it.
		s.Update(elsewhere, fields{"_cancel": true})
		g.decline("card-a", "insufficient_funds")
		s.advanceTo("2027-03-03")
		equal(t, "one retry for both", len(g.seen()), 8)
		has(t, s.fresh(second), "past_due=true errors_count=2")
		s.Update(first, fields{"_cancel": true})
		has(t, s.of(second, "orders")[1], "status=pending total_amount_cents=1200")
		s.Update(second, fields{"customer_payment_source": s.card(second, "card-b")})
		equal(t, "charges", g.moved()[6:], words("authorize:card-b:1200"))
		has(t, s.fresh(second), "past_due=false occurrencies=2")
		has(t, s.fresh(teas), "quantity=97")
		s.verified()
	})
}

func TestOnlyEqualKeysShareAnOrder(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		s.Update(s.Model, fields{"group_same_day": true})
		keyed := func(l line, key any) *resource { return s.Update(s.subscribe(l), fields{"group_key": key}) }
		all := []*resource{keyed(coffee, "office"), keyed(tea, "office"), keyed(tea, "home"), keyed(coffee, nil)}
		refused(t, ada.patch(all[2], fields{"group_key": "office"}), 401)
		totals := words("2200 2200 700 1500")
		for i, sub := range all {
			has(t, s.One(sub.Path()+"/upcoming_runs"), "total_amount_cents="+totals[i])
		}
		s.advanceTo("2027-02-02")
		for i, sub := range all {
			has(t, s.of(sub, "orders")[0], "total_amount_cents="+totals[i])
		}
		mentions(t, s.succeed("export", "order_subscriptions"), ",home")
	})
}
