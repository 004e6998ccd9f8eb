package tests

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"testing"

	"rondo/fixtures"
)

// plan makes a monthly plan, and its SKU at 5000 if that is new.
func (s *shop) plan(code string, terms fields) *resource {
	if s.count("/api/skus?filter[q][code_eq]="+code) == 0 {
		s.Sell(s.Market, planned(code, 1))
	}
	all := fields{"sku_code": code, "market": s.Market.Market, "frequency": "monthly"}
	maps.Copy(all, terms)
	return s.Create("subscription_plans", all)
}

// service is plan for a SKU that does not ship.
func (s *shop) service(code string, terms fields) *resource {
	plan := s.plan(code, terms)
	s.Update(s.One(plan.Path()+"/sku"), fields{"do_not_ship": true})
	return plan
}

func planned(code string, quantity int64) line { return item(code, quantity, 5000, "monthly") }

func (s *shop) itemOf(sub *resource) *resource { return s.of(sub, "order_subscription_items")[0] }

// billed returns what a subscription's source order and its own orders came to.
func (s *shop) billed(sub *resource) []string {
	return column(append(s.of(sub, "orders"), s.Get(sub.Path()+"/source_order").Data...), "total_amount_with_taxes_cents")
}

func (s *shop) wantBilled(sub *resource, amounts string) {
	s.t.Helper()
	billed := s.billed(sub)
	equal(s.t, "the first order and the later ones", slices.Concat(billed[len(billed)-1:], billed[:len(billed)-1]), words(amounts))
}

var twoTiers = []fields{{"up_to": 10, "unit_amount_cents": 100}, {"up_to": nil, "unit_amount_cents": 80}}

func TestWhatEachPlanBills(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		subs := map[*resource]string{}
		for i, c := range []struct {
			terms    fields
			quantity int64
			want     string
		}{
			{fields{"unit_amount_cents": 3500}, 1, "3500 3500 3500 3500"},
			{fields{"unit_amount_cents": 3500, "initial_adjustment_cents": 1000}, 1, "4500 3500 3500 3500"},
			{fields{"unit_amount_cents": 3500, "initial_adjustment_cents": -1000}, 2, "5000 7000 7000 7000"},
			{fields{"initial_adjustment_cents": -1000}, 1, "4000 5000 5000 5000"},
			{fields{"initial_adjustment_cents": -9000, "first_run_after": "14 days"}, 1, "0 5000 5000 5000"},
			{fields{"pricing_model": "volume", "tiers": twoTiers}, 15, "1200 1200 1200 1200"},
			{fields{"pricing_model": "graduated", "tiers": twoTiers}, 15, "1400 1400 1400 1400"},
			{fields{"pricing_model": "flat", "length": 3}, 4, "5000 5000 5000"},
			{fields{"free_quantity": 2, "length": 1}, 3, "5000"},
		} {
			code := fmt.Sprint("P", i)
			plan := s.plan(code, c.terms)
			sub := s.subscribe(planned(code, c.quantity))
			s.Update(plan, fields{"unit_amount_cents": 1})
			if subs[sub] = c.want; c.terms["first_run_after"] != nil {
				has(t, sub, "status=active next_run_at=2027-01-15T00:00:00.000Z")
			}
		}
		standard := s.plan("BOX", fields{"unit_amount_cents": 3000})
		intro := s.plan("BOX", fields{"unit_amount_cents": 1000, "length": 2, "next_plan": standard})
		box := s.subscribe(planned("BOX", 1))
		subs[box] = "1000 1000 3000 3000"
		s.plan("PASS", fields{"unit_amount_cents": 100, "length": 1, "next_plan": s.plan("PASS", fields{"frequency": "yearly"})})
		subs[s.subscribe(planned("PASS", 1))] = "100 5000"
		equal(t, "the preview", column(s.of(box, "upcoming_runs")[:3], "total_amount_cents"), words("1000 3000 3000"))
		refused(t, s.patch(standard, fields{"length": 1, "next_plan": intro}), 422, "loop")
		for want, terms := range map[string]fields{
			"at least one": {"pricing_model": "volume"}, "null up_to": {"pricing_model": "volume", "tiers": twoTiers[:1]}, "is not a span": {"first_run_after": "soon"},
			"up_to (a whole number)": {"tiers": []fields{{"upto": 1}}}, "regular expression": {"fields": []fields{{"name": "a", "pattern": "("}}}, "membership_group": {"perpetual": true},
		} {
			refused(t, s.patch(standard, terms), 422, want)
		}

		s.advanceTo("2027-04-01")
		for sub, want := range subs {
			s.wantBilled(sub, want)
		}
		s.Update(standard, fields{"unit_amount_cents": 3300})
		s.Update(s.Model, fields{"price_policy": "current"})
		s.Update(box, fields{"_run_now": true})
		s.wantBilled(box, "1000 1000 3000 3000 3300")
		s.verified()
	})
}

