package tests

import (
	"strings"
	"testing"

	"rondo/fixtures"
	"rondo/resources"
)

// permissions is what each role may do to each type: List, Read, Create, Update, Delete.
// For a customer it is about their own records; for a guest, about those of its own order.
var permissions = map[string]struct{ admin, customer, guest string }{
	"price_lists":              {"LRCUD", "LR", "LR"},
	"markets":                  {"LRCUD", "LR", "LR"},
	"skus":                     {"LRCUD", "LR", "LR"},
	"prices":                   {"LRCUD", "LR", "LR"},
	"stock_items":              {"LRCUD", "LR", "LR"},
	"shipping_methods":         {"LRCUD", "LR", "LR"},
	"payment_methods":          {"LRCUD", "LR", "LR"},
	"subscription_models":      {"LRCUD", "LR", "LR"},
	"subscription_plans":       {"LRCUD", "LR", "LR"},
	"subscription_discounts":   {"LRCUD", "", ""},
	"tags":                     {"LRCUD", "", ""},
	"customer_addresses":       {"LRCUD", "LRCUD", ""},
	"shipments":                {"LRU", "LRU", "RU"},
	"stock_line_items":         {"LR", "LR", "R"},
	"attachments":              {"LRCUD", "", ""},
	"usage_records":            {"LRC", "LR", ""},
	"credit_movements":         {"LR", "LR", ""},
	"cancellation_offers":      {"LRCU", "LRCU", ""},
	"memberships":              {"LRU", "LRU", ""},
	"settings":                 {"LRU", "", ""},
	"emails":                   {"LRU", "", ""},
	"email_texts":              {"LRCUD", "", ""},
	"market_email_texts":       {"LRCUD", "", ""},
	"subscription_files":       {"LRCUD", "LR", ""},
	"email_previews":           {"C", "", ""},
	"portal_links":             {"LRCD", "LRC", ""},
	"imports":                  {"LRCD", "", ""},
	"exports":                  {"LRCD", "", ""},
	"bulk_operations":          {"LRCD", "", ""},
	"manual_gateways":          {"LRCUD", "", ""},
	"external_gateways":        {"LRCUD", "", ""},
	"stripe_gateways":          {"LRCUD", "", ""},
	"payment_attempts":         {"LRU", "", ""},
	"external_payments":        {"LRCUD", "LRCUD", "RCUD"},
	"stripe_payments":          {"LRCUD", "LRCUD", "RCUD"},
	"webhooks":                 {"LRCUD", "", ""},
	"applications":             {"LRCUD", "", ""},
	"staff_members":            {"LRCU", "", ""},
	"events":                   {"LRU", "", ""},
	"event_callbacks":          {"LR", "", ""},
	"customers":                {"LRCUD", "LRCU", "C"},
	"addresses":                {"LRCUD", "LRCUD", "RCUD"},
	"orders":                   {"LRCUD", "LRCUD", "RCU"},
	"line_items":               {"LRCUD", "LRCUD", "RCUD"},
	"wire_transfers":           {"LRCUD", "LRCUD", "RCUD"},
	"authorizations":           {"LR", "LR", "R"},
	"payment_sessions":         {"LRC", "LRC", "RC"},
	"disputes":                 {"LRCU", "", ""},
	"captures":                 {"LRU", "LR", "R"},
	"voids":                    {"LR", "LR", "R"},
	"refunds":                  {"LR", "LR", "R"},
	"customer_payment_sources": {"LRCUD", "LRCUD", ""},
	"order_subscriptions":      {"LRCUD", "LRCU", ""},
	"order_subscription_items": {"LRCUD", "LRCUD", ""},
	"recurring_order_copies":   {"LR", "LR", ""},
}

