package tests

import (
	"encoding/base64"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rondo/fixtures"
	"rondo/resources"
	"rondo/resources/schema"
)

// What a caller with a limit has of the kinds that belong to no market. Every other kind must have a record in each market.
var (
	commonKinds = words("skus stock_items tags")
	closedKinds = words("applications staff_members settings webhooks event_callbacks manual_gateways external_gateways stripe_gateways email_texts email_previews")
	// unfilledKinds need Stripe, or last only while a gateway is being called.
	unfilledKinds = words("stripe_payments payment_attempts")
	closedPages   = words("/keys /setup /webhooks /deliveries /settings")
	openSettings  = words("/settings/plans /settings/shipping")
)

func onlyMarkets(markets ...*resource) fields {
	ids := []fixtures.Identifier{}
	for _, m := range markets {
		ids = append(ids, m.Identifier)
	}
	return fields{"markets": fields{"data": ids}}
}

// limit gives an application or a member of staff some markets, or with none the whole shop.
func (u *user) limit(r *resource, markets ...*resource) *fixtures.Reply {
	return u.do(http.MethodPatch, r.Path(), fields{"data": fields{"type": r.Type, "id": r.ID, "relationships": onlyMarkets(markets...)}})
}

func (s *shop) limitedTo(market *resource) (*user, *resource) {
	app := s.Create("applications", fields{"name": "Branch", "kind": "integration"})
	u := s.signIn(fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")})
	equal(s.t, "the status of limiting it", s.limit(app, market).Status, 200)
	return u, app
}

// trade gives a market a record of every kind, as one caller. Its customer's address and all its texts have a word in them.
func (s *shop) trade(u *user, m fixtures.Market, offline *resource, word string) {
	email := word + "@example.com"
	for _, code := range words("COFFEE CALLS") {
		u.Create("prices", fields{"sku_code": code, "price_list": m.PriceList, "amount_cents": 1500})
	}
	u.Create("subscription_plans", fields{"name": word, "market": m.Market, "sku_code": "CALLS", "frequency": "monthly", "unit_amount_cents": 10, "metered": true, "membership_group": word})
	u.Create("subscription_discounts", fields{"code": word, "percentage": 10, "market": m.Market})
	customer := u.Create("customers", fields{"email": email, "first_name": word})
	u.Create("customer_addresses", fields{"customer": customer, "address": u.Create("addresses", fixtures.Address(fields{"city": word}))})
	order := u.Update(u.CartTo(m, email, fields{"last_name": word}, coffee), placeAndSubscribe)
	sub := u.Update(u.of(order, "order_subscriptions")[0], fields{"credit_amount_cents": 100, "_add_tags": "vip"})
	u.Update(order, fields{"_approve_and_capture": true})
	u.Update(order, fields{"_refund": true, "_refund_amount_cents": 100})
	u.Create("disputes", fields{"order": order, "status": "inquiry"})
	u.Update(u.Update(u.Cart(m, email, coffee), fields{"_place": true}), fields{"_cancel": true})
	u.Create("cancellation_offers", fields{"order_subscription": sub, "reason": "Too much"})
	u.Create("payment_sessions", fields{"order_subscription": sub, "return_url": "https://shop.example/" + word})
	u.Create("market_email_texts", fields{"market": m.Market, "name": "paused", "subject": word})
	u.Create("subscription_files", fileOn(sub, word, []byte(word)))
	u.Create("attachments", fields{"attachable": sub, "name": word})
	u.Create("portal_links", fields{"customer": customer})
	u.Create("exports", fields{"resource_type": "orders", "filters": fields{"customer_email_eq": email}})
	u.Create("bulk_operations", fields{"action": "retry", "ids": []string{sub.ID}})
	u.Create("imports", fields{"resource_type": "order_subscriptions", "market_code": m.Market.Text("code"), "inputs": []fields{{
		"reference": word, "customer_email": email, "sku_code": "COFFEE", "quantity": 1, "next_run_at": "2027-02-01", "frequency": "monthly", "status": "cancelled",
	}}})

	m.PaymentMethod, m.Source = offline, nil
	calls := u.of(u.Update(u.Cart(m, email, item("CALLS", 1, 10, "monthly")), placeAndSubscribe), "order_subscriptions")[0]
	u.Create("usage_records", fields{"order_subscription_item": u.of(calls, "order_subscription_items")[0], "quantity": 3})
	u.Update(calls, fields{"_run_now": true})
	u.Create("shipping_methods", fields{"name": word, "price_amount_cents": 400, "market": m.Market})
}

func (u *user) ids(typ string) (ids []string) {
	for _, r := range u.Get("/api/" + typ + "?page[size]=200").Data {
		ids = append(ids, r.ID)
	}
	return ids
}

// everything returns the ids of all that a caller can list, by type.
func (u *user) everything() map[string][]string {
	ids := map[string][]string{}
	for _, kind := range resources.Served {
		if kind.Ops.Has(schema.List) {
			ids[kind.Type] = u.ids(kind.Type)
		}
	}
	return ids
}

// twoStores is a shop whose second market is Zanzibar, with a caller who is limited to the first.
type twoStores struct {
	*shop
	branch *user
	app    *resource
	other  fixtures.Market
	// own are the records from before the second market was opened, and foreign the rest.
	own, foreign map[string][]string
	giveaway     *regexp.Regexp
}

func openTwoStores(s *shop, office *postOffice) *twoStores {
	two := &twoStores{shop: s, foreign: map[string][]string{}}
	s.listen("*")
	s.Create("skus", fields{"code": "COFFEE", "name": "Coffee"})
	s.Create("skus", fields{"code": "CALLS", "name": "Calls", "do_not_ship": true})
	s.stock("COFFEE", 100)
	reasons := fields{"cancellation_reasons": []fields{{"text": "Too much", "offer": "skip"}}}
	offline := s.PaymentMethod
	gateway := s.takeCards()
	s.Update(gateway.record, fields{"partial_refunds": true})
	s.Update(s.Model, reasons)
	two.branch, two.app = s.limitedTo(s.Market.Market)
	s.trade(two.branch, s.Market, offline, "oakland")
	office.take(s)
	two.own = s.everything()

	two.other = s.OpenMarket("zanzibar", "TZS")
	offline = two.other.PaymentMethod
	s.Update(s.TakeCards(&two.other, gateway.url), fields{"partial_refunds": true})
	s.Update(two.other.Model, reasons)
	s.trade(s.user, two.other, offline, "zanzibar")
	office.take(s)
	giveaways := []string{"zanzibar", `\bTZS\b`}
	for typ, ids := range s.everything() {
		two.foreign[typ] = slices.DeleteFunc(ids, func(id string) bool { return slices.Contains(two.own[typ], id) })
		giveaways = append(giveaways, two.foreign[typ]...)
	}
	two.own["portal_links"] = two.branch.ids("portal_links")[:1] // The rest are in emails, and so are no caller's.
	two.giveaway = regexp.MustCompile(strings.Join(giveaways, "|"))
	return two
}

func (s *twoStores) hides(what string, body []byte) {
	s.t.Helper()
	if found := s.giveaway.Find(body); found != nil {
		s.t.Errorf("%s gives away %s", what, found)
	}
}

// fetch reads an answer that is no JSON:API document.
func (u *user) fetch(path string) webPage {
	return newVisitor(u.t).send(u.Client.URL+path, nil, "Authorization", "Bearer "+u.Client.Token)
}

func TestALimitHidesEveryOtherMarket(t *testing.T) {
	withMail(t, nil, func(t *testing.T, shop *shop, office *postOffice) {
		s := openTwoStores(shop, office)
		for _, kind := range resources.Served {
			if slices.Contains(closedKinds, kind.Type) {
				s.checkClosed(kind)
			} else {
				s.checkKind(kind)
			}
		}
		for _, path := range words("statistics forecast") {
			s.hides(path, s.branch.get("/api/"+path).Body)
			mentions(t, string(s.branch.get("/api/"+path).Body), "USD")
		}
		graph := string(s.branch.do(http.MethodPost, "/graphql", fields{"query": "{subscriptions {nodes {id customer {email}}} customers {nodes {id}} plans {nodes {id}}}"}).Body)
		s.hides("GraphQL", []byte(graph))
		mentions(t, graph, "oakland@example.com")
		s.checkPages()
		s.checkWrites()
		s.checkSharedCustomer()

		equal(t, "lifting the limit", s.limit(s.app).Status, 200)
		equal(t, "the markets of the same token", s.branch.count("/api/markets"), 2)
		s.verified()
	})
}

func (s *twoStores) checkClosed(kind *schema.Kind) {
	if s.own[kind.Type] != nil {
		r := s.record(s.own, kind.Type)
		refused(s.t, s.branch.get(r.Path()), 401, "limited to some markets")
		if kind.Ops.Has(schema.Update) {
			refused(s.t, s.branch.patch(r, fields{"reference": "x"}), 401)
		}
	}
	if kind.Ops.Has(schema.List) {
		refused(s.t, s.branch.get("/api/"+kind.Type), 401)
	}
	if kind.Ops.Has(schema.Create) {
		refused(s.t, s.branch.post(kind.Type, nil), 401)
	}
	equal(s.t, "the status of an export of "+kind.Type, s.branch.fetch("/api/exports/"+kind.Type+".csv").status, 401)
}

func (s *twoStores) checkKind(kind *schema.Kind) {
	t, typ, own, foreign := s.t, kind.Type, s.own[kind.Type], s.foreign[kind.Type]
	if !slices.Contains(unfilledKinds, typ) && (own == nil || len(foreign) == 0 != slices.Contains(commonKinds, typ)) {
		t.Errorf("%s has %d and %d records: have trade make one, or list it as common or closed", typ, len(own), len(foreign))
	}
	var names []string
	for _, r := range kind.Relationships {
		names = append(names, r.Name)
	}
	list := s.branch.get("/api/" + typ + "?page[size]=200&include=" + strings.Join(names, ","))
	s.hides("the list of "+typ, list.Body)
	equal(t, "the "+typ, []int{list.Status, len(list.Data), s.branch.count("/api/" + typ)}, []int{200, len(own), len(own)})
	if kind.View == nil {
		file := s.branch.fetch("/api/exports/" + typ + ".csv")
		equal(t, "the status of an export of "+typ, file.status, 200)
		s.hides("the export of "+typ, []byte(file.body))
	}
	for _, r := range kind.Relationships {
		if r.Many && own != nil {
			s.hides("the "+r.Name+" of "+typ, s.branch.get("/api/"+typ+"/"+own[0]+"/"+r.Name).Body)
		}
		if others := s.foreign[r.Targets[0].Type]; r.Many && len(others) > 0 {
			found := s.branch.get("/api/" + typ + "?filter[q][" + r.Name + "_id_in]=" + strings.Join(others, ","))
			equal(t, typ+" found by another market's "+r.Name, len(found.Data), 0)
		}
	}
	if len(foreign) == 0 {
		return
	}
	r := &resource{Identifier: fixtures.Identifier{Type: typ, ID: foreign[0]}}
	refused(t, s.branch.get(r.Path()), 404)
	for method, reply := range map[string]*fixtures.Reply{"PATCH": s.branch.patch(r, fields{"reference": "x"}), "DELETE": s.branch.delete(r)} {
		if !slices.Contains([]int{401, 404, 405}, reply.Status) {
			t.Errorf("a %s of another market's %s answered %d", method, typ, reply.Status)
		}
	}
}

func (s *twoStores) checkPages() {
	s.hire("Linus", "owner")
	owner, member := s.hire("Grace", "owner")
	equal(s.t, "the status of limiting her", s.limit(member, s.Market.Market).Status, 200)
	for _, page := range append(slices.Sorted(maps.Keys(pageRoles)), "/search?q=example.com", "/emails/{emails}", "/files/{subscription_files}", "/subscriptions?q=example") {
		under := func(path string) bool { return strings.HasPrefix(page, path) }
		with := func(ids map[string][]string) string {
			return s.url + "/admin" + typeInBraces.ReplaceAllStringFunc(page, func(typ string) string { return append(ids[strings.Trim(typ, "{}")], "none")[0] })
		}
		shown, want := owner.get(with(s.own)), 200
		if slices.ContainsFunc(closedPages, under) && !slices.ContainsFunc(openSettings, under) {
			want = 403
		} else if strings.Contains(page, "/none") {
			want = 404
		}
		equal(s.t, "the status of "+page, shown.status, want)
		s.hides("the page "+page, []byte(shown.body))
		if want == 200 && typeInBraces.MatchString(page) {
			foreign := owner.get(with(s.foreign))
			equal(s.t, "another market on "+page, strings.Contains(foreign.body, "zanzibar") || foreign.status == 200 && !strings.Contains(page, "?"), false)
		}
	}
	history := owner.get(s.url + "/admin/activity").text()
	mentions(s.t, history, "Branch created")
	for _, page := range words("/admin/emails /admin/analytics") {
		equal(s.t, page+" leads to a closed page", regexp.MustCompile(`/admin/settings/(mail|cancelling)`).MatchString(owner.get(s.url+page).body), false)
	}
	equal(s.t, "the menu has the keys", strings.Contains(history, "API keys"), false)

	admin := s.staff(adminID, adminSecret)
	mentions(s.t, admin.get(s.url+"/admin/settings/team").text(), "Only Market us")
	keys := admin.get(s.url + "/admin/keys")
	mentions(s.t, admin.send(keys.url, keys.filled(s.t, "Add the key", "name", "East", "role", "admin", "markets_id", s.other.Market.ID)).text(), "Only Market zanzibar")
}

func (s *twoStores) record(ids map[string][]string, typ string) *resource {
	return &resource{Identifier: fixtures.Identifier{Type: typ, ID: ids[typ][0]}}
}

func (s *twoStores) checkWrites() {
	t, u, theirs := s.t, s.branch, s.record(s.foreign, "order_subscriptions")
	refused(t, u.post("orders", fields{"market": s.other.Market}), 404)
	refused(t, u.post("attachments", fields{"attachable": theirs, "name": "x"}), 404)
	refused(t, u.patch(s.record(s.own, "shipping_methods"), fields{"market": s.other.Market}), 404)
	refused(t, u.patch(s.record(s.own, "subscription_discounts"), fields{"market": (*resource)(nil)}), 422, "limited to")
	refused(t, u.post("portal_links", fields{"customer_email": "zanzibar@example.com"}), 422, "not a customer of the markets")
	refused(t, u.patch(s.Market.Market, fields{"name": "Mine"}), 401)
	refused(t, u.patch(s.record(s.own, "skus"), fields{"name": "Mine"}), 401)
	refused(t, u.patch(s.Create("subscription_discounts", fields{"code": "ALL", "percentage": 5}), fields{"percentage": 100}), 401, "other markets share")
	refused(t, u.do(http.MethodPatch, "/api/clock", fixtures.Body("clocks", "clock", fields{"now": "2028-01-01"})), 401)
	equal(t, "the status of the metrics", u.fetch("/metrics").status, 401)
	refused(t, u.post("imports", fields{"resource_type": "order_subscriptions", "inputs": []fields{{
		"reference": "new", "market": "zanzibar", "customer_email": "a@example.com", "sku_code": "COFFEE", "quantity": 1, "next_run_at": "2027-02-01", "frequency": "monthly",
	}}}), 422, "market")

	s.Update(s.Model, fields{"before_run_url": "https://shop.example/hook?key=sesame"})
	equal(t, "a model's secrets", regexp.MustCompile("whsec_|sesame").Match(u.get("/api/markets?include=subscription_model").Body), false)
	s.Update(s.Model, fields{"before_run_url": nil})

	byID := u.Create("bulk_operations", fields{"action": "pause", "ids": []string{theirs.ID}})
	byFilter := u.Create("bulk_operations", fields{"action": "pause", "filters": fields{"status_eq": "active"}})
	s.advanceTo("2027-01-01")
	has(t, u.fresh(byID), "changed_count=0 errors_count=1")
	has(t, u.fresh(byFilter), "changed_count=2 total_count=2")
	has(t, s.fresh(theirs), "status=active")

	outlet := s.Create("markets", fields{"name": "Outlet", "price_list": s.PriceList})
	refused(t, u.patch(s.record(s.own, "prices"), fields{"amount_cents": 1}), 401, "other markets share")
	s.delete(outlet)
	u.Update(s.record(s.own, "prices"), fields{"amount_cents": 1600})
}

// checkSharedCustomer has the second market's customer buy in the first too.
func (s *twoStores) checkSharedCustomer() {
	t, u, customer := s.t, s.branch, s.record(s.foreign, "customers")
	grant := fields{"grant_type": "urn:ietf:params:oauth:grant-type:jwt-bearer", "client_id": s.app.Text("client_id"), "client_secret": s.app.Text("client_secret")}
	grant["assertion"] = "e30." + base64.RawURLEncoding.EncodeToString([]byte(`{"https://commercelayer.io/claims":{"owner":{"type":"Customer","id":"`+customer.ID+`"}}}`)) + ".x"
	refused(t, s.anonymous().do(http.MethodPost, "/oauth/token", grant), 400)

	cart := u.Cart(s.Market, "zanzibar@example.com", coffee)
	refused(t, u.patch(cart, fields{"_customer_payment_source_id": s.foreign["customer_payment_sources"][0]}), 404)
	refused(t, u.get(customer.Path()), 404)
	equal(t, "what a cart shows of them", len(u.get(cart.Path()+"?include=customer").Included), 0)
	u.Create("payment_sessions", fields{"order": u.Update(cart, fields{"guest": false}), "return_url": "https://shop.example/"})
	u.Update(cart, fields{"_place": true})
	has(t, u.fresh(customer), "total_orders_count=1")
	theirs := u.get(customer.Path() + "?include=orders,order_subscriptions,customer_addresses.address,customer_payment_sources,memberships")
	equal(t, "what is included", len(theirs.Included), 1)
	for _, edit := range []fields{{"email": "mine@example.com"}, {"password": "mine and mine"}, {"_request_anonymization": true}} {
		refused(t, u.patch(customer, edit), 401, "other markets share")
	}
	refused(t, u.delete(customer), 401)
	refused(t, u.post("attachments", fields{"attachable": customer, "name": "x"}), 401)
	equal(t, "the status of their export", u.fetch(customer.Path()+"/export").status, 401)

	signedIn := s.signIn(grant)
	equal(t, "their orders", signedIn.count("/api/orders"), 1)
	refused(t, signedIn.patch(customer, fields{"password": "mine and mine"}), 401)
	grant["scope"] = "market:code:zanzibar"
	refused(t, s.anonymous().do(http.MethodPost, "/oauth/token", grant), 400)

	shown := func(by *user) bool {
		portal := follow(t, by.Create("portal_links", fields{"customer": customer}).Text("url"))
		mentions(t, portal.body, "Sign out")
		equal(t, "the profile is offered", strings.Contains(portal.body, "/portal/profile"), by != u)
		return strings.Contains(portal.body, s.foreign["order_subscriptions"][0])
	}
	equal(t, "whose link shows the other market", []bool{shown(u), shown(s.user)}, []bool{false, true})
}

func TestALimitLocksNobodyOutAndOutlastsItsMarket(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	outlet := s.Create("markets", fields{"name": "Outlet", "code": "outlet", "price_list": s.PriceList})
	_, owner := s.hire("Grace", "owner")
	refused(t, s.limit(owner, outlet), 422, "only owner of the whole shop")
	refused(t, s.limit(s.One("/api/applications"), outlet), 422, "cannot limit itself")

	channel := s.channel()
	guest := s.signIn(fields{"grant_type": "client_credentials", "client_id": channel.Text("client_id"), "scope": "market:code:us"})
	s.limit(channel, outlet)
	refused(t, guest.get("/api/skus"), 401, "no longer has")
	has(t, s.signIn(fields{"grant_type": "client_credentials", "client_id": channel.Text("client_id")}).One("/api/markets"), "code=outlet")

	s.subscribe(coffee)
	staff, member := s.hire("Linus", "support")
	s.limit(member, outlet)
	page := staff.get(s.url + "/admin/orders/new?customer=" + s.One("/api/customers").ID)
	equal(t, "another market's customer is offered", strings.Contains(page.body, "ada@example.com"), false)

	sale := staff.get(s.url + "/admin/orders/new?email=ada@example.com")
	staff.send(sale.url, sale.filled(t, "Review the order", append([]string{"product1", "sku:" + s.One("/api/skus").ID}, cydsAddress...)...)).wantText(t, 200, "Not placed", "ada@example.com")
	sale = staff.get(s.url + "/admin/orders/new?email=new@example.com")
	staff.send(sale.url, sale.filled(t, "Review the order", append([]string{"product1", "sku:" + s.One("/api/skus").ID}, cydsAddress...)...)).wantText(t, 200, "Not placed")
	known := staff.get(s.url + "/admin/customers").text()
	equal(t, "whom the carts have made theirs", []bool{strings.Contains(known, "new@example.com"), strings.Contains(known, "ada@example.com")}, []bool{true, false})

	empty := s.Create("markets", fields{"name": "Pop-up", "price_list": s.PriceList})
	branch, _ := s.limitedTo(empty)
	equal(t, "deleting the market", s.delete(empty).Status, 204)
	equal(t, "orders", branch.count("/api/orders"), 0)
}
