package tests

import (
	"fmt"
	"testing"
)

const membersTerms = `{"success":true,"data":{"description":"Club beans","next_run_at":"2027-01-20T08:00:00Z","metadata":{"tier":"club"},
	"line_items":[{"sku_code":"BEANS","unit_amount_cents":850}]}}`

func TestAHookSetsTheTermsOfANewSubscription(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		h := s.hookUp("before_subscribe_url")
		h.says(membersTerms)
		offline := s.subscribe(beans, tea)
		draft := h.last()
		has(t, draft.Data[0], "frequency=monthly next_run_at=2027-02-01T00:00:00.000Z subtotal_amount_cents=1700")
		equal(t, "its items", column(draft.Related(draft.Data[0], "order_subscription_items"), "sku_code"), words("BEANS TEA"))
		has(t, draft.Related(draft.Data[0], "source_order")[0], "total_amount_cents=1700")

		g := s.takeCards()
		byCard := s.subscribe(beans, tea)
		equal(t, "calls", h.calls(), 2)
		for _, sub := range []*resource{offline, byCard} {
			has(t, sub, "status=active next_run_at=2027-01-20T08:00:00.000Z subtotal_amount_cents=1550 paid_through_at=2027-02-01T00:00:00.000Z")
			equal(t, "description and metadata", fmt.Sprint(sub.Text("description"), sub.Attributes["metadata"]), "Club beansmap[tier:club]")
		}
		s.advanceTo("2027-02-21")
		s.wantOrdersOn(byCard, "2027-01-20", "2027-02-20")
		equal(t, "charges", g.moved(), words("authorize:card-a:1700 authorize:card-a:1550 authorize:card-a:1550"))

		h.says(`{"data":{"description":"By the API","starts_at":"2027-04-01"}}`)
		terms := fields{"frequency": "weekly", "market": s.Market.Market, "customer": s.One("/api/customers")}
		has(t, s.Create("order_subscriptions", terms), "next_run_at=2027-04-01T00:00:00.000Z")
		h.answers(502, "")
		refused(t, s.post("order_subscriptions", terms), 503, "before_subscribe_url", "502")
		s.verified()
	})
}

func TestAHookRefusesASubscriptionBeforeAnyCharge(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, h := s.takeCards(), s.hookUp("before_subscribe_url")
		h.says(`{"success":false,"error":"Only members can subscribe"}`)
		cart := s.cart(beans)
		refused(t, s.patch(cart, placeAndSubscribe), 422, "Only members can subscribe")
		refused(t, s.post("payment_sessions", fields{"order": cart, "_create_subscriptions": true, "return_url": "https://shop.example/back"}), 422, "Only members can subscribe")
		has(t, s.fresh(cart), "status=pending")
		equal(t, "charges", g.moved(), nil)
	})
}

func TestAnOrderWaitsForItsSubscriptionsWhileTheHookIsDown(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		g, h := s.takeCards(), s.hookUp("before_subscribe_url")
		h.answers(500, "")
		waiting, cancelled := s.Update(s.cart(beans), placeAndSubscribe), s.Update(s.cart(beans), placeAndSubscribe)
		has(t, waiting, "status=placed subscription_created_at=")
		equal(t, "why", waiting.Text("hook_error"), "it answered 500 Internal Server Error")
		office.want(s, "shop: A hook of Refills needs your attention")
		has(t, s.Update(cancelled, fields{"_cancel": true}), "hook_error=")

		h.says(membersTerms)
		s.advanceTo("2027-01-01T00:01:00Z")
		equal(t, "subscriptions", s.count("/api/order_subscriptions"), 1)
		has(t, s.fresh(waiting), "hook_error= subscription_created_at=2027-01-01T00:00:15.000Z")
		has(t, s.of(waiting, "order_subscriptions")[0], "status=active subtotal_amount_cents=850")
		office.take(s)

		h.says("{}")
		turnedDown := s.Update(s.cart(beans), placeAndSubscribe)
		h.says(`{"success":false,"message":"No more members"}`)
		s.advanceTo("2027-01-01T01:00:00Z")
		mentions(t, office.want(s, "shop: Order "+turnedDown.Text("number")+" has started no subscription")[0].text, "No more members")

		h.answers(500, "")
		s.Update(s.Model, fields{"before_run_failure": "proceed"})
		has(t, s.subscribe(beans), "status=active subtotal_amount_cents=1000")
		s.advanceTo("2027-01-21")
		equal(t, "the first renewal", g.moved()[len(g.moved())-1], "authorize:card-a:850")
		s.verified()
	})
}
