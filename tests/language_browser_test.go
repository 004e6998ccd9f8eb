package tests

import (
	"context"
	"testing"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

// askFor sets the browser to some languages, as Accept-Language has them.
func (b *browser) askFor(languages string) {
	b.run(chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, network.SetExtraHTTPHeaders, network.SetExtraHTTPHeadersParams{Headers: network.Headers{"Accept-Language": languages}})
		return err
	}))
}

func TestSomeoneSubscribesInGerman(t *testing.T) {
	t.Parallel()
	b := openBrowser(t)
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	s.testCards()
	s.Sell(s.Market, coffee)
	s.Create("subscription_plans", fields{"market": s.Market.Market, "sku_code": "COFFEE", "frequency": "2 weeks", "first_run_after": "14 days", "initial_adjustment_cents": -500})
	s.Create("shipping_methods", fields{"name": "Post", "price_amount_cents": 400})
	s.Update(s.One("/api/settings/shop"), fields{"terms_url": s.url + "/terms", "privacy_url": s.url + "/privacy"})

	b.askFor("de-DE")
	b.open(s.signupURL("COFFEE"))
	b.inspect("de-signup")
	b.click("Weiter")
	b.fill("E-Mail", "noor@example.com", "Nachname", "Quill", "Straße und Hausnummer", "Mühlweg 9", "Ort", "Köln", "Postleitzahl", "50667", "Land", "Kanada")
	b.sees("Bitte wählen…")
	b.fill("Land", "Deutschland")
	b.inspect("de-details")
	b.click("Weiter")
	b.fill("Gutscheincode", "NIX")
	b.clickInVain("Einlösen", "Den Gutscheincode „NIX“ kennen wir nicht.")
	b.sees("50667 Köln Deutschland", "Ich stimme diesen wiederkehrenden Zahlungen und den Verkaufsbedingungen zu.")
	b.inspect("de-pay")
	b.fill("Gutscheincode", "")
	b.click("Ich stimme", "Abonnieren und")
	b.inspect("de-test-card")
	b.click("Genehmigen")
	b.sees("Ihre Bestellung ist bestätigt, und Ihr Abo läuft.")
	b.inspect("de-thanks")
}
