package random

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"rondo/fixtures"
)

// giftShop is a market of its own, where the merchant puts a weekly gift in some carts, and their customer tries to keep it for nothing.
type giftShop struct {
	*game
	fixtures.Market
	shopper *fixtures.Builder
	offers  map[string]*resource
}

const (
	present    = "PRESENT"
	beans      = "BEANS" // Without a plan.
	giftsEmail = "gifts@example.com"
)

// giftPlans are weekly. Only the first is paid for in every order.
var (
	giftPlans = []string{"STEADY", "SHORT", "FREE", "TRIAL", "FADING"}
	paces     = []string{"daily", weekly, "monthly"}
)

// giveAway holds that a gift which came with something never comes without a paid line, and that one which was alone comes no more than weekly.
func (g *game) giveAway() {
	s, start := g.openGiftShop(), g.now
	alone := []bool{false, false, true, true}
	var carts []*resource
	for i, edits := range []int{7, 7, 7, 0} {
		carts = append(carts, s.buy(alone[i], edits))
	}
	g.setClock(start.Add(22 * day))
	for i, cart := range carts {
		for n, at := range s.freeOrders(cart) {
			if !alone[i] || at.Before(start.Add(time.Duration(n+1)*7*day)) {
				g.t.Fatalf("the gift of cart %d, which was alone: %t, came for nothing at %s", i, alone[i], stamp(at))
			}
			g.seen[aLoneGift]++
		}
	}
	g.run("verify")
}

func (g *game) openGiftShop() *giftShop {
	m := g.merchant
	s := &giftShop{game: g, Market: m.OpenMarket("gifts", "USD"), offers: map[string]*resource{}}
	m.Update(s.Model, fields{"frequencies": paces})
	for _, code := range slices.Concat(giftPlans, []string{present, beans}) {
		m.Sell(s.Market, fixtures.Line{Code: code, Name: code, Cents: 900})
	}
	for _, code := range giftPlans {
		terms := map[string]fields{
			"STEADY": {}, "SHORT": {"length": 2}, "FREE": {"unit_amount_cents": 0}, "TRIAL": {"first_run_after": "3 days"}, "FADING": {"length": 2, "next_plan": s.offers["FREE"]},
		}[code]
		terms["sku_code"], terms["market"], terms["frequency"] = code, s.Market.Market, weekly
		s.offers[code] = m.Create("subscription_plans", terms)
	}
	s.shopper = g.newShopper("gifts", giftsEmail)
	return s
}

// newShopper makes a customer, and signs them in to a market.
func (g *game) newShopper(market, address string) *fixtures.Builder {
	m := g.merchant
	m.Create("customers", fields{"email": address, "password": password})
	return g.signIn(&fixtures.Client{URL: m.Client.URL, HTTP: http.DefaultClient}, fields{
		"grant_type": "password", "client_id": m.Create("applications", fields{"name": market, "kind": "sales_channel"}).Text("client_id"),
		"scope": "market:code:" + market, "username": address, "password": password,
	})
}