func TestWhatAPlanAsksOfACart(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		ada, _ := s.customer("ada@example.com")
		only := s.Create("skus", fields{"code": "CLUB", "name": "Club", "subscription_only": true})
		add := func(cart *resource, f fields) *fixtures.Reply {
			f["order"], f["quantity"] = cart, 1
			return ada.post("line_items", f)
		}
		cart := ada.Cart(s.Market, "ada@example.com")
		refused(t, add(cart, fields{"sku_code": "CLUB"}), 422, "only by subscription")
		locker := s.plan("LOCKER", fields{"unit_amount_cents": 300})
		club := s.plan("CLUB", fields{"unit_amount_cents": 2000, "block_duplicates": true, "fields": []fields{
			{"name": "plate", "label": "Number plate", "required": true, "editable": false, "pattern": "[A-Z]{2}[0-9]+"}, {"name": "note"},
		}})
		s.Call(http.MethodPatch, club.Path(), fields{"data": fields{"type": club.Type, "id": club.ID, "relationships": fields{"add_on_plans": fields{"data": []fixtures.Identifier{locker.Identifier}}}}})
		listed := s.guest().Get(only.Path() + "/subscription_plans?include=add_on_plans")
		equal(t, "a storefront's list", []string{listed.Data[0].ID, listed.Included[0].ID, s.of(club, "add_on_plans")[0].ID}, []string{club.ID, locker.ID, locker.ID})

		refused(t, add(cart, fields{"sku_code": "LOCKER", "frequency": "monthly"}), 201)
		refused(t, ada.patch(cart, placeAndSubscribe), 422, "is an add-on")
		refused(t, add(cart, fields{"sku_code": "CLUB"}), 422, "plate (Number plate) is required")
		refused(t, add(cart, fields{"sku_code": "CLUB", "metadata": fields{"plate": "xAB1"}}), 422, "must match")
		carts := []*resource{cart, ada.Cart(s.Market, "ada@example.com", planned("LOCKER", 1)), ada.Cart(s.Market, "ada@example.com", planned("LOCKER", 1))}
		for _, cart := range carts {
			has(t, add(cart, fields{"sku_code": "CLUB", "metadata": fields{"plate": "AB1"}}).Data[0], "frequency=monthly unit_amount_cents=2000")
		}
		statuses := make([]int, len(carts))
		together(len(carts), func(i int) { statuses[i] = ada.patch(carts[i], placeAndSubscribe).Status })
		equal(t, "three orders at once", slices.Sorted(slices.Values(statuses)), []int{200, 422, 422})
		equal(t, "charges", g.moved(), words("authorize:card-a:2300"))

		sub := ada.One("/api/order_subscriptions")
		member := s.itemOf(sub)
		refused(t, ada.patch(member, fields{"metadata": fields{"plate": "CD2"}}), 422, "only by the shop")
		ada.Update(member, fields{"metadata": fields{"plate": "AB1", "note": "Blue"}})
		refused(t, ada.patch(sub, fields{"frequency": "yearly"}), 422, "none at this frequency")
		s.Sell(s.Market, coffee)
		ada.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "COFFEE", "quantity": 1})
		refused(t, ada.delete(member), 204)
		equal(t, "the add-on ends with it", column(s.of(sub, "order_subscription_items"), "sku_code"), words("COFFEE"))
		refused(t, ada.post("order_subscription_items", fields{"order_subscription": sub, "subscription_plan": locker, "quantity": 1}), 422, "is an add-on")

		s.Create("attachments", fields{"name": "Called about the locker", "attachable": sub})
		equal(t, "notes", len(s.of(sub, "attachments")), 1)
		refused(t, ada.get(sub.Path()+"?include=attachments"), 401)
	})
}

func TestChangingPlan(t *testing.T) {
	onBothStores(t, "2027-04-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		basic, pro := s.service("BASIC", fields{"unit_amount_cents": 3000}), s.service("PRO", fields{"unit_amount_cents": 6000})
		yearly := s.plan("PRO", fields{"unit_amount_cents": 60000, "frequency": "yearly"})
		up, down, later, pair := s.subscribe(planned("BASIC", 1)), s.subscribe(planned("PRO", 1)), s.subscribe(planned("BASIC", 1)), s.subscribe(planned("BASIC", 1), coffee)
		s.advanceTo("2027-04-21")

		g.decline("card-a", "insufficient_funds")
		refused(t, s.patch(s.itemOf(up), fields{"subscription_plan": pro, "_prorate": true}), 422, "insufficient_funds")
		has(t, s.itemOf(up), "sku_code=BASIC total_amount_cents=3000")
		g.decline("", "")
		for range 2 {
			has(t, s.Update(s.itemOf(up), fields{"subscription_plan": pro, "_prorate": true}), "sku_code=PRO total_amount_cents=6000")
		}
		s.Update(s.itemOf(down), fields{"subscription_plan": basic, "_prorate": true})
		has(t, s.fresh(down), "credit_amount_cents=1000")

		// A quantity that was never paid for earns no credit.
		s.Update(s.Update(s.itemOf(later), fields{"quantity": 100}), fields{"quantity": 1, "_prorate": true})
		s.Update(s.itemOf(later), fields{"subscription_plan": yearly})
		has(t, s.fresh(later), "credit_amount_cents=0 frequency=yearly next_run_at=2027-05-01T00:00:00.000Z")
		refused(t, s.patch(s.itemOf(pair), fields{"subscription_plan": yearly}), 422, "other items")

		s.advanceTo("2027-06-01")
		s.wantBilled(up, "3000 1000 1000 6000 6000")
		equal(t, "the declined one", column(s.of(up, "orders"), "status"), words("cancelled placed placed placed"))
		s.wantBilled(down, "6000 2000 3000")
		s.wantBilled(later, "3000 60000")
		has(t, s.Update(up, fields{"frequency": "yearly"}), "subtotal_amount_cents=60000")
		s.verified()
	})
}

