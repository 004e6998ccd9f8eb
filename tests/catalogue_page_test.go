package tests

import (
	"html"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"rondo/fixtures"
)

// shopkeeper is an owner at the pages that say what is sold.
type shopkeeper struct {
	*visitor
	root string
}

func (s *shop) shopkeeper() shopkeeper {
	return shopkeeper{s.staff(adminID, adminSecret), s.url + "/admin"}
}

// reads returns a page under /admin, with its text unescaped.
func (k shopkeeper) reads(path string) string { return html.UnescapeString(k.get(k.root + path).body) }

// fills returns the form of a page whose id starts with a name, with some inputs changed. They come as pairs.
func (k shopkeeper) fills(path, name string, pairs ...string) url.Values {
	k.t.Helper()
	form := k.get(k.root+path).form(k.t, `name="do" value="`+name)
	for i := 0; i < len(pairs); i += 2 {
		form.Set(pairs[i], pairs[i+1])
	}
	return form
}

// saves posts a form twice, as a double click does.
func (k shopkeeper) saves(path, name string, pairs ...string) webPage {
	k.t.Helper()
	form, pages := k.fills(path, name, pairs...), make([]webPage, 2)
	together(2, func(i int) { pages[i] = k.send(k.root+path, form) })
	for _, page := range pages {
		if page.status != 200 {
			k.t.Fatalf("%s on %s is a %d: %s", name, path, page.status, problemsOn(page))
		}
	}
	return pages[0]
}

// isRefused posts a form that must come back with some words.
func (k shopkeeper) isRefused(why, path, name string, pairs ...string) webPage {
	k.t.Helper()
	page := k.send(k.root+path, k.fills(path, name, pairs...))
	equal(k.t, "status after "+why, page.status, 422)
	mentions(k.t, problemsOn(page), why)
	return page
}

func problemsOn(page webPage) string {
	return html.UnescapeString(regexp.MustCompile(`<div class="problems".*</div>`).FindString(page.body))
}

func TestAProductIsMadeWholeOrNotAtAll(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k := s.shopkeeper()
		mentions(t, k.reads("/products"), "No products yet")
		page := k.isRefused("Price: must be an amount such as 12.50", "/products/new", "product", "name", "House <roast>", "price", "15,00", "description", "Dark & sweet")
		mentions(t, page.body, "Dark &amp; sweet</textarea>")
		k.isRefused("Price: can't be blank", "/products/new", "product", "name", "House roast")
		k.isRefused("Price: cannot be less than zero", "/products/new", "product", "name", "House roast", "price", "-1")
		k.isRefused("Stock: must be a whole number", "/products/new", "product", "name", "House roast", "price", "15", "quantity", "-3")
		k.isRefused("How often it is delivered: ", "/products/new", "product", "name", "House roast", "price", "15", "frequency", "often")
		equal(t, "what refusals left", s.count("/api/skus")+s.count("/api/prices")+s.count("/api/stock_items"), 0)

		k.saves("/products/new", "product", "name", "House roast", "price", "15", "quantity", "10", "frequency", "", "frequency.count", "3", "frequency.unit", "week")
		sku := s.One("/api/skus")
		has(t, sku, "code=HOUSE-ROAST do_not_ship=false")
		has(t, s.One("/api/prices"), "amount_cents=1500")
		equal(t, "products and plans", []int{s.count("/api/skus"), s.count("/api/subscription_plans")}, []int{1, 1})
		mentions(t, k.reads("/products/"+sku.ID), "$15.00 every 3 weeks")

		k.isRefused("SKU code: has already been taken", "/products/new", "product", "name", "Other", "price", "1", "code", "HOUSE-ROAST")
		k.saves("/products/new", "product", "name", "House Roast!", "price", "0", "frequency", "", "do_not_ship", "", "subscription_only", "true")
		has(t, s.One("/api/skus?filter[q][code_eq]=HOUSE-ROAST-2"), "do_not_ship=true subscription_only=true")
		equal(t, "plans", s.count("/api/subscription_plans"), 1)
		equal(t, "rows found", strings.Count(k.reads("/products?q=roast-2+house"), `class="thumb"`), 1)

		k.saves("/products/"+sku.ID, "delete")
		equal(t, "what is left", []int{s.count("/api/skus"), s.count("/api/prices"), s.count("/api/stock_items"), s.count("/api/subscription_plans")}, []int{1, 1, 0, 0})
	})
}