// buy has the shopper edit a cart with a gift at will, place it, edit the subscription of the gift, and at last remove all else from it.
func (s *giftShop) buy(alone bool, edits int) *resource {
	cart := s.shopper.Cart(s.Market, giftsEmail)
	if !alone {
		s.shopper.Create("line_items", fields{"order": cart, "sku_code": beans, "quantity": 1, "frequency": weekly})
	}
	s.merchant.Create("line_items", fields{"order": cart, "sku_code": present, "quantity": 1, "frequency": weekly, "unit_amount_cents": 0})
	s.addAndRemove("line_items", fields{"order": cart, "frequency": weekly})
	for range edits {
		s.editOne(cart, "line_items", "order", fields{"frequency": s.pick(paces...)})
	}
	s.shopper.Update(cart, fields{"_place": true, "_create_subscriptions": true})

	subscription := s.merchant.One(s.merchant.One("/api/order_subscription_items?sort=-id&filter[q][sku_code_eq]="+present).Path() + "/order_subscription")
	s.addAndRemove("order_subscription_items", fields{"order_subscription": subscription})
	if len(s.shopper.Get(subscription.Path()+"/order_subscription_items").Data) == 1 {
		s.shopper.Update(subscription, fields{"frequency": "monthly"})
		s.shopper.Update(subscription, fields{"frequency": weekly})
	}
	for range edits {
		s.editOne(subscription, "order_subscription_items", "order_subscription", fields{"runs_remaining": s.count(1, 2)})
		s.oneOf(
			func() {},
			func() { s.try(http.MethodPatch, subscription, fields{"frequency": s.pick(paces...)}) },
			func() {
				s.try(http.MethodPatch, subscription, fields{"next_run_at": stamp(s.now.Add(s.hours(1, 200)))})
			},
			func() { s.try(http.MethodPatch, subscription, fields{"_run_now": true}) },
		)
	}
	for _, item := range s.besideTheGift(subscription, "order_subscription_items") {
		s.try(http.MethodDelete, item, nil)
	}
	return cart
}

func (s *giftShop) besideTheGift(whole *resource, typ string) []*resource {
	return slices.DeleteFunc(s.shopper.Get(whole.Path()+"/"+typ).Data, func(part *resource) bool { return part.Text("sku_code") == present })
}

// addAndRemove is never refused, as it leaves things as they were.
func (s *giftShop) addAndRemove(typ string, in fields) {
	in["sku_code"], in["quantity"] = beans, 1
	s.shopper.Call(http.MethodDelete, s.shopper.Create(typ, in).Path(), nil)
}

// editOne adds a line or an item to its whole, or changes or removes one that is not the gift.
func (s *giftShop) editOne(whole *resource, typ, relationship string, edit fields) {
	parts, offer := s.besideTheGift(whole, typ), s.offers[s.pick(giftPlans...)]
	if len(parts) == 0 || s.count(0, 3) == 0 {
		s.try(http.MethodPost, &resource{Identifier: fixtures.Identifier{Type: typ}}, fields{relationship: whole, "subscription_plan": offer, "quantity": 1})
		return
	}
	part := parts[s.count(0, int64(len(parts)-1))]
	s.oneOf(
		func() { s.try(http.MethodDelete, part, nil) },
		func() { s.try(http.MethodPatch, part, fields{"subscription_plan": offer}) },
		func() { s.try(http.MethodPatch, part, edit) },
	)
}

func (s *giftShop) try(method string, on *resource, edit fields) {
	path, body := strings.TrimSuffix(on.Path(), "/"), any(fixtures.Body(on.Type, on.ID, edit))
	if method == http.MethodDelete {
		body = nil
	}
	reply, err := s.shopper.Client.Do(s.t.Context(), method, path, body)
	s.must(err)
	s.t.Logf("beside a gift: %s %s %s %v: %d %v", method, on.Type, on.Text("sku_code"), plain(edit), reply.Status, reply.Errors)
	if reply.Status >= http.StatusInternalServerError {
		s.t.Fatalf("that is no refusal")
	}
	if why := fmt.Sprint(reply.Errors); strings.Contains(why, "is a gift") || strings.Contains(why, "the shop has given") {
		s.seen[aGuardedGift]++
	}
}

// freeOrders returns when the subscriptions of a cart have sent the gift and charged for nothing.
func (s *giftShop) freeOrders(cart *resource) (times []time.Time) {
	for _, subscription := range s.merchant.Get(cart.Path() + "/order_subscriptions").Data {
		free := "/orders?page[size]=100&sort=created_at&filter[q][subtotal_amount_cents_eq]=0&filter[q][line_items_sku_code_eq]=" + present
		for _, o := range s.merchant.Get(subscription.Path() + free).Data {
			times = append(times, instant(o, "created_at"))
		}
	}
	return times
}
