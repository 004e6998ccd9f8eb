package tests

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"rondo/fixtures"
)

// jsonOf returns an attribute as JSON, with its members in order.
func jsonOf(r *resource, attribute string) string {
	text, _ := json.Marshal(r.Attributes[attribute])
	return string(text)
}

func TestAShipmentIsAViewOfItsOrder(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		post := s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 450, "free_over_amount_cents": 3000})
		courier := s.Create("shipping_methods", fields{"name": "Courier", "price_amount_cents": 1200, "country_codes": words("US")})
		ferry := s.Create("shipping_methods", fields{"name": "Ferry", "price_amount_cents": 100, "country_codes": words("IE")})
		s.Create("shipping_methods", fields{"name": "Pigeon", "price_amount_cents": 1, "_disable": true})
		s.Sell(s.Market, coffee)
		s.Update(s.One(s.Sell(s.Market, item("EBOOK", 1, 900, "")).Path()+"/sku"), fields{"do_not_ship": true})
		hook, guest := s.listen("orders.place", "shipments.shipping_method", "shipments.stock_line_items", "transactions"), s.guest()

		cart := guest.Cart(s.Market, "ada@example.com", item("EBOOK", 1, 0, ""))
		has(t, guest.fresh(cart), "shipments_count=0")
		refused(t, guest.get("/api/shipments/"+cart.ID), 404)
		guest.Create("line_items", fields{"order": cart, "sku_code": coffee.Code, "quantity": 2, "frequency": "monthly"})
		shown := guest.Get(cart.Path() + "?include=shipments.available_shipping_methods,shipments.stock_line_items.line_item,shipments.parcels,shipments.stock_location")
		shipment := shown.Related(shown.Data[0], "shipments")[0]
		has(t, shipment, "status=draft skus_count=2 number="+cart.Text("number")+"/S/001")
		equal(t, "its lines", column(shown.Related(shipment, "stock_line_items"), "sku_code"), words("COFFEE"))
		equal(t, "prices for it", column(shown.Related(shipment, "available_shipping_methods"), "formatted_price_amount_for_shipment"), words("$0.00 $12.00"))
		equal(t, "the same by the route", column(guest.of(shipment, "available_shipping_methods"), "price_amount_for_shipment_cents"), words("0 1200"))

		refused(t, guest.patch(shipment, fields{"shipping_method": ferry}), 422, "does not deliver to US")
		refused(t, guest.patch(shipment, fields{"reference": "mine"}), 422, "set it there")
		refused(t, s.patch(shipment, fields{"_ship": true}), 422, "does not have")
		guest.Update(shipment, fields{"shipping_method": courier})
		has(t, guest.fresh(cart), "shipping_amount_cents=1200 total_amount_with_taxes_cents=5100")
		address := guest.One(cart.Path() + "/shipping_address")
		guest.Update(address, fields{"country_code": "IE", "state_code": nil})
		equal(t, "methods that are still chosen, in Ireland", len(guest.Get(shipment.Path()+"/shipping_method").Data), 0)
		guest.Update(address, fields{"country_code": "US"})

		sub := s.of(guest.Update(cart, placeAndSubscribe), "order_subscriptions")[0]
		refused(t, guest.patch(shipment, fields{"shipping_method": post}), 422, "can no longer be edited")
		s.advanceTo("2027-02-01")
		s.Update(courier, fields{"price_amount_cents": 9900})
		renewal := s.One(s.lastOrder(sub).Path() + "/shipments")
		has(t, renewal, "status=upcoming")
		equal(t, "what a placed order offers", column(s.of(renewal, "available_shipping_methods"), "price_amount_for_shipment_cents"), words("1200"))
		equal(t, "shipments", s.count("/api/shipments?filter[q][order_status_eq]=placed&sort=-created_at"), 2)
		equal(t, "orders by their shipment", s.count("/api/orders?filter[q][shipments_shipping_method_name_eq]=Courier"), 2)
		equal(t, "lines that ship", s.count("/api/stock_line_items?filter[q][shipment_id_eq]="+cart.ID), 1)
		sent, err := fixtures.Parse(hook.All()[0].Body)
		must(t, err)
		equal(t, "a webhook's shipping method", column(sent.Related(sent.Related(sent.Data[0], "shipments")[0], "shipping_method"), "name"), words("Courier"))
		equal(t, "its transactions", len(sent.Related(sent.Data[0], "transactions")), 1)
		refused(t, s.patch(hook.webhook, fields{"include_resources": words("available_payment_methods")}), 422, "only a checkout")
		s.verified()
	})
}

