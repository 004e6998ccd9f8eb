package tests

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
)

// desk is someone at the dashboard, without a browser.
type desk struct {
	*visitor
	s *shop
}

func (s *shop) desk() desk { return desk{s.staff(adminID, adminSecret), s} }

func (d desk) page(path string) webPage { return d.get(d.s.url + "/admin" + path) }

// submit fills in the first form of a page that has some text in it, with pairs of a name and a value.
func (d desk) submit(path, text string, pairs ...string) webPage {
	d.t.Helper()
	form := d.page(path).form(d.t, text)
	for i := 0; i < len(pairs); i += 2 {
		form.Set(pairs[i], pairs[i+1])
	}
	return d.send(d.s.url+"/admin"+path, form)
}

func (p webPage) wantText(t *testing.T, status int, texts ...string) {
	t.Helper()
	equal(t, "status of "+p.url, p.status, status)
	for _, text := range texts {
		mentions(t, p.text(), text)
	}
}

func (p webPage) wantNoText(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if strings.Contains(p.body, text) {
			t.Errorf("%s has %q: %s", p.url, text, p.text())
		}
	}
}

var cydsAddress = []string{"first_name", "Cyd", "last_name", "Lund", "line_1", "2 Quay", "city", "Oakland", "zip_code", "94607", "country_code", "US", "state_code", "CA"}

func TestStaffStartASubscriptionByHand(t *testing.T) {
	onBothStores(t, "2027-01-10T09:00:00Z", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		product, club := "sku:"+s.One("/api/skus").ID, "plan:"+s.clubPlan("CLUB", fields{"membership_group": "club", "frequency": "weekly"}).ID
		d, path, offline := s.desk(), "/subscriptions/new?email=Cyd@example.com", "method:"+s.PaymentMethod.ID
		start := func(pairs ...string) webPage { return d.submit(path, "Start the subscription", pairs...) }

		start("product1", product, "pay", offline).wantText(t, 422, "no shipping address")
		start("pay", offline).wantText(t, 422, "Choose at least one product")
		start("product1", product, "quantity1", "many", "price1", "1.234").wantText(t, 422, "The quantity of product 1", "The price of product 1")
		refusal := start(append([]string{"product1", product, "_paid_through_at", "2027-01-02"}, cydsAddress...)...)
		refusal.wantText(t, 422, "Already paid through: must be in the future")
		mentions(t, refusal.body, `value="2 Quay"`)
		for _, typ := range words("customers addresses order_subscriptions order_subscription_items") {
			equal(t, typ+" after refusals", s.count("/api/"+typ), 0)
		}

		made := start(append([]string{"product1", product, "quantity1", "2", "price1", "12", "pay", offline, "starts_at", "2026-11-20", "_paid_through_at", "2027-01-20"}, cydsAddress...)...)
		made.wantText(t, 200, "Cyd Lund · Some COFFEE Active", "Paid through 20 Jan 2027")
		sub := s.One("/api/order_subscriptions")
		has(t, s.One("/api/customers"), "email=cyd@example.com first_name=Cyd last_name=Lund")
		equal(t, "addresses", s.count("/api/addresses"), 2)

		start("product1", club, "line_1", "", "city", "", "zip_code", "", "country_code", "", "state_code", "").wantText(t, 200, "The CLUB Pending", "Every week", "Checkout link")
		equal(t, "customers", s.count("/api/customers"), 1)
		s.advanceTo("2027-02-21")
		s.wantOrdersOn(sub, "2027-01-20", "2027-02-20")
		has(t, s.of(sub, "orders")[0], "total_amount_cents=2400")
		s.verified()
	})
}

func TestAHookIsAskedOnceAboutANewCustomersSubscription(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		plan, endpoint := s.clubPlan("CLUB", nil), s.listen("disputes.win")
		endpoint.Respond(func(w http.ResponseWriter, _ *http.Request) {
			_, _ = w.Write([]byte(`{"success":true,"data":{"description":"From the hook"}}`))
		})
		s.Update(s.Model, fields{"before_subscribe_url": endpoint.webhook.Text("callback_url")})
		s.desk().submit("/subscriptions/new?email=cyd@example.com", "Start the", "product1", "plan:"+plan.ID).wantText(t, 200, "From the hook")
		equal(t, "calls", len(endpoint.All()), 1)
	})
}

