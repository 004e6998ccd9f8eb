package tests

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"

	"rondo/fixtures"
)

// tale is a short story about one subscriber.
type tale struct {
	name string
	play func(*testing.T, *subscriber)
}

// subscriber is a customer with a market, a subscription model and a card gateway of their own.
// The methods of shop act as the merchant, and me as the customer.
type subscriber struct {
	*shop
	me     *user
	record *resource
	bank   *gateway
	wait   func(until string) bool
}

// tell plays tales in one shop on each store, and then verifies it. All start on 1 June 2027, a Tuesday in a month
// of 30 days. They share the clock, so they take turns: it moves to the earliest time that any of them waits for.
func tell(t *testing.T, tales ...tale) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.quickServer = true // The tales take turns, so the race detector would find little.
		s := openShop(site, "2027-06-01")
		waiting := map[string][]func() (string, bool){}
		goOn := func(resume func() (string, bool)) {
			if until, waits := resume(); waits {
				waiting[until] = append(waiting[until], resume)
			}
		}
		storefront := s.channel()
		for i, tale := range tales {
			c := s.newSubscriber(fmt.Sprint("m", i), storefront)
			resume, stop := iter.Pull(func(wait func(string) bool) {
				t.Run(tale.name, func(t *testing.T) {
					c.t, c.user, c.me, c.wait = t, newUser(t, c.Client), newUser(t, c.me.Client), wait
					tale.play(t, c)
				})
			})
			defer stop()
			goOn(resume)
		}
		for len(waiting) > 0 {
			now := slices.Min(slices.Collect(maps.Keys(waiting)))
			due := waiting[now]
			delete(waiting, now)
			s.advanceTo(now)
			for _, resume := range due {
				goOn(resume)
			}
		}
		s.verified()
	})
}

// newSubscriber starts a gateway that lasts as long as the shop, as a subscription goes on renewing after its tale.
func (s *shop) newSubscriber(market string, storefront *resource) *subscriber {
	c := &subscriber{shop: &shop{site: s.site, t: s.t, user: s.user, Market: s.OpenMarket(market, "USD")}}
	c.bank = c.takeCards()
	c.record = s.Create("customers", fields{"email": market + "@example.com", "password": "correct horse"})
	c.me = s.signIn(fields{
		"grant_type": "password", "client_id": storefront.Text("client_id"), "scope": "market:code:" + market,
		"username": c.record.Text("email"), "password": "correct horse",
	})
	return c
}

// until lets time pass.
func (c *subscriber) until(now string) {
	if !c.wait(now) {
		c.t.Fatalf("the shop stopped before %s", now)
	}
}

func (c *subscriber) terms(f fields) { c.Update(c.Model, f) }

// goods prices a SKU in the subscriber's market. SKUs are shared between tales, so one code must always ship, or never.
func (c *subscriber) goods(code string, cents int64) *resource {
	sku := c.One("/api/skus?filter[q][code_eq]=" + code)
	if sku.ID == "" {
		sku = c.Create("skus", fields{"code": code, "name": "Some " + code})
	}
	c.Create("prices", fields{"sku": sku, "price_list": c.PriceList, "amount_cents": cents})
	return sku
}

// download is goods for a SKU that does not ship.
func (c *subscriber) download(code string, cents int64) {
	c.Update(c.goods(code, cents), fields{"do_not_ship": true})
}

// delivery makes a shipping method for some countries, or with none for all.
func (c *subscriber) delivery(cents int64, countries ...string) *resource {
	return c.Create("shipping_methods", fields{"name": fmt.Sprint("Post at ", cents), "market": c.Market.Market, "price_amount_cents": cents, "country_codes": countries})
}

// taxes has the market add tax on top of its prices.
func (c *subscriber) taxes(rates fields) {
	c.Update(c.PriceList, fields{"tax_included": false})
	c.Update(c.Market.Market, fields{"tax_rates": rates})
}

// basket returns the customer's own cart, ready to place.
func (c *subscriber) basket(lines ...line) *resource {
	return c.me.Cart(c.Market, c.record.Text("email"), lines...)
}

// checkOut places a cart, and returns its first subscription with that one's first item.
func (c *subscriber) checkOut(cart *resource) (sub, first *resource) {
	sub = c.of(c.me.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
	return sub, c.itemOf(sub)
}

// buy subscribes to some units a month.
func (c *subscriber) buy(code string, quantity int64) (sub, first *resource) {
	return c.checkOut(c.basket(planned(code, quantity)))
}

// buyWith is buy with some fields set on the cart.
func (c *subscriber) buyWith(f fields, code string, quantity int64) (sub, first *resource) {
	return c.checkOut(c.me.Update(c.basket(planned(code, quantity)), f))
}

func (c *subscriber) uses(metered *resource, quantity int64) {
	c.Create("usage_records", fields{"order_subscription_item": metered, "quantity": quantity})
}

func (c *subscriber) cardFails() { c.bank.decline("card-a", "insufficient_funds") }
func (c *subscriber) cardWorks() { c.bank.decline("", "") }

// clear has the customer empty some to-one relationships.
func (c *subscriber) clear(r *resource, names ...string) *fixtures.Reply {
	emptied := fields{}
	for _, name := range names {
		emptied[name] = fields{"data": nil}
	}
	return c.me.do(http.MethodPatch, r.Path(), fields{"data": fields{"type": r.Type, "id": r.ID, "relationships": emptied}})
}

func (s *shop) lastOrder(sub *resource) *resource {
	s.t.Helper()
	orders := s.of(sub, "orders")
	if len(orders) == 0 {
		s.t.Fatal("the subscription has made no order")
	}
	return orders[len(orders)-1]
}

func (s *shop) refund(order *resource) {
	s.Update(s.Update(order, fields{"_approve_and_capture": true}), fields{"_refund": true})
}

// wantCharged checks what the gateway has taken, in order. What it gave back is negative.
func (c *subscriber) wantCharged(amounts string) {
	c.t.Helper()
	var got []string
	for _, entry := range c.bank.moved() {
		switch parts := strings.Split(entry, ":"); parts[0] {
		case "authorize":
			got = append(got, parts[2])
		case "void", "refund":
			got = append(got, "-"+parts[2])
		}
	}
	equal(c.t, "what the gateway took", got, words(amounts))
}

// wantLines checks an order's lines, written as "TEA*2=1400".
func (s *shop) wantLines(order *resource, lines string) {
	s.t.Helper()
	var got []string
	for _, l := range s.of(order, "line_items") {
		got = append(got, l.Text("sku_code")+"*"+l.Text("quantity")+"="+l.Text("total_amount_cents"))
	}
	equal(s.t, "the lines", got, words(lines))
}

// wantCredit checks a subscription's credit, and its movements, written as "granted:500 used:-200".
func (s *shop) wantCredit(sub *resource, balance int64, movements string) {
	s.t.Helper()
	var got []string
	for _, m := range s.of(sub, "credit_movements") {
		got = append(got, m.Text("reason")+":"+m.Text("amount_cents"))
	}
	equal(s.t, "the movements of credit", got, words(movements))
	has(s.t, s.fresh(sub), fmt.Sprint("credit_amount_cents=", balance))
}

// wantMemberOf checks the customer's active memberships, written as "gold:2027-07-01 life:always".
func (c *subscriber) wantMemberOf(groups string) {
	c.t.Helper()
	active := c.me.Get("/api/memberships?filter[q][status_eq]=active").Data
	got := days(active, "expires_at")
	for i, m := range active {
		got[i] = m.Text("group") + ":" + cmp.Or(got[i], "always")
	}
	equal(c.t, "the memberships", got, words(groups))
}