func TestWhatACheckoutKeepsOnItsCart(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, coffee)
		s.Create("subscription_discounts", fields{"code": "WELCOME", "percentage": 10})
		guest, hook := s.guest(), s.listen("orders.place")
		cart := guest.Cart(s.Market, "ada@example.com")
		add := func(changes fields) *resource {
			changes["order"], changes["sku_code"], changes["quantity"] = cart, coffee.Code, 1
			return guest.Create("line_items", changes)
		}
		first := add(fields{"frequency": "monthly", "_update_quantity": true})
		equal(t, "the same line again", add(fields{"frequency": "monthly", "_update_quantity": true}).ID, first.ID)
		add(fields{"frequency": "weekly", "_update_quantity": true})
		add(fields{"frequency": "monthly", "_update_quantity": true, "metadata": fields{"grind": "fine"}})
		add(fields{"frequency": "monthly"})
		equal(t, "quantities", column(guest.of(cart, "line_items"), "quantity"), words("2 1 1 1"))
		refused(t, guest.post("line_items", fields{"order": cart, "sku_code": coffee.Code, "quantity": 999_999, "frequency": "monthly", "_update_quantity": true}), 422, "1000000")

		unknown := guest.patch(cart, fields{"gift_card_or_coupon_code": "NOPE"})
		refused(t, unknown, 422, "is not a coupon", "/data/attributes/gift_card_or_coupon_code")
		has(t, guest.Update(cart, fields{"gift_card_or_coupon_code": "WELCOME"}), "coupon_code=WELCOME gift_card_or_coupon_code=WELCOME discount_amount_cents=-750")
		has(t, guest.Update(cart, fields{"gift_card_or_coupon_code": "", "gift_card_code": ""}), "coupon_code= discount_amount_cents=0")

		cartURL := "https://shop.example.com/cart?accessToken=" + guest.Client.Token
		has(t, guest.Update(cart, fields{"cart_url": cartURL, "terms_url": "https://shop.example.com/terms", "autorefresh": false}), "autorefresh=false")
		equal(t, "cart_url", guest.Update(cart, fields{"_refresh": true, "autorefresh": true}).Text("cart_url"), cartURL)
		refused(t, guest.patch(cart, fields{"return_url": "javascript:alert(1)"}), 422, "must be a URL")
		equal(t, "the order of a token", s.One("/api/orders?filter[q][token_eq]="+cart.Text("token")).ID, cart.ID)

		s.Update(cart, fields{"expires_at": "2027-01-01T00:15:00Z", "expiration_info": fields{"expired_message": "Too late"}})
		s.advanceTo("2027-01-01T00:15:00Z")
		refused(t, guest.patch(cart, fields{"_place": true}), 422, "expired at 2027-01-01T00:15")
		s.Update(cart, fields{"expires_at": "2027-01-01T00:30:00Z"})
		s.Update(s.Model, fields{"subscribe_on_place": true})
		guest.Update(cart, fields{"_place": true})
		equal(t, "subscriptions that no one asked for by name", len(s.of(cart, "order_subscriptions")), 2)
		has(t, guest.Update(guest.Cart(s.Market, "ada@example.com", item(coffee.Code, 1, 0, "")), fields{"_place": true}), "status=placed subscription_created_at=")
		s.advanceTo("2027-01-01T00:16:00Z")
		mentions(t, string(hook.All()[0].Body)+string(hook.All()[1].Body), `"cart_url":"https://shop.example.com/cart?***"`)
		s.verified()
	})
}

