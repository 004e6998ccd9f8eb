package tests

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"rondo/fixtures"
)

// convertedMarket opens one in euros whose prices are the first market's times a rate.
func (s *shop) convertedMarket(rate string) fixtures.Market {
	eu := s.OpenMarket("eu", "EUR")
	s.Update(eu.PriceList, fields{"base_price_list": s.PriceList, "exchange_rate": rate})
	return eu
}

func (s *shop) subscribeIn(m fixtures.Market, email string, lines ...line) *resource {
	return s.of(s.Update(s.Cart(m, email, lines...), placeAndSubscribe), "order_subscriptions")[0]
}

func TestAPriceListConvertsItsBase(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		box := item("BOX", 1, 5000, "monthly")
		base := s.Sell(s.Market, box)
		eu := s.convertedMarket("0.92")
		yen := s.Create("price_lists", fields{"name": "Yen", "currency_code": "JPY", "base_price_list": eu.PriceList, "exchange_rate": "160.5"})
		amounts := func() []string {
			return column(slices.Concat(s.of(eu.PriceList, "prices"), s.of(yen, "prices")), "amount_cents")
		}
		equal(t, "converted, and converted again", amounts(), words("4600 7383"))

		guest := s.signIn(fields{"grant_type": "client_credentials", "client_id": s.channel().Text("client_id"), "scope": "market:code:eu"})
		shelf := guest.Get("/api/skus?include=prices")
		equal(t, "the prices that a shopper sees", column(shelf.Included, "formatted_amount"), words("€46.00"))
		has(t, guest.Create("line_items", fields{"order": guest.Create("orders", nil), "sku_code": "BOX", "quantity": 1}), "unit_amount_cents=4600")
		mentions(t, newVisitor(t).get(s.url+"/subscribe/"+shelf.Data[0].ID+"?market="+eu.Market.ID).text(), "€46.00")

		locked := s.subscribeIn(eu, "ada@example.com", box)
		current := s.Create("subscription_models", fields{"name": "Today's", "frequencies": words("monthly"), "price_policy": "current"})
		s.Update(eu.Market, fields{"subscription_model": current})
		following := s.subscribeIn(eu, "bob@example.com", box)
		s.Update(eu.PriceList, fields{"exchange_rate": "0.9"})
		s.Update(base, fields{"amount_cents": 6000})
		s.advanceTo("2027-02-01")
		equal(t, "the renewals", column(slices.Concat(s.of(locked, "orders"), s.of(following, "orders")), "total_amount_cents"), words("4600 5400"))

		refused(t, s.delete(s.of(eu.PriceList, "prices")[0]), 423, "is converted")
		own := s.Create("prices", fields{"sku_code": "BOX", "price_list": eu.PriceList, "amount_cents": 4000})
		s.Update(base, fields{"amount_cents": 7000})
		equal(t, "with a price of its own", amounts(), words("4000 6420"))
		s.delete(own)
		equal(t, "without it again", amounts(), words("6300 10112"))
		s.verified()

		refused(t, s.patch(s.PriceList, fields{"base_price_list": yen, "exchange_rate": "1"}), 422, "loop")
		for _, rate := range []any{"0", "-1", "1e3", "0,92", nil, 0.92} {
			refused(t, s.patch(yen, fields{"exchange_rate": rate}), 422, "exchange_rate")
		}
		refused(t, s.patch(yen, fields{"base_price_list": s.PriceList}), 422, "exchange_rate", "USD")
		refused(t, s.delete(eu.PriceList), 423)
		branch, _ := s.limitedTo(s.Market.Market)
		refused(t, branch.patch(base, fields{"amount_cents": 1}), 401, "other markets share")
		s.delete(base)
		equal(t, "without a base price", amounts(), nil)
	})
}

func TestAPlanWithoutAPriceConvertsTheSamePlan(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.Sell(s.Market, item("BOX", 1, 6000, ""))
		eu := s.OpenMarket("eu", "EUR")
		admin := s.staff(adminID, adminSecret)
		page := admin.get(s.url + "/admin/settings/markets")
		page = admin.send(page.url, page.filled(t, "Market eu: prices", "base_price_list_id", s.PriceList.ID, "exchange_rate", "0.92"))
		mentions(t, page.text(), "1 USD is 0.92 EUR")

		s.Create("subscription_plans", fields{"market": s.Market.Market, "sku_code": "BOX", "frequency": "monthly", "unit_amount_cents": 5000, "initial_adjustment_cents": 900})
		monthly := s.Create("subscription_plans", fields{"market": eu.Market, "sku_code": "BOX", "frequency": "monthly", "initial_adjustment_cents": 100})
		has(t, monthly, "unit_amount_cents= current_unit_amount_cents=4600")
		has(t, s.Create("subscription_plans", fields{"market": eu.Market, "sku_code": "BOX", "frequency": "weekly"}), "current_unit_amount_cents=5520")
		has(t, s.Cart(eu, "ada@example.com", item("BOX", 1, 0, "monthly")), "currency_code=EUR")
		has(t, s.One("/api/orders"), "total_amount_cents=4700")

		product := admin.get(s.url + "/admin/products/" + s.One("/api/skus").ID)
		mentions(t, product.text(), "converted price, now €55.20")
		mentions(t, product.text(), "€46.00 every month")
		admin.send(product.url, product.filled(t, "Stock", "price_"+eu.PriceList.ID, "50.00"))
		has(t, s.fresh(monthly), "current_unit_amount_cents=5000")
	})
}