func TestAPlanRenewsAtItsOwnFrequencyWhileStockIsCounted(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k := s.shopkeeper()
		k.saves("/products/new", "product", "name", "Tea", "price", "8", "quantity", "10", "frequency", "3 weeks") // The model has no such frequency.
		path, guest := "/products/"+s.One("/api/skus").ID, s.guest()
		sub := s.of(guest.Update(guest.Cart(s.Market, "ada@example.com", item("TEA", 2, 800, "3 weeks")), placeAndSubscribe), "order_subscriptions")[0]
		rename, recount := k.fills(path, "product", "name", "Green tea", "price", "9"), k.fills(path, "product", "quantity", "30")
		s.advanceTo("2027-01-23")
		s.wantOrdersOn(sub, "2027-01-22")

		k.send(k.root+path, rename)
		has(t, s.One("/api/stock_items"), "quantity=6")
		k.send(k.root+path, recount)
		has(t, s.One("/api/stock_items"), "quantity=28")
		has(t, s.One("/api/prices"), "amount_cents=900")
		k.saves(path, "product", "quantity", "")
		equal(t, "stock items", s.count("/api/stock_items"), 0)
		s.verified()
	})
}

func TestAPlansRowsAndFoldsSaveItsTerms(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k := s.shopkeeper()
		k.saves("/products/new", "product", "name", "Box", "price", "30")
		sku, regular := s.One("/api/skus"), s.One("/api/subscription_plans")
		k.saves("/products/new", "product", "name", "Mug", "price", "5")
		mug, path := s.One("/api/subscription_plans?filter[q][sku_code_eq]=MUG"), "/settings/plans/new?sku="+sku.ID+"&market="+s.Market.Market.ID

		k.isRefused("cannot go together with a setup fee", path, "plan", "setup_fee", "5", "first_off", "2")
		k.isRefused("What follows: needs a number of installments", path, "plan", "next_plan_id", regular.ID)
		page := k.isRefused("add a last row", path, "plan", "pricing_model", "volume", "tiers.0.up_to", "10", "tiers.0.price", "1.25")
		mentions(t, page.body, `name="tiers.0.price" value="1.25"`)
		k.isRefused("is not a regular expression", path, "plan", "fields.0.label", "Size", "fields.0.pattern", "(")
		page = k.saves(path, "plan", "name", "Intro", "first_run_after.count", "2", "first_run_after.unit", "week", "first_off", "2.50", "length", "3", "next_plan_id", regular.ID,
			"pricing_model", "volume", "tiers.0.up_to", "10", "tiers.0.price", "1", "tiers.1.up_to", "", "tiers.2.up_to", "", "tiers.2.price", "0.80",
			"add_on_plans.0.plan", mug.ID, "fields.0.label", "Name on the box", "fields.0.required", "true", "fields.0.locked", "true")
		equal(t, "where it leads", page.url, k.root+"/products/"+sku.ID)
		mentions(t, page.body, "2-week trial, $2.50 off the first order, 3 installments, then another plan, 1 add-on")

		intro := s.One("/api/subscription_plans?filter[q][name_eq]=Intro")
		k.saves("/settings/plans/"+intro.ID, "plan", "name", "Starter")
		intro = s.fresh(intro)
		has(t, intro, "name=Starter initial_adjustment_cents=-250 length=3")
		equal(t, "tiers", intro.Text("tiers"), "[map[unit_amount_cents:100 up_to:10] map[unit_amount_cents:80 up_to:<nil>]]")
		equal(t, "questions", intro.Text("fields"), "[map[editable:false label:Name on the box name:name_on_the_box required:true]]")
		k.saves("/settings/plans/"+intro.ID, "plan", "pricing_model", "per_unit", "add_on_plans.0.plan", "", "fields.0.label", "")
		has(t, s.fresh(intro), "tiers= fields=")
		equal(t, "add-ons", len(s.of(intro, "add_on_plans")), 0)
	})
}