func TestAnOrderTellsItsTaxesAndItsPayments(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		post := s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 600})
		s.Update(s.Market.Market, fields{"tax_rates": fields{"*": "0.2"}, "freight_taxable": true, "default_shipping_method": post})
		s.Update(s.PaymentMethod, fields{"price_amount_cents": 100})
		included := s.Update(s.cart(coffee), fields{"_place": true})
		has(t, included, `tax_rate=0.2 freight_taxable=true total_tax_amount_cents=350 subtotal_tax_amount_cents=250 formatted_shipping_tax_amount=$1.00
			subtotal_taxable_amount_cents=1250 shipping_taxable_amount_float=5.0 payment_method_taxable_amount_cents=100 total_taxable_amount_cents=1850 place_total_amount_cents=2200`)
		has(t, s.of(included, "line_items")[0], "tax_rate=0.2 discount_cents=0 compare_at_amount_cents=")
		s.Update(s.One("/api/prices"), fields{"compare_at_amount_cents": 1800})
		s.Update(s.PriceList, fields{"tax_included": false})
		onTop := s.fresh(s.cart(coffee))
		has(t, onTop, "shipping_tax_amount_cents=120 subtotal_taxable_amount_cents=1500 total_taxable_amount_cents=2200 total_amount_with_taxes_cents=2620 place_total_amount_cents=")
		has(t, s.of(onTop, "line_items")[0], "formatted_compare_at_amount=$18.00")
		has(t, s.Update(s.of(s.cart(coffee), "line_items")[0], fields{"unit_amount_cents": 2000}), "compare_at_amount_cents=")
		has(t, s.One("/api/shipments/"+onTop.ID+"/shipping_method"), "name=Post price_amount_for_shipment_cents=600")

		has(t, s.of(included, "authorizations")[0], "capture_balance_cents=2200 formatted_void_balance=$22.00")
		s.advanceTo("2027-01-02")
		s.Update(included, fields{"_approve_and_capture": true, "_refund_amount_cents": 700})
		has(t, s.of(included, "authorizations")[0], "capture_balance_cents=0")
		has(t, s.of(included, "captures")[0], "refund_balance_cents=1500")
		types := func(query string) (types []string) {
			for _, transaction := range s.Get(included.Path() + "/transactions" + query).Data {
				types = append(types, transaction.Type)
			}
			return types
		}
		equal(t, "transactions", types(""), words("authorizations captures refunds"))
		equal(t, "the newest", types("?sort=-created_at&page[size]=2"), words("refunds captures"))
		equal(t, "the second page", types("?page[size]=2&page[number]=2"), words("refunds"))
		equal(t, "the small ones", types("?filter[q][amount_cents_lt]=1000"), words("refunds"))

		history := "?fields[orders]=customer_type,payment_updated_at"
		has(t, s.One(included.Path()+history), "customer_type=new payment_updated_at=2027-01-02T00:00:00.000Z")
		has(t, s.One(onTop.Path()+history), "customer_type=returning payment_updated_at=")
		has(t, s.One(included.Path()+"/customer"), "status=acquired total_orders_count=1")
		equal(t, "totals, by a formatted amount", column(s.Get("/api/orders?sort=-formatted_total_amount_with_taxes").Data, "total_amount_with_taxes_cents"), words("3220 2620 2200"))
	})
}