func TestWhatEachRoleMayDo(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader := s.signIn(fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")})
		customer, _ := s.customer("ada@example.com")
		guest := s.guest()
		equal(t, "types in the table", len(permissions), len(resources.Served))
		for typ, may := range permissions {
			none := &resource{Identifier: fixtures.Identifier{Type: typ, ID: "none"}}
			reads := strings.Trim(may.admin, "CUD")
			for u, want := range map[*user]string{s.user: may.admin, reader: reads, customer: may.customer, guest: may.guest} {
				var got string
				for i, reply := range []*fixtures.Reply{u.get("/api/" + typ), u.get(none.Path()), u.post(typ, fields{"reference": 1}), u.patch(none, nil), u.delete(none)} {
					if reply.Status != 401 && reply.Status != 405 {
						got += "LRCUD"[i : i+1]
					}
				}
				equal(t, typ, got, want)
			}
		}

		secret := s.listen("*").webhook.Text("shared_secret")
		equal(t, "a reader sees the secret", strings.Contains(string(reader.get("/api/webhooks").Body), secret), false)
		refused(t, reader.get("/api/webhooks?filter[q][shared_secret_start]=whsec_"), 401)
		refused(t, reader.get("/api/event_callbacks?filter[q][webhook_shared_secret_start]=whsec_"), 401)
		refused(t, reader.get("/api/webhooks?sort=shared_secret"), 400)
		refused(t, reader.get("/api/clock"), 401)
		refused(t, s.patch(app, fields{"role": nil}), 422, "cannot be cleared")
	})
}

// shopFor gives a signed-in customer one of everything that a customer can own.
func shopFor(s *shop, u *user, email string) (cart *resource) {
	buy := func() *resource {
		return u.Update(u.Cart(s.Market, email, coffee), fields{"_place": true, "_create_subscriptions": true, "_save_payment_source_to_customer_wallet": true,
			"_save_shipping_address_to_customer_address_book": true})
	}
	s.Update(buy(), fields{"_add_tags": "risky", "_approve_and_capture": true, "_refund": true})
	s.Update(buy(), fields{"_cancel": true})
	s.plan("CALLS-"+email, fields{"unit_amount_cents": 10, "metered": true, "membership_group": "callers"})
	metered := u.Update(u.Cart(s.Market, email, planned("CALLS-"+email, 1)), placeAndSubscribe)
	credited := s.Update(s.of(metered, "order_subscriptions")[0], fields{"credit_amount_cents": 1})
	s.Update(s.Create("subscription_files", fileOn(credited, "Terms", []byte("a"))), fields{"shown_to_customer": true})
	s.Create("usage_records", fields{"order_subscription_item": s.itemOf(credited), "quantity": 1})
	s.Update(s.Model, fields{"cancellation_reasons": []fields{{"text": "Away", "offer": "skip"}}})
	u.offered(credited, "Away")
	cards := s.Create("payment_methods", fields{"payment_source_type": "external_payments", "payment_gateway": s.Create("external_gateways", fields{"name": "Test cards"})})
	u.Create("payment_sessions", fields{"order": u.Cart(s.Market, email, coffee), "payment_method": cards, "return_url": s.url})
	return u.Cart(s.Market, email, coffee)
}