func TestShippingAndTaxFromThePagesPriceARenewal(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k, early := s.shopkeeper(), s.subscribe(coffee)
		k.isRefused("Price: must be an amount", "/settings/shipping/new", "shipping", "name", "Standard", "price_amount_cents", "five")
		k.saves("/settings/shipping/new", "shipping", "name", "Standard", "price_amount_cents", "5", "free_over_amount_cents", "50", "country_codes", "US")
		k.saves("/settings/shipping/new", "shipping", "name", "Express", "price_amount_cents", "12")
		has(t, s.One(s.Market.Market.Path()+"/default_shipping_method"), "name=Standard price_amount_cents=500 free_over_amount_cents=5000 currency_code=USD country_codes=[US]")

		k.isRefused("Rate: must be a percentage", "/settings/tax", "new_rate", "country_code", "US", "rate", "110")
		k.isRefused(`"Atlantis" is not one of United States`, "/settings/tax", "new_rate", "country_code", "US", "state_code", "Atlantis", "rate", "5")
		k.saves("/settings/tax", "new_rate", "country_code", "US", "state_code", "California", "rate", "8.25")
		k.saves("/settings/tax", "new_rate", "country_code", "*", "rate", "20%")
		k.isRefused("has a rate already", "/settings/tax", "new_rate", "country_code", "US", "state_code", "CA", "rate", "9")
		equal(t, "rates", s.fresh(s.Market.Market).Text("tax_rates"), "map[*:0.2 US-CA:0.0825]")
		k.saves("/settings/tax", "tax", "tax_included", "added")
		sub := s.subscribe(item("TEA", 1, 2000, "monthly"))
		has(t, s.One(sub.Path()+"/source_order"), "total_amount_with_taxes_cents=2665")

		k.saves("/settings/tax", "rateUS-CA", "rate", "10")
		k.saves("/settings/tax", "no_rate*")
		k.saves("/settings/tax", "tax", "tax_included", "included", "freight_taxable", "true")
		equal(t, "rates", s.fresh(s.Market.Market).Text("tax_rates"), "map[US-CA:0.1]")
		s.advanceTo("2027-02-02")
		has(t, s.lastOrderOf(sub), "total_amount_with_taxes_cents=2750") // The new rate, on shipping too, and still on top.
		has(t, s.lastOrderOf(early), "shipping_amount_cents=500")

		standard := s.One("/api/shipping_methods?filter[q][name_eq]=Standard")
		k.isRefused("It is the shipping method of subscription", "/settings/shipping/"+standard.ID, "delete")
		k.saves("/settings/shipping", "_disable"+standard.ID)
		mentions(t, k.reads("/settings/shipping"), "Default, but disabled")
		k.saves("/settings/shipping", "default")
		has(t, s.One(s.Market.Market.Path()+"/default_shipping_method"), "name=Express")
	})
}

func TestWaysToPayAreAddedWithTheirGateways(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k, path := s.shopkeeper(), "/settings/payments"
		k.saves(path, "delete"+s.PaymentMethod.ID)
		s.delete(s.One("/api/manual_gateways"))
		k.isRefused("How to pay: is too long", path, "bank", "instructions", strings.Repeat("x", 2001))
		k.isRefused("is a live key", path, "stripe", "login", "sk_live_123")
		k.isRefused("Authorize URL: must be a URL", "/settings/gateways/new", "gateway", "name", "Ours", "authorize_url", "ours")
		equal(t, "what refusals left", s.count("/api/manual_gateways")+s.count("/api/stripe_gateways")+s.count("/api/external_gateways")+s.count("/api/payment_methods"), 0)

		k.saves(path, "bank", "instructions", "IBAN")
		bank := s.One("/api/payment_methods")
		k.saves(path, "method"+bank.ID, "name", "Invoice", "price_amount_cents", "1.50")
		has(t, s.fresh(bank), "name=Invoice instructions=IBAN price_amount_cents=150 currency_code=USD payment_source_type=wire_transfers")
		k.saves(path, "method"+bank.ID, "price_amount_cents", "")
		has(t, s.fresh(bank), "price_amount_cents=0")

		k.saves(path, "test_cards")
		equal(t, "gateways", s.count("/api/external_gateways"), 1)
		has(t, s.One("/api/external_gateways"), "partial_refunds=true")
		cart := s.Create("orders", fields{"market": s.Market.Market, "customer_email": "ada@example.com", "payment_method": s.One("/api/payment_methods?filter[q][auto_capture_true]=true")})
		k.saves("/products/new", "product", "name", "Club", "price", "15", "do_not_ship", "")
		s.Create("line_items", fields{"order": cart, "sku_code": "CLUB", "quantity": 1, "frequency": "monthly"})
		s.Update(cart, fields{"billing_address": s.Create("addresses", fixtures.Address(nil))})
		answerCardPage(t, s.cardPage(s.url, fields{"order": cart, "_create_subscriptions": true}), "approve", "approve")
		s.advanceTo("2027-02-02")
		has(t, s.lastOrderOf(s.of(cart, "order_subscriptions")[0]), "payment_status=paid")

		page := k.saves("/settings/gateways/new", "gateway", "name", "Ours", "authorize_url", s.url+"/authorize", "auto_capture", "")
		ours := s.One("/api/external_gateways?filter[q][name_eq]=Ours")
		mentions(t, html.UnescapeString(page.body), ours.Text("shared_secret"))
		method := s.of(ours, "payment_methods")[0]
		has(t, method, "auto_capture=false")
		k.saves(path, "delete"+method.ID)
		k.saves(path, "offer"+ours.ID)
		equal(t, "methods of a gateway that is offered again", len(s.of(ours, "payment_methods")), 1)
	})
}