func TestStaffMakeChangeAndPlaceAnOrder(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		offline := "method:" + s.PaymentMethod.ID
		g, first := s.takeCards(), s.subscribe(coffee)
		card, product, club := s.One("/api/customer_payment_sources"), "sku:"+s.One("/api/skus").ID, "plan:"+s.clubPlan("CLUB", nil).ID
		d, form := s.desk(), "/orders/new?customer="+s.One(first.Path()+"/customer").ID
		d.submit(form, "Review the order", "product1", product, "product2", "plan:gone").wantText(t, 404)
		equal(t, "orders after a refusal", s.count("/api/orders"), 1)

		d.submit(form, "Review the order", "product1", product, "pay", "card:"+card.ID).wantText(t, 200, "Not placed", "Checkout link", "1 Harbour Street", "Total $15.00")
		order := s.One("/api/orders?sort=-id")
		path := "/orders/" + order.ID
		stale := d.page(path).form(t, "It comes to")
		equal(t, "the way to pay that is chosen", stale.Get("pay"), "card:"+card.ID)
		d.submit(path, `value="line`, "quantity", "2").wantText(t, 200, "Total $30.00")
		d.submit(path, `value="custom`, "name", "Gift wrap", "sku_code", "WRAP", "unit_amount_cents", "2").wantText(t, 200, "Total $32.00")
		d.submit(path, `value="delete`+s.of(order, "line_items")[1].ID).wantText(t, 200, "Total $30.00")
		d.submit(path, `value="item`, "product", club).wantText(t, 200, "Total $61.00")
		d.submit(path, `value="address`, "city", "Berkeley").wantText(t, 200, "Berkeley")
		d.send(s.url+"/admin"+path, stale).wantText(t, 422, "nothing was done")

		g.decline("card-a", "insufficient_funds")
		d.submit(path, "It comes to").wantText(t, 422, "The bank said no", "Not placed")
		g.decline("", "")
		placed := d.submit(path, "It comes to")
		placed.wantText(t, 200, "The order is placed", "Started Subscription")
		placed.wantNoText(t, "Checkout link", "Add an item")
		equal(t, "the last charge", g.moved()[len(g.moved())-1], "authorize:card-a:6100")
		has(t, s.of(order, "order_subscriptions")[0], "status=active subtotal_amount_cents=3100")

		byTransfer := strings.TrimPrefix(d.submit(form, "Review the order", "product1", product).url, s.url+"/admin")
		d.submit(byTransfer, "It comes to").wantText(t, 422, "Choose how the order is paid")
		d.submit(byTransfer, "It comes to", "pay", offline).wantText(t, 200, "The order is placed", "Paid by Bank transfer")
		s.verified()
	})
}

func TestProductsAreFoundInALargeCatalogue(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		sub := s.subscribe(coffee)
		together(4, func(part int) {
			for i := range 50 {
				s.Create("skus", fields{"code": "A" + string(rune('a'+part)) + strings.Repeat("x", i), "name": "A filler"})
			}
		})
		zest, d := "plan:"+s.clubPlan("ZEST", nil).ID, s.desk()
		d.page("/subscriptions/"+sub.ID).wantNoText(t, "ZEST")
		d.submit("/subscriptions/"+sub.ID+"?find=zes", `class="found"`, "product", zest).wantText(t, 200, "Subtotal $46.00")

		d.page("/orders/new?email=cyd@example.com&find=zes").wantText(t, 200, "The ZEST, every month, $31.00 Add")
		d.submit("/orders/new?email=cyd@example.com&find=coffee&pick="+zest, "Review the order").wantText(t, 200, "Total $31.00")
	})
}

func TestASubscriptionsPageTellsItsOrdersAndTakesADiscount(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		sub := s.subscribe(coffee)
		loyal := s.Create("subscription_discounts", fields{"name": "Loyal", "percentage": 10, "code": "LOYAL", "from_installment": 2})
		s.Create("subscription_discounts", fields{"name": "Welcome", "percentage": 50, "code": "WELCOME"})
		d, path := s.desk(), "/subscriptions/"+sub.ID
		d.page(path).wantNoText(t, "Welcome")
		d.submit(path, `value="discounts`, "subscription_discount_ids", loyal.ID).wantText(t, 200, "Loyal: 10% off from order 2", "$13.50")
		d.submit(path, `value="_skip`).wantText(t, 200, "There will be an order on 1 Feb 2027 after all")
		d.submit(path, `value="_undo_skip`).wantText(t, 200, "Admin brought back an order of the subscription: the one on 1 Feb 2027")

		s.advanceTo("2027-02-02")
		first, renewal := s.One(sub.Path()+"/source_order").Text("number"), s.of(sub, "orders")[0]
		s.Update(renewal, fields{"_refund_amount_cents": 450, "_refund_reason": "A torn bag"})
		story := d.page(path).text()
		for _, entry := range []string{
			"Admin refunded $4.50 of order " + renewal.Text("number") + " . Reason: A torn bag",
			"Rondo renewed the subscription with order " + renewal.Text("number") + " for $13.50. $4.50 of it has been refunded.",
			"Admin created the subscription", "Admin placed order " + first + " for $15.00, which started the subscription.",
		} {
			mentions(t, story, entry)
			_, story, _ = strings.Cut(story, entry) // The newest comes first.
		}

		tea := "sku:" + s.One(s.Sell(s.Market, item("TEA", 1, 800, "")).Path()+"/sku").ID
		d.submit(path, "Keep this product", "product", tea).wantText(t, 200, "Some TEA", "Subtotal $8.00")
		s.verified()
	})
}