func TestOneCustomerReachesNothingOfAnother(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		ada, adaRecord := s.customer("ada@example.com")
		adasCart := shopFor(s, ada, "ada@example.com")
		s.advanceTo("2027-02-01")
		ada.Create("portal_links", nil)
		// So far every private record is Ada's.
		adas := map[string][]*resource{}
		for typ, may := range permissions {
			if may.customer != "" && may.guest != "LR" && !strings.HasSuffix(typ, "_payments") {
				adas[typ] = s.Get("/api/" + typ + "?page[size]=200").Data
				refused(t, ada.get(adas[typ][0].Path()), 200)
			}
		}
		wantNoLeak := func(what string, reply *fixtures.Reply) {
			t.Helper()
			for _, records := range adas {
				for _, r := range records {
					if reply.Status < 300 && strings.Contains(string(reply.Body), `"id":"`+r.ID) {
						t.Errorf("%s shows %s", what, r.Path())
					}
				}
			}
		}

		bob, bobRecord := s.customer("bob@example.com")
		bobsCart, guest := shopFor(s, bob, "bob@example.com"), s.guest()
		bobsSubscription := bob.One("/api/order_subscriptions")
		for typ, records := range adas {
			for _, u := range []*user{bob, guest} {
				for _, r := range []*resource{records[0], records[len(records)-1]} {
					replies := []*fixtures.Reply{u.get(r.Path()), u.patch(r, fields{"reference": "mine"}), u.delete(r)}
					for name := range r.Relationships {
						replies = append(replies, u.get(r.Path()+"/"+name), u.get(r.Path()+"/relationships/"+name))
					}
					for _, reply := range replies {
						if reply.Status != 404 && reply.Status != 401 && reply.Status != 405 {
							t.Errorf("%s got %d: %s", r.Path(), reply.Status, reply.Body)
						}
					}
				}
			}
			refused(t, bob.get(records[0].Path()), 404)
			equal(t, typ+" by filter", bob.count("/api/"+typ+"?filter[q][id_eq]="+records[0].ID), 0)
		}
		for _, kind := range resources.Served {
			for _, r := range kind.Relationships {
				path := "/api/" + kind.Type + "?page[size]=200&include=" + r.Name
				wantNoLeak(path, bob.get(path))
			}
		}
		// A guest who types Ada's email has a cart of her account, and learns nothing through it.
		inHerName := guest.Cart(s.Market, "ada@example.com", coffee)
		for _, first := range resources.Orders.Relationships {
			paths := []string{"/" + first.Name, "?include=" + first.Name}
			for _, second := range first.Targets[0].Relationships {
				paths = append(paths, "?include="+first.Name+"."+second.Name)
			}
			for _, path := range paths {
				wantNoLeak("a guest's "+path, guest.get(inHerName.Path()+path))
			}
		}
		refused(t, guest.get(inHerName.Path()+"?fields[orders]=customer_type"), 400)
		wantNoLeak("the model's subscriptions", bob.get(s.Model.Path()+"/order_subscriptions?include=customer,orders.line_items"))
		equal(t, "models by Ada's email", bob.count("/api/subscription_models?filter[q][order_subscriptions_customer_email_eq]=ada@example.com"), 0)
		refused(t, guest.get("/api/subscription_models?filter[q][order_subscriptions_customer_email_start]=a"), 401)

		address, card, subscription := adas["addresses"][0], adas["customer_payment_sources"][0], adas["order_subscriptions"][0]
		for _, reply := range []*fixtures.Reply{
			bob.patch(bobsCart, fields{"shipping_address": address}),
			bob.patch(bobsCart, fields{"_billing_address_clone_id": address.ID}),
			guest.patch(inHerName, fields{"_shipping_address_clone_id": address.ID}),
			bob.post("customer_addresses", fields{"address": address}),
			bob.post("customer_addresses", fields{"address": bob.Create("addresses", fixtures.Address(nil)), "customer": adaRecord}),
			bob.patch(bobsCart, fields{"customer": adaRecord}),
			bob.patch(bobsCart, fields{"payment_source": adas["wire_transfers"][0]}),
			bob.patch(bobsCart, fields{"_customer_payment_source_id": card.ID}),
			bob.patch(bobsSubscription, fields{"customer_payment_source": card}),
			bob.patch(bobsSubscription, fields{"billing_address": address}),
			bob.post("line_items", fields{"order": adasCart, "sku_code": "COFFEE", "quantity": 1}),
			bob.post("wire_transfers", fields{"order": adasCart}),
			bob.post("addresses", fixtures.Address(fields{"customer": adaRecord})),
			bob.post("order_subscriptions", fields{"source_order": adas["orders"][0], "frequency": "weekly"}),
			bob.post("order_subscription_items", fields{"order_subscription": subscription, "sku_code": "COFFEE", "quantity": 1}),
			bob.post("customer_payment_sources", fields{"payment_source": adas["wire_transfers"][0]}),
		} {
			refused(t, reply, 404)
		}
		refused(t, bob.patch(bobsCart, fields{"customer_email": "ada@example.com"}), 422)

		bobsItem := bob.of(bobsSubscription, "order_subscription_items")[0]
		for _, reply := range []*fixtures.Reply{
			bob.patch(bobsItem, fields{"unit_amount_cents": 1}),
			bob.patch(bob.of(bobsCart, "line_items")[0], fields{"unit_amount_cents": 1}),
			bob.patch(bobsSubscription, fields{"place_target_order": false}),
			bob.patch(bobsCart, fields{"_approve": true}),
			bob.patch(bobsCart, fields{"expires_at": nil}),
			bob.patch(bobsSubscription, fields{"_add_tags": "vip"}),
			bob.get(bobsCart.Path() + "?include=tags"),
			bob.get("/api/orders?filter[q][tags_name_eq]=risky"),
			guest.patch(inHerName, fields{"_save_billing_address_to_customer_address_book": true}),
			bob.post("customer_payment_sources", fields{"payment_source_token": "someone-elses"}),
		} {
			refused(t, reply, 401, "UNAUTHORIZED")
		}
		refused(t, bob.patch(bobsSubscription, fields{"occurrencies": 9}), 400, "read-only")
		refused(t, bob.patch(bobsSubscription, fields{"frequency": "999 years"}), 422, "not offered")
		refused(t, bob.patch(bob.One(bob.One("/api/orders").Path()+"/shipping_address"), fields{"country_code": "DE"}), 422, "can no longer be edited")
		s.Update(bobsItem, fields{"unit_amount_cents": 1})
		s.Sell(s.Market, item("GOLD", 0, 90000, ""))
		has(t, bob.Update(bobsItem, fields{"sku_code": "GOLD"}), "unit_amount_cents=90000")
		has(t, bob.Update(bobsCart, fields{"_customer_payment_source_id": bob.of(bobRecord, "customer_payment_sources")[0].ID, "_place": true}), "status=placed")
	})
}

