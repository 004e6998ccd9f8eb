package tests

import (
	"html"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// inPortal signs Ada in.
func (s *shop) inPortal() *visitor {
	v, link := newVisitor(s.t), s.portalLink()
	v.send(link, v.get(link).form(s.t, "Continue"))
	return v
}

func (s *shop) portalPath(sub *resource, page string) string {
	return s.url + "/portal/subscriptions/" + sub.ID + page
}

func TestAnUpgradeInThePortalChargesNoMoreThanItShowed(t *testing.T) {
	onBothStores(t, "2027-04-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		s.service("BASIC", fields{"unit_amount_cents": 1000})
		gold := s.service("GOLD", fields{"unit_amount_cents": 3000})
		unlisted := s.service("STAFF", fields{"unit_amount_cents": 1, "show_in_portal": false})
		for _, sku := range s.Get("/api/skus").Data {
			s.Update(sku, fields{"swap_group": "Tiers"})
		}
		sub := s.subscribe(planned("BASIC", 1))
		s.advanceTo("2027-04-16")
		ada, item := s.inPortal(), s.portalPath(sub, "/items/"+s.itemOf(sub).ID)
		ada.get(item).wantNoText(t, "STAFF")
		equal(t, "where a plan that is not offered leads", ada.get(item+"/review?choice="+unlisted.ID).url, item)

		review := item + "/review?choice=" + gold.ID
		page := ada.get(review)
		page.wantText(t, 200, "From your next order Nothing is charged today", "Or have it now You pay $10.00 today. Your next order is then $30.00, on 1 May 2027")
		cheaper := page.form(t, "Pay and change")
		cheaper.Set("was.today", "999")
		ada.send(review, cheaper).wantText(t, 422, "The amount has changed")
		s.Update(gold, fields{"unit_amount_cents": 4000})
		ada.send(review, page.form(t, "Confirm")).wantText(t, 422, "nothing was done", "Total $40.00")

		g.decline("card-a", "insufficient_funds")
		equal(t, "status of a declined upgrade", ada.send(review, ada.get(review).form(t, "Pay and change")).status, 422)
		has(t, s.itemOf(sub), "sku_code=BASIC")
		g.decline("", "")
		pay := ada.get(review).form(t, "Pay and change")
		together(2, func(int) { ada.send(review, pay) })
		has(t, s.itemOf(sub), "sku_code=GOLD")
		equal(t, "charges", g.moved(), words("authorize:card-a:1000 authorize:card-a:1500"))
		ada.send(s.url+"/portal", nil, "Accept-Language", "de").wantText(t, 200, "Some GOLD, anteilig für den restlichen Zeitraum")
		s.verified()
	})
}

func TestRemovingAMeteredItemShowsWhatIsChargedToday(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 100})
		sub := s.subscribe(coffee, planned("CALLS", 1))
		meter := s.One("/api/order_subscription_items?filter[q][sku_code_eq]=CALLS")
		use := func() { s.Create("usage_records", fields{"order_subscription_item": meter, "quantity": 7}) }
		use()
		ada, remove := s.inPortal(), s.portalPath(sub, "/items/"+meter.ID+"/remove")
		page := ada.get(remove)
		page.wantText(t, 200, "Total $15.00", "You pay $7.00 today")
		use()
		ada.send(remove, page.form(t, "Remove it")).wantText(t, 422, "The amount has changed", "You pay $14.00 today")
		ada.send(remove, ada.get(remove).form(t, "Remove it")).wantText(t, 200, "Removed: Some CALLS")
		s.wantBilled(sub, "1500 1400")

		s.Update(s.Model, fields{"customer_actions": words("cancel")})
		equal(t, "without edit_items", ada.get(s.portalPath(sub, "/items/"+s.itemOf(sub).ID)).url, s.url+"/portal")
	})
}