func TestStaffLookAfterACustomer(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		s.takeCards()
		sub, d := s.subscribeAs("zoe@example.com", "Zoë", "Addressee", coffee), s.desk()
		s.Update(sub, fields{"credit_amount_cents": 700})
		zoe := s.One(sub.Path() + "/customer")
		path := "/customers/" + zoe.ID
		d.submit("/customers", "Add a customer", "email", "zoe@example.com").wantText(t, 422, "has already been taken")
		d.submit("/customers", "Add a customer", "email", "bob@example.com", "first_name", "<b>Bob").wantText(t, 200, "<b>Bob", "No subscriptions yet")
		found := d.page("/customers?q=" + url.QueryEscape("ZOË address"))
		found.wantText(t, 200, "Zoë Addressee zoe@example.com 1 active")
		found.wantNoText(t, "bob@")

		d.submit(path, `value="details`, "first_name", "Zed", "middle_name", "Quux", "last_name", "Ownname", "phone", "555-0100", "language_code", "pt-BR").
			wantText(t, 200, "Zed Quux Ownname", "Some COFFEE", "$7.00")
		for _, list := range words("/customers /subscriptions /orders /search") {
			d.page(list+"?q=quux").wantText(t, 200, "zoe@example.com")
		}

		links := regexp.MustCompile(`http\S+/portal/links/[^<]+`)
		mentions(t, follow(t, links.FindString(d.submit(path, `value="portal`).body)).body, "Your subscriptions")
		d.page(path).wantNoText(t, "/portal/links/")
		mentions(t, follow(t, links.FindString(d.submit(path, `value="card`).body)).url, sub.ID+"/payment")

		file := d.page(path + "/export").body
		for _, value := range words(`"first_name":"Zed" "middle_name":"Quux" "last_name":"Ownname" "phone":"555-0100" "language_code":"pt-BR"`) {
			mentions(t, file, value)
		}
		d.submit(path, "Erase for good")
		s.awaitErasure(zoe)
		has(t, s.fresh(zoe), "first_name= middle_name= last_name= phone=")
		s.wantStored(false, "Quux", "quux", "ownname", "555-0100")
		d.page(path).wantNoText(t, "Portal link", "New subscription")
		s.verified()
	})
}

func TestLinksGoByEmailWhereThereIsMail(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		sub, d := s.subscribe(coffee), s.desk()
		path := "/customers/" + s.One(sub.Path()+"/customer").ID
		office.take(s)
		sent := d.submit(path, `value="portal`)
		sent.wantText(t, 200, "on its way to ada@example.com")
		sent.wantNoText(t, "/portal/links/")
		mentions(t, follow(t, office.want(s, "ada: Your sign-in link for Subscriptions")[0].link()).body, "Your subscriptions")

		d.submit(path, `value="card`).wantText(t, 422, "no page for adding a card")
		s.takeCards()
		d.submit("/subscriptions/new?email=ada@example.com", "Start the", "product1", "sku:"+s.One("/api/skus").ID)
		office.take(s)
		d.submit(path, `value="card`).wantText(t, 200, "on its way")
		office.want(s, "ada: Please add a card to keep your subscription to Some COFFEE")
	})
}

func TestSupportStaffDoADaysWorkButDestroyNothing(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		sub := s.subscribe(coffee)
		sam, _ := s.hire("sam", "support")
		d, customer, product := desk{sam, s}, s.One(sub.Path()+"/customer").ID, "sku:"+s.One("/api/skus").ID
		d.submit("/subscriptions/new?customer="+customer, "Start the", "product1", product, "_paid_through_at", "2027-03-01").wantText(t, 200, "sam created the subscription")
		order := strings.TrimPrefix(d.submit("/orders/new?customer="+customer, "Review the", "product1", product).url, s.url+"/admin")
		d.submit(order, "It comes to", "pay", "card:"+s.One("/api/customer_payment_sources").ID).wantText(t, 200, "The order is placed")
		d.submit("/customers/"+customer, `value="portal`).wantText(t, 200, "/portal/links/")

		d.page("/customers/"+customer).wantNoText(t, "Erase")
		d.submit("/customers/"+customer, `value="details`, "do", "_request_anonymization"+customer).wantText(t, 422, "nothing was done")
		d.page("/subscriptions").wantNoText(t, `value="delete"`, "for moving")
		d.page("/bulk?action=delete&id="+sub.ID).wantNoText(t, "for good")
		d.page("/subscriptions.csv").wantText(t, 403, "Only an owner")
		equal(t, "rows of the list's file", len(emailsIn(d.page("/subscriptions-list.csv").body)), 2)
	})
}