func TestAGuestReachesOnlyItsMarketAndItsOrder(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		europe, guest := s.OpenMarket("eu", "EUR"), s.guest()
		s.Sell(s.Market, coffee)
		s.Sell(europe, item("TEA", 0, 900, ""))
		s.stock("TEA", 1)
		for typ, want := range map[string]int{"markets": 1, "price_lists": 1, "skus": 1, "prices": 1, "stock_items": 0, "payment_methods": 1, "subscription_models": 1} {
			equal(t, typ, guest.count("/api/"+typ), want)
		}
		refused(t, guest.post("orders", fields{"market": europe.Market}), 404)
		refused(t, guest.get(s.Create("orders", fields{"market": europe.Market}).Path()), 404)

		ada, adaRecord := s.customer("ada@example.com")
		shopFor(s, ada, "ada@example.com")
		order := guest.Cart(s.Market, "ada@example.com", coffee)
		for _, reply := range []*fixtures.Reply{
			guest.get(order.Path() + "/customer"),
			guest.get(order.Path() + "/order_subscriptions"),
			guest.get(s.PaymentMethod.Path() + "?include=payment_gateway"),
			guest.patch(order, fields{"customer": adaRecord}),
			guest.patch(order, fields{"_customer_payment_source_id": ada.One("/api/customer_payment_sources").ID}),
			guest.patch(order, fields{"_save_payment_source_to_customer_wallet": true}),
			guest.post("line_items", fields{"order": order, "sku_code": "COFFEE", "quantity": 1, "unit_amount_cents": 1}),
		} {
			refused(t, reply, 401)
		}
		equal(t, "what a guest finds by including the customer", len(guest.Get(order.Path()+"?include=customer.customer_addresses.address").Included), 0)
		refused(t, guest.post("line_items", fields{"order": order, "sku_code": "TEA", "quantity": 1}), 422, "not on sale")
		refused(t, guest.post("customers", fields{"email": "ada@example.com", "password": "mine now"}), 422, "taken")
		has(t, guest.Update(order, placeAndSubscribe), "status=placed")
		parts := guest.Get(order.Path() + "?include=line_items.item,shipping_address,payment_source,authorizations")
		equal(t, "parts", len(parts.Included), 5)

		cart := guest.Create("orders", nil)
		has(t, ada.Update(cart, fields{"reference": "claimed"}), "guest=false customer_email=ada@example.com")
		refused(t, guest.get(cart.Path()), 404)

		byLine, byAddress := guest.Cart(s.Market, "ada@example.com"), guest.Cart(s.Market, "ada@example.com")
		ada.Create("line_items", fields{"order": byLine, "sku_code": "COFFEE", "quantity": 1})
		ada.Update(ada.One(byAddress.Path()+"/shipping_address"), fields{"line_1": "2 Private Road"})
		for _, adas := range []*resource{byLine, byAddress, s.Create("orders", fields{"market": s.Market.Market, "customer": adaRecord})} {
			refused(t, guest.get(adas.Path()), 404)
		}
	})
}

func TestACustomerCannotMakeAOneOffPriceRecur(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		ada, _ := s.customer("ada@example.com")
		replacement := s.cart(coffee)
		s.Update(s.of(replacement, "line_items")[0], fields{"unit_amount_cents": 0})
		s.Update(replacement, fields{"_place": true})
		has(t, ada.Create("order_subscriptions", fields{"source_order": replacement, "frequency": "monthly"}), "subtotal_amount_cents=1500")
		has(t, s.Create("order_subscriptions", fields{"source_order": replacement, "frequency": "monthly"}), "subtotal_amount_cents=0")
	})
}