func TestACustomerGetsNothingUnpaid(t *testing.T) {
	onBothStores(t, "2027-04-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		s.service("GOLD", fields{"unit_amount_cents": 9000, "membership_group": "gold"})
		basic, life := s.service("BASIC", fields{"unit_amount_cents": 1000}), s.service("LIFE", fields{"membership_group": "life", "perpetual": true})
		gold := s.subscribe(planned("GOLD", 1))
		ada.Update(gold, fields{"next_run_at": "2040-04-01", "_run_now": true})
		has(t, ada.One("/api/memberships"), "expires_at=2027-05-31T00:00:00.000Z")
		refused(t, ada.patch(s.itemOf(gold), fields{"subscription_plan": life, "_prorate": true}), 422, "perpetual")
		ada.Update(s.itemOf(gold), fields{"subscription_plan": basic, "_prorate": true})
		has(t, s.fresh(gold), "credit_amount_cents=16000")
		has(t, ada.One("/api/memberships"), "status=lapsed")

		free := s.Create("subscription_discounts", fields{"percentage": 100})
		given := s.subscribe(planned("BASIC", 10))
		s.delete(free)
		ada.Update(s.itemOf(given), fields{"quantity": 1, "_prorate": true})
		has(t, s.fresh(given), "credit_amount_cents=0")

		s.plan("BOX", fields{"unit_amount_cents": 500, "length": 3, "next_plan": s.plan("BOX", fields{"unit_amount_cents": 3000, "initial_adjustment_cents": -3000})})
		box := s.subscribe(planned("BOX", 1))
		refused(t, ada.patch(s.itemOf(box), fields{"subscription_plan": nil, "sku_code": "BOX"}), 422, "cannot be cleared")
		ada.Create("order_subscription_items", fields{"order_subscription": box, "sku_code": "BOX", "quantity": 1})
		ada.delete(s.itemOf(box))
		gift := s.Create("order_subscription_items", fields{"order_subscription": box, "sku_code": "MUG", "quantity": 1, "unit_amount_cents": 0})
		equal(t, "the same item again", s.of(box, "upcoming_runs")[0].Text("total_amount_cents"), "3000")
		refused(t, ada.patch(gift, fields{"quantity": 2}), 401)
		refused(t, ada.delete(s.itemOf(box)), 401, "only what the shop has given")

		s.service("TRIAL", fields{"unit_amount_cents": 3000, "initial_adjustment_cents": -3000, "first_run_after": "7 days"})
		trial := s.subscribe(planned("TRIAL", 1))
		ada.Update(s.itemOf(trial), fields{"quantity": 2, "_prorate": true})
		s.wantBilled(trial, "0 700")

		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10})
		meter := s.subscribe(planned("CALLS", 1))
		s.Create("usage_records", fields{"order_subscription_item": s.itemOf(meter), "quantity": 1000})
		ada.Update(s.itemOf(meter), fields{"subscription_plan": s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 1, "frequency": "yearly"})})
		s.wantBilled(meter, "0 10000")

		s.Update(s.Model, fields{"customer_actions": []string{}})
		refused(t, ada.post("order_subscriptions", fields{"source_order": s.Update(s.cart(coffee), fields{"_place": true}), "frequency": "monthly", "_run_now": true}), 401)
		s.verified()
	})
}

func TestAFreeFirstOrderSavesAStripeCard(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		f := s.takeStripe()
		s.plan("BOX", fields{"initial_adjustment_cents": -5000})
		order, sub := s.subscribeWith(f, planned("BOX", 1))
		has(t, s.fresh(order), "payment_status=free")
		s.advanceTo("2027-02-01")
		has(t, s.fresh(sub), "status=active occurrencies=1")
		equal(t, "charges", f.intents("amount"), []any{5000})
	})
}