func TestAMarketHasItsOwnLookAndMail(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.set(fields{"name": "Roastery", "color": "#111111", "logo_url": "https://shop.example/logo.png", "merchant_emails": words("owner@example.com")})
		s.Sell(s.Market, coffee)
		eu := s.convertedMarket("1")
		refused(t, s.patch(eu.Market, fields{"color": "red;}", "email_sender": "a\r\nBcc: b", "merchant_emails": words("nobody")}), 422, "color", "email_sender", "merchant_emails")
		s.Update(eu.Market, fields{"shop_name": "Rösterei", "color": "#222222", "email_sender": "Rösterei <hallo@example.de>", "merchant_emails": words("chef@example.com")})
		s.Create("email_texts", fields{"name": "subscription_started", "subject": "Welcome", "text": "From all of us."})
		admin := s.staff(adminID, adminSecret)
		editor := admin.get(s.url + "/admin/settings/mail/subscription_started?market=" + eu.Market.ID)
		admin.send(editor.url, editor.filled(t, "Subject", "do", "words", "subject", "Hallo from {{.Shop}}"))
		has(t, s.One("/api/market_email_texts"), "name=subscription_started text=")

		home, abroad := s.subscribeIn(s.Market, "ada@example.com", coffee), s.subscribeIn(eu, "bob@example.com", coffee)
		letters := office.want(s, "ada: Welcome", "bob: Hallo from Rösterei")
		mentions(t, letters[0].header.Get("From"), "shop@example.com")
		mentions(t, letters[1].header.Get("From"), "hallo@example.de")
		for _, part := range []string{"From all of us.", "#222222", "logo.png"} {
			mentions(t, letters[1].html, part)
		}

		looksLike := func(page webPage, name, color string) {
			t.Helper()
			mentions(t, page.body, "· "+name+"</title>")
			mentions(t, page.body, "--brand: "+color)
		}
		link := func() string {
			return s.Create("portal_links", fields{"customer_email": "bob@example.com"}).Text("url")
		}
		bob, first := newVisitor(t), link()
		looksLike(bob.get(first), "Rösterei", "#222222")
		looksLike(bob.send(first, bob.get(first).form(t, "Continue")), "Rösterei", "#222222")
		second := s.subscribeIn(s.Market, "bob@example.com", coffee)
		looksLike(bob.get(s.url+"/portal"), "Roastery", "#111111")
		looksLike(newVisitor(t).get(regexp.MustCompile(`http\S+/portal/links/\S+`).FindString(letters[1].text)), "Rösterei", "#222222")
		looksLike(bob.get(s.url+"/portal/subscriptions/"+second.ID), "Roastery", "#111111")
		looksLike(bob.get(s.url+"/portal/subscriptions/"+abroad.ID), "Rösterei", "#222222")
		mentions(t, bob.get(s.url+"/portal/orders/"+s.One(abroad.Path()+"/source_order").ID).text(), "Sold by Rösterei")
		looksLike(bob.get(s.fresh(s.Cart(eu, "eve@example.com", coffee)).Text("checkout_url")), "Rösterei", "#222222")

		guest := s.signIn(fields{"grant_type": "client_credentials", "client_id": s.channel().Text("client_id"), "scope": "market:code:eu"})
		has(t, guest.One("/api/organization"), "name=Rösterei primary_color=#222222")
		equal(t, "a shopper sees who is alerted", strings.Contains(string(guest.get("/api/markets").Body), "chef@"), false)

		office.take(s)
		s.delete(s.One("/api/skus"))
		s.Update(second, fields{"_cancel": true})
		s.advanceTo("2027-02-01")
		alerted := map[string]string{}
		for _, l := range office.take(s) {
			alerted[l.to] += l.text
		}
		mentions(t, alerted["owner@example.com"], home.ID)
		mentions(t, alerted["chef@example.com"], abroad.ID)
		equal(t, "the shop is told of the other market", strings.Contains(alerted["owner@example.com"], abroad.ID), false)
	})
}