func TestDiscountsAreSaidInASentence(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k := s.shopkeeper()
		k.saves("/products/new", "product", "name", "Tea", "price", "20")
		k.isRefused("Percent off: give either this or an amount", "/discounts/new", "discount", "percentage", "10", "amount_cents", "5")
		k.isRefused("From order: say from which order", "/discounts/new", "discount", "percentage", "10", "orders", "some")
		k.isRefused("Ends: must be after it starts", "/discounts/new", "discount", "percentage", "10", "starts_at", "2027-03-01T00:00", "expires_at", "2027-02-01T00:00")
		k.saves("/discounts/new", "discount", "code", "WELCOME", "percentage", "10", "usage_limit", "50", "expires_at", "2027-03-01T00:00")
		welcome := s.One("/api/subscription_discounts")
		k.isRefused("Code: has already been taken", "/discounts/new", "discount", "code", "welcome", "percentage", "5")
		k.saves("/discounts/new", "discount", "amount_cents", "2", "orders", "some", "from_installment", "2", "sku_id", s.One("/api/skus").ID)
		mentions(t, k.reads("/discounts"), "10% off the first order, with the code WELCOME, until 1 Mar 2027.")
		mentions(t, k.reads("/discounts"), "$2.00 off Tea in every order from order 2, automatically.")

		first := s.Update(s.Update(s.cart(item("TEA", 1, 2000, "monthly")), fields{"coupon_code": "welcome"}), placeAndSubscribe)
		has(t, first, "discount_amount_cents=-200")
		s.advanceTo("2027-02-02")
		has(t, s.lastOrderOf(s.of(first, "order_subscriptions")[0]), "discount_amount_cents=-200")
		mentions(t, k.reads("/discounts"), "1 of 50")

		k.saves("/discounts/"+welcome.ID, "discount", "code", "")
		has(t, s.fresh(welcome), "to_installment=1") // Without its code it would otherwise be for every order.
		k.saves("/discounts/"+welcome.ID, "discount", "code", "EVER", "orders", "every", "percentage", "", "amount_cents", "1")
		has(t, s.fresh(welcome), "from_installment=1 to_installment= percentage= amount_cents=100")
		k.saves("/discounts/"+welcome.ID, "delete")
		equal(t, "discounts", s.count("/api/subscription_discounts"), 1)
	})
}

func TestASecondCurrencyKeepsItsOwnAmounts(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k, terms := s.shopkeeper(), "/settings/subscriptions"
		k.isRefused("Currency: can't be blank", terms, "new_market", "name", "Japan")
		k.saves(terms, "new_market", "name", "Japan", "currency_code", "JPY")
		japan, yen := s.One("/api/markets?filter[q][name_eq]=Japan"), s.One("/api/price_lists?filter[q][currency_code_eq]=JPY")
		equal(t, "price lists", s.count("/api/price_lists"), 2)

		k.saves("/products/new", "product", "name", "Tea", "price_"+s.PriceList.ID, "8.50", "price_"+yen.ID, "1200")
		equal(t, "plans", column(s.of(s.One("/api/skus"), "subscription_plans"), "currency_code"), words("USD JPY"))
		mentions(t, k.reads("/products"), "<span>¥1,200</span>")
		k.isRefused("Market: choose one", "/settings/shipping/new", "shipping", "name", "Post", "price_amount_cents", "500")
		k.saves("/settings/shipping/new", "shipping", "name", "Post", "price_amount_cents", "500", "market", japan.ID)
		has(t, s.One(japan.Path()+"/default_shipping_method"), "price_amount_cents=500 currency_code=JPY")
		k.saves("/settings/tax", "new_rate"+japan.ID, "country_code", "JP", "rate", "10")
		has(t, s.fresh(japan), "tax_rates=map[JP:0.1]")
		has(t, s.fresh(s.Market.Market), "tax_rates=")

		k.isRefused("Frequencies: tick at least one", "/settings/models/new", "model", "name", "Yen terms", "frequencies", "")
		k.saves("/settings/models/new", "model", "name", "Yen terms", "another_frequency", "10 days", "run_months", "3\n12",
			"retry_delays_hours.0.count", "6", "retry_delays_hours.0.unit", "hours", "retry_delays_hours.1.count", "2", "retry_delays_hours.1.unit", "days")
		model := s.One("/api/subscription_models?filter[q][name_start]=Yen")
		equal(t, "the terms", []string{model.Text("frequencies"), model.Text("run_months"), model.Text("retry_delays_hours")}, []string{"[monthly 10 days]", "[3 12]", "[6 48]"})
	})
}

