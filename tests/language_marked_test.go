package tests

import (
	"html"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// markedLanguage is given a file in which each phrase is its English in wide letters, so that any other text stands out.
// It has the code of Greek, whose names of countries have no plain letters either.
const markedLanguage = "el"

var (
	nameOrLetter = regexp.MustCompile(`\{[a-z_]+\}|\\.|[A-Za-z]`)
	valueInFile  = regexp.MustCompile(`(?m)": ".*",?$`)
)

// marked returns a text as markedLanguage has it.
func marked(text string) string {
	return nameOrLetter.ReplaceAllStringFunc(text, func(part string) string {
		if len(part) > 1 {
			return part
		}
		return string(rune(part[0]) - 'A' + 'Ａ')
	})
}

// openMarkedShop is on the embedded store, and speaks markedLanguage by a file that is made from rondo phrases.
func openMarkedShop(t *testing.T, now string) *shop {
	s := &site{t: t, dir: t.TempDir(), env: adminVariables}
	s.addLanguages(markedLanguage+".json", valueInFile.ReplaceAllStringFunc(s.succeed("phrases"), marked))
	return openShop(s, now)
}

var (
	unread    = regexp.MustCompile(`(?s)<(style|datalist)\b.*?</(style|datalist)>`)
	readAloud = regexp.MustCompile(` (?:aria-label|title|placeholder|alt|data-label|data-choose|data-copy)="([^"]*)"`)
	plainWord = regexp.MustCompile(`[A-Za-z]{2,}`)
)

// wantMarked fails if a page has a word that has not come through a phrase, and is not among those that people have typed.
func (p webPage) wantMarked(t *testing.T, typed string) {
	t.Helper()
	equal(t, "language of "+p.url, p.header.Get("Content-Language"), markedLanguage)
	shown := regexp.MustCompile(`<[^>]*>`).ReplaceAllString(unread.ReplaceAllString(p.body, ""), " ")
	for _, attribute := range readAloud.FindAllStringSubmatch(p.body, -1) {
		shown += " " + attribute[1]
	}
	known := plainWord.FindAllString(typed, -1)
	bare := slices.DeleteFunc(plainWord.FindAllString(html.UnescapeString(shown), -1), func(word string) bool { return slices.Contains(known, word) })
	if len(bare) > 0 {
		t.Errorf("%s says %q without a phrase", p.url, strings.Join(bare, " "))
	}
}

// To hold more pages to their phrases, write a test like this one: openMarkedShop, a visitor who speaks markedLanguage, and wantMarked on each page.
func TestTheCheckoutSaysNothingWithoutAPhrase(t *testing.T) {
	t.Parallel()
	s := openMarkedShop(t, "2027-01-01")
	const typed = "Subscriptions Some COFFEE Grind Post Courier Noor Quill Mill Lane Oakland CA noor@example.com NOPE https"
	cards := s.testCards()
	s.Sell(s.Market, coffee)
	regular := s.Create("subscription_plans", fields{"market": s.Market.Market, "sku_code": "COFFEE", "frequency": "monthly", "unit_amount_cents": 1800})
	plan := s.Create("subscription_plans", fields{
		"market": s.Market.Market, "sku_code": "COFFEE", "frequency": "monthly", "length": 3, "first_run_after": "14 days", "initial_adjustment_cents": -500, "next_plan": regular,
		"fields": []fields{{"name": "grind", "label": "Grind", "required": true}},
	})
	s.Create("subscription_plans", fields{
		"market": s.Market.Market, "sku_code": "COFFEE", "frequency": "weekly", "metered": true, "pricing_model": "graduated",
		"tiers": []fields{{"up_to": 10, "unit_amount_cents": 50}, {"unit_amount_cents": 40}},
	})
	s.Update(s.Market.Market, fields{"tax_rates": fields{"US-CA": "0.1"}})
	s.Update(s.PaymentMethod, fields{"price_amount_cents": 100})
	s.Update(s.One("/api/settings/shop"), fields{"terms_url": "https://127.0.0.1/", "privacy_url": "https://127.0.0.1/", "support_email": "noor@example.com"})
	s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 0, "country_codes": words("US")})
	s.Create("shipping_methods", fields{"name": "Courier", "price_amount_cents": 900, "country_codes": words("US")})
	check := func(b *shopper, status int) {
		t.Helper()
		equal(t, "status of "+b.page.url, b.page.status, status)
		b.page.wantMarked(t, typed)
	}

	b := shopIn(t, markedLanguage, s.signupURL("COFFEE"))
	check(b.sees(marked("One-time purchase")), http.StatusOK)
	check(b.choose("offer", plan.ID, "quantity", "0"), http.StatusUnprocessableEntity)
	check(b.choose("offer", plan.ID, "quantity", "1"), http.StatusOK)
	grind := "answer." + s.One("/api/line_items").ID + ".grind"
	check(b.tell("noor@", "line_1", "", "billing_city", "Oakland"), http.StatusUnprocessableEntity)
	check(b.tell("noor@example.com", grind, "fine", "country_code", "FR"), http.StatusUnprocessableEntity)
	check(b.tell("noor@example.com", grind, "fine"), http.StatusOK)
	check(b.update("coupon_code", "NOPE"), http.StatusUnprocessableEntity)
	check(b.update("payment_method", s.PaymentMethod.ID), http.StatusOK)
	check(b.pay("agree", ""), http.StatusUnprocessableEntity)
	check(b.update("payment_method", cards.ID).pay(), http.StatusOK)
	for _, answer := range words("decline authenticate fail") {
		check(b.submit("renewals", "answer", answer), http.StatusOK)
	}
	check(b.giveCard("approve").sees(marked("What you agreed to")), http.StatusOK)

	for path, status := range map[string]int{"/subscribe/none": http.StatusNotFound, "/checkout/none/none": http.StatusNotFound, "/checkout/none": http.StatusOK, "/portal": http.StatusOK} {
		check(shopIn(t, markedLanguage, s.url+path), status)
	}
	check(shopIn(t, markedLanguage, s.Create("portal_links", fields{"customer_email": "noor@example.com"}).Text("url")), http.StatusOK)
}