func TestAStorefrontSeesTheStockAndTheShop(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		guest := s.guest()
		sku := s.One(s.Sell(s.Market, coffee).Path() + "/sku")
		has(t, guest.fresh(sku), "do_not_track=true")
		equal(t, "inventory without stock", jsonOf(guest.fresh(sku), "inventory"), `{"available":true,"levels":[]}`)
		s.stock(coffee.Code, 1)
		cart := guest.Cart(s.Market, "ada@example.com", coffee)
		shown := guest.Get(cart.Path() + "?include=line_items.item")
		equal(t, "inventory of a line's item", jsonOf(shown.Included[1], "inventory"), `{"available":true,"levels":[{"delivery_lead_times":[],"quantity":1}],"quantity":1}`)
		guest.Update(cart, fields{"_place": true})
		mentions(t, jsonOf(guest.One(sku.Path()+"?fields[skus]=inventory"), "inventory"), `"available":false`)

		s.OpenMarket("eu", "EUR")
		equal(t, "ways to pay", len(s.of(cart, "available_payment_methods")), 1)

		s.Update(s.One("/api/settings/shop"), fields{
			"name": "Harbour", "support_email": "help@example.com", "config": fields{"mfe": fields{}}, "merchant_emails": words("boss@example.com"), "metadata": fields{"boss": 1},
		})
		organization := guest.get("/api/organization?fields[organization]=id,name")
		has(t, organization.Data[0], "name=Harbour slug=rondo primary_color=#1f6f5c support_email=help@example.com")
		equal(t, "its config", jsonOf(organization.Data[0], "config"), `{"mfe":{}}`)
		equal(t, "it tells of the boss", strings.Contains(string(organization.Body), "boss"), false)
		refused(t, s.anonymous().get("/api/organization"), 401)
		refused(t, guest.get("/api/organization?fields[organizations]=nome"), 400, "name")
		mentions(t, string(guest.get("/oauth/tokeninfo").Body), `"orders":{"actions":["create","read","update"]}`)
	})
}

func TestWhatRondoLacksReadsAsEmpty(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		cart, admin, guest := s.cart(coffee), s.unchecked(), s.guest().unchecked()
		lines := s.get(cart.Path() + "/line_items?include=line_item_options.sku_option,bundle&fields[line_items]=bundle_code,bundle,line_item_options,gift_card&fields[bundles]=code")
		mentions(t, string(lines.Body), `"attributes":{"bundle_code":null},"relationships":{"bundle":{"data":null,`)
		mentions(t, string(lines.Body), `"line_item_options":{"data":[],`)
		for _, path := range []string{
			"/api/delivery_lead_times?include=shipping_method,stock_location&page[number]=2", "/api/bundles?filter[q][code_in]=A&sort=name", cart.Path() + "/returns",
			cart.Path() + "/relationships/stock_transfers", "/api/skus?filter[q][weight_gt]=0", "/api/skus?filter[q][sku_lists_name_eq]=Gifts",
		} {
			equal(t, path, len(guest.Get(path).Data), 0)
		}
		equal(t, "a store", len(guest.Get(cart.Path()+"/store").Data), 0)
		equal(t, "markets that are not disabled", s.count("/api/markets?filter[q][disabled_at_null]=true"), 1)
		refused(t, admin.get("/api/gift_cards/any"), 404)
		refused(t, admin.get("/api/orders/none/returns"), 404)

		refused(t, admin.post("gift_cards", fields{"code": "A"}), 422, "Rondo has no gift_cards")
		refused(t, s.patch(cart, fields{"gift_card_code": "ABCDEFGH"}), 422, "gift_card_code", "does not have")
		refused(t, s.patch(cart, fields{"store": &resource{Identifier: fixtures.Identifier{Type: "stores", ID: "one"}}}), 422, "/data/relationships/store")
		refused(t, s.post("line_items", fields{"order": cart, "sku_code": coffee.Code, "quantity": 1, "_external_price": true}), 422, "_external_price")
		s.Update(cart, fields{"gift_card_code": nil, "store": (*resource)(nil), "_archive": false})

		for _, misspelt := range []string{"?include=line_items.line_item_options.sku_optoin", "?include=retruns", "?fields[bundles]=cod", "?fields[orders]=giftcard_code"} {
			refused(t, s.get(cart.Path()+misspelt), 400, "the nearest valid one")
		}
		refused(t, admin.get("/api/bundles?filter[q][cod_eq]=A"), 400)
		refused(t, admin.get("/api/bundels"), 404)
		refused(t, s.patch(cart, fields{"giftcard_code": "A"}), 400)
	})
}