func TestAKeysSecretIsShownOnce(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k, secretOn := s.shopkeeper(), regexp.MustCompile(`Client secret</h3><div class="copy"><code>(\w+)<`)
		k.isRefused("Name: can't be blank", "/keys", "key")
		page := k.send(k.root+"/keys", k.fills("/keys", "key", "name", "Reports"))
		key, secret := s.One("/api/applications?filter[q][name_eq]=Reports"), secretOn.FindStringSubmatch(page.body)[1]
		has(t, key, "kind=integration role=read_only")
		equal(t, "the address", page.url, k.root+"/keys")
		equal(t, "secrets on a second look", secretOn.MatchString(k.reads("/keys")), false)
		s.staff(key.Text("client_id"), secret)

		page = k.send(k.root+"/keys", k.fills("/keys", "_rotate_secret"+key.ID, "_overlap_hours", "0"))
		s.staff(key.Text("client_id"), secretOn.FindStringSubmatch(page.body)[1])
		refused(t, s.anonymous().do("POST", "/oauth/token", fields{"grant_type": "client_credentials", "client_id": key.Text("client_id"), "client_secret": secret}), 401)
		k.isRefused("you are signed in with this key", "/keys", "_rotate_secret"+s.One("/api/applications?filter[q][client_id_eq]="+adminID).ID, "_overlap_hours", "0")

		k.saves("/keys", "key", "name", "Site", "role", "sales_channel")
		k.saves("/keys", "delete"+key.ID)
		equal(t, "keys", s.count("/api/applications"), 2)
		has(t, s.One("/api/applications?filter[q][name_eq]=Site"), "kind=sales_channel")
	})
}

func TestAReaderSeesTheCatalogueWithoutControlsOrSecrets(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		k, gateway := s.shopkeeper(), s.TakeCards(&s.Market, s.url+"/private-path")
		k.saves("/products/new", "product", "name", "Tea", "price", "20")
		k.saves("/settings/shipping/new", "shipping", "name", "Post", "price_amount_cents", "5")
		k.saves("/settings/tax", "new_rate", "country_code", "DE", "rate", "19")
		k.saves("/discounts/new", "discount", "percentage", "10")
		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader, control := s.staff(app.Text("client_id"), app.Text("client_secret")), regexp.MustCompile(`class="(button )?primary|popover|whsec_|private-path|<fieldset class="fields">|/new`)
		for _, path := range []string{
			"/products", "/products/" + s.One("/api/skus").ID, "/settings/plans/" + s.One("/api/subscription_plans").ID, "/settings/subscriptions", "/settings/models/" + s.Model.ID,
			"/settings/shipping", "/settings/shipping/" + s.One("/api/shipping_methods").ID, "/settings/tax", "/settings/payments", "/settings/gateways/" + gateway.ID,
			"/discounts", "/discounts/" + s.One("/api/subscription_discounts").ID, "/keys",
		} {
			page := reader.get(k.root + path)
			equal(t, "status of "+path, page.status, 200)
			equal(t, "a control or a secret on "+path, control.FindString(page.body), "")
		}
		form := k.fills("/products/new", "product", "name", "Theirs", "price", "1")
		form.Set("token", reader.get(k.root+"/products").form(t, "Sign out").Get("token"))
		equal(t, "a reader's post", reader.send(k.root+"/products/new", form).status, 403)
	})
}

func TestAShopWithoutAMarketIsSentToSetUp(t *testing.T) {
	onBothSites(t, func(t *testing.T, empty *site) {
		empty.start()
		k := (&shop{site: empty, t: t}).shopkeeper()
		for _, path := range words("/products /products/new /discounts /discounts/new /settings/shipping /settings/shipping/new /settings/tax /settings/subscriptions") {
			mentions(t, k.reads(path), "First give your shop a name and a currency")
		}
		equal(t, "test cards in a live shop", strings.Contains(k.reads("/settings/payments"), "test cards"), false)
		equal(t, "a product that is not there", k.get(k.root+"/products/none").status, 404)
	})
}