func TestAPlanThatThePortalDoesNotShowStillRenews(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.service("FEE", fields{"unit_amount_cents": 200, "show_in_portal": false})
		mixed := s.subscribe(coffee, planned("FEE", 1))
		alone := s.subscribe(planned("FEE", 1))
		ada := s.inPortal()
		page := ada.get(s.portalPath(mixed, ""))
		page.wantText(t, 200, "Some COFFEE $15.00 Other items $2.00 Total $17.00")
		page.wantNoText(t, "Some FEE")
		ada.get(s.url+"/portal").wantNoText(t, "No. "+alone.Text("number"))
		fee := s.One(mixed.Path() + "/order_subscription_items?filter[q][sku_code_eq]=FEE")
		for _, address := range []string{s.portalPath(alone, ""), s.portalPath(alone, "/skip"), s.portalPath(alone, "/cancel"), s.portalPath(mixed, "/items/"+fee.ID+"/remove")} {
			equal(t, "where "+address+" leads", ada.get(address).url, s.url+"/portal")
		}
		ada.get(s.portalPath(mixed, "/items/"+s.One(mixed.Path()+"/order_subscription_items?filter[q][sku_code_eq]=COFFEE").ID)).wantNoText(t, "Remove")
		s.advanceTo("2027-02-01")
		s.wantBilled(alone, "200 200")
	})
}

func TestAPlannedEndIsUndoneAndALinkLeadsOnOnlyWithinThePortal(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		token, _ := s.customer("ada@example.com")
		sub := s.subscribe(coffee)
		s.Update(sub, fields{"expires_at": "2028-01-01T00:00:00Z"})
		token.Update(sub, fields{"_cancel_at_period_end": true, "expires_at": "2027-06-01T00:00:00Z"})
		ada := s.inPortal()
		ada.send(s.url+"/portal", ada.get(s.url+"/portal").form(t, "Keep my subscription")).wantText(t, 200, "Your subscription goes on", "It ends on 1 January 2028")
		has(t, s.fresh(sub), "cancel_at= expires_at=2028-01-01T00:00:00.000Z")

		skip := "/portal/subscriptions/" + sub.ID + "/skip"
		for to, want := range map[string]string{skip: skip, "//other.example/portal": "/portal", "/portal/../admin": "/portal"} {
			equal(t, "where "+to+" leads", follow(t, s.portalLink()+"?to="+url.QueryEscape(to)).url, s.url+want)
		}
		has(t, s.fresh(sub), "next_run_at=2027-02-01T00:00:00.000Z")
	})
}

func TestThePortalSaysNothingWithoutAPhrase(t *testing.T) {
	t.Parallel()
	s := openMarkedShop(t, "2027-01-01")
	const typed = `UTC Bean Leaf Ltd Mill Lane Portland OR hello ada example com Ada Lovelace Harbour Street Oakland CA Courier Card Invoice House roast Kenya AA Almond biscuits Stoneware mug Grind
		English Deutsch Fran ais Espa ol` // A language goes by its own name.
	s.Update(s.PaymentMethod, fields{"name": "Invoice"})
	g, sub := s.takeCards(), s.openRoastery()
	s.Update(s.One("/api/customers"), fields{"language_code": markedLanguage})
	link, ada := s.portalLink(), newVisitor(t)
	ada.send(link, ada.get(link).form(t, "Continue"))
	seen, links := map[string]bool{}, regexp.MustCompile(`href="(/portal/[^"]*)"`)
	var visit func(path string)
	visit = func(path string) {
		page := ada.get(s.url + path)
		page.wantMarked(t, typed)
		for _, link := range links.FindAllStringSubmatch(page.body, -1) {
			if next := html.UnescapeString(link[1]); !seen[next] {
				seen[next] = true
				visit(next)
			}
		}
	}
	s.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "MUG", "quantity": 2, "one_off": true})
	visit("/portal/subscriptions/" + sub.ID + "/skip")
	g.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-02-01")
	visit("/portal")
	s.Update(sub, fields{"_cancel": true})
	visit("/portal")
	for _, page := range words("/add/review /frequency/review /remove /payment /again /cancel /profile /orders/") {
		mentions(t, strings.Join(slices.Collect(maps.Keys(seen)), " "), page)
	}
}

func TestADateThatWasOrderedEarlyCanBeChosenAgain(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	ada, _ := s.customer("ada@example.com")
	sub := ada.Update(s.subscribe(coffee), fields{"_run_now": true})
	ada.Update(sub, fields{"_run_now": true})
	ada.Update(sub, fields{"next_run_at": "2027-02-01"})
	s.advanceTo("2027-03-01")
	s.wantBilled(sub, "1500 1500 1500 1500 1500")
	s.verified()
}