// These are the requests of Commerce Layer's hosted cart and of its dashboard's subscriptions app, as their source makes them.
func TestTheRequestsOfTheHostedApps(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.takeCards()
		sub, guest := s.subscribe(coffee), s.guest()
		s.advanceTo("2027-02-01")

		cart := guest.Cart(s.Market, "bob@example.com", coffee)
		has(t, guest.One(cart.Path()+"?include=line_items&fields[orders]=id,autorefresh,status,number,guest,language_code,return_url,cart_url,line_items&fields[line_items]=item_type"),
			"autorefresh=true status=pending return_url=")
		withLines := cart.Path() + "?include=line_items.item,line_items.line_item_options.sku_option"
		saved := guest.Call(http.MethodPatch, withLines, fixtures.Body("orders", cart.ID, fields{"cart_url": "https://shop.example.com/cart"}))
		equal(t, "a line and its item", len(saved.Included), 2)

		const api = "/api/2026-05/"
		app, own := s.unchecked(), "order_subscriptions/"+sub.ID
		details := api + own + "?include=market,customer,source_order,source_order.billing_address,source_order.shipping_address,order_subscription_items," +
			"order_subscription_items.sku,order_subscription_items.bundle,customer_payment_source.payment_source,payment_wallet,payment_wallet.payment_setting," +
			"payment_setting,source_order.payment_sessions.payment_setting"
		list := "order_subscriptions?include=customer,source_order,source_order.billing_address,tags&sort=-updated_at&page[size]=25&page[number]=1"
		tag := s.Create("tags", fields{"name": "vip"})
		app.Call(http.MethodPatch, api+own+"?include=tags", `{"data":{"type":"order_subscriptions","id":"`+sub.ID+
			`","attributes":{},"relationships":{"tags":{"data":[{"type":"tags","id":"`+tag.ID+`","name":"vip"}]}}}}`)
		for path, want := range map[string]int{
			"organization": 1, "subscription_models?page[size]=25": 1, own + "?fields[order_subscriptions]=metadata": 1,
			list + "&filter[q][status_in]=active,pending,inactive,cancelled&filter[q][number_or_customer_email_cont]=ada":                     1,
			list + "&filter[q][market_id_in]=" + s.Market.Market.ID + "&filter[q][frequency_matches]=monthly&filter[q][tags_id_in]=" + tag.ID: 1,
			"markets?fields[markets]=id,name&filter[q][disabled_at_null]=true&sort=name&page[size]=25":                                        1,
			"order_subscription_items?include=sku&filter[q][order_subscription_id_eq]=" + sub.ID:                                              1,
			"orders?filter[q][status_in]=pending,placed,approved&sort=-updated_at&page[size]=5&filter[q][order_subscription_id_eq]=" + sub.ID: 1,
			own + "/tags?fields[tags]=id,name&page[size]=25":                                                                                  1, "tags?fields[tags]=id,name&filter[q][name_i_cont]=VI&page[size]=25": 1,
			own + "/event_stores?sort=-id&page[size]=25": 0,
		} {
			equal(t, path, len(app.Get(api+path).Data), want)
		}
		for _, step := range [][2]string{{"_deactivate", "inactive"}, {"_activate", "active"}} {
			has(t, app.Call(http.MethodPatch, details, fixtures.Body(sub.Type, sub.ID, fields{step[0]: true})).Data[0], "status="+step[1])
		}
		edited := app.Call(http.MethodPatch, api+own, fixtures.Body(sub.Type, sub.ID, fields{"frequency": "monthly", "next_run_at": "2027-03-05T09:00:00.000Z"}))
		has(t, edited.Data[0], "next_run_at=2027-03-05T09:00:00.000Z")
	})
}
