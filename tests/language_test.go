package tests

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"testing"
)

// inLanguage sends each request as a browser that is set to some languages does.
type inLanguage string

func (languages inLanguage) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.Header.Set("Accept-Language", string(languages))
	return http.DefaultTransport.RoundTrip(r)
}

// speak sets the visitor's browser to some languages, as Accept-Language has them.
func (v *visitor) speak(languages string) *visitor {
	v.client.Transport = inLanguage(languages)
	return v
}

func shopIn(t *testing.T, languages, address string) *shopper {
	v := newVisitor(t).speak(languages)
	return &shopper{v, v.get(address)}
}

// addLanguages gives the next start a folder of files, as pairs of a name and its content.
func (s *site) addLanguages(files ...string) {
	folder := s.t.TempDir()
	for i := 0; i < len(files); i += 2 {
		must(s.t, os.WriteFile(filepath.Join(folder, files[i]), []byte(files[i+1]), 0o600))
	}
	s.flags = append(s.flags, "--languages", folder)
}

func (s *shop) customerWith(email string) *resource {
	return s.One("/api/customers?filter[q][email_eq]=" + url.QueryEscape(email))
}

func TestTheConsentIsInTheLanguageThatWasRead(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.testCards()
		s.Sell(s.Market, coffee)
		b := shopIn(t, "de-AT,en;q=0.5", s.signupURL("COFFEE")).sees("Abonnieren Jeden Monat 15,00 $", "Einmalig kaufen")
		equal(t, "headers", []string{b.page.header.Get("Content-Language"), b.page.header.Get("Vary")}, words("de Accept-Language"))
		mentions(t, b.choose("offer", "monthly").page.body, `Oman</option><option value="AT" selected>Österreich`)
		b.tell("noor@example.com", "line_1", "").sees("Straße und Hausnummer: Bitte füllen Sie dieses Feld aus.")
		b.tell("noor@example.com").sees("Vereinigte Staaten", "Heute 15,00 $. Danach 15,00 $ jeden Monat ab dem 1. Februar 2027, bis Sie kündigen.")
		cart := s.One("/api/orders")

		s.Update(s.of(cart, "line_items")[0], fields{"quantity": 2})
		b.speak("fr")
		b.pay().sees("Les montants ont changé", "30,00 $US aujourd’hui.")
		equal(t, "sessions for terms that have changed", s.count("/api/payment_sessions"), 0)

		b.speak("es")
		b.pay().sees("avec une carte de test").giveCard("approve").sees("Tu pedido está confirmado", "jusqu’à ce que vous résiliiez")
		has(t, s.fresh(cart), "status=placed language_code=fr")
		mentions(t, s.fresh(cart).Text("accepted_terms"), "tous les mois à partir du 1er février 2027")
		has(t, s.customerWith("noor@example.com"), "language_code=fr")
		s.advanceTo("2027-02-02")
		equal(t, "the orders' languages", column(s.Get("/api/orders").Data, "language_code"), words("fr fr"))
		s.verified()
	})
}

func TestATypedEmailNeitherShowsNorChangesALanguage(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables}, "2027-01-01")
	s.testCards()
	s.Sell(s.Market, coffee)
	ada, hers := s.customer("ada@example.com")
	s.Update(hers, fields{"language_code": "fr"})
	s.Create("customers", fields{"email": "bob@example.com"})
	tell := func(languages, email string) *shopper {
		return shopIn(t, languages, s.signupURL("COFFEE")).choose("offer", "monthly").tell(email)
	}
	for email, want := range map[string]string{"ada@example.com": "fr", "bob@example.com": "", "cyd@example.com": "de"} {
		tell("de", email).sees("Ihre Angaben").pay().sees("mit einer Testkarte").giveCard("approve").sees("Vielen Dank")
		has(t, s.customerWith(email), "language_code="+want)
	}

	tell("de", "dee@example.com").pay()
	has(t, s.customerWith("dee@example.com"), "language_code=")
	tell("es", "dee@example.com").pay().giveCard("approve")
	tell("de", "dee@example.com").pay().giveCard("approve")
	has(t, s.customerWith("dee@example.com"), "language_code=es")

	tell("ja", "eri@example.com").pay().giveCard("approve").sees("Thank you")
	has(t, s.customerWith("eri@example.com"), "language_code=")

	own := ada.Create("orders", nil)
	shopIn(t, "de", own.Text("checkout_url")).sees("Cette commande est encore vide")
}

func TestAMerchantChoosesTheShopsLanguagesAndWords(t *testing.T) {
	t.Parallel()
	for want, files := range map[string][]string{
		`it.json: "Pay {amount}" leaves out {amount}`: {"it.json", `{"Pay {amount}": "Paga"}`},
		"italian.json: its name must be":              {"italian.json", `{}`},
	} {
		broken := &site{t: t, dir: t.TempDir()}
		broken.addLanguages(files...)
		broken.fail(want, "serve")
	}
	site := &site{t: t, dir: t.TempDir(), env: adminVariables}
	site.fail("start from: rondo phrases en", "phrases", "it")
	mentions(t, site.succeed("phrases", "de"), `"Continue": "Weiter"`)
	site.addLanguages("it.json", `{"Continue": "Avanti", "Gone": "Via"}`, "de.json", `{"Continue": "Los"}`, "en.json", `{"Email": "Your email", "Quantity": "How many"}`)
	s := openShop(site, "2027-01-01")
	mentions(t, s.server.Output(), "a language file has a phrase that Rondo does not say")
	s.Sell(s.Market, coffee)
	address, settings := s.signupURL("COFFEE"), s.One("/api/settings/shop")
	shopIn(t, "it-CH", address).sees("Avanti", "Every month, 15,00 $")
	shopIn(t, "de", address).sees("Menge Los")
	shopIn(t, "ja", address).sees("How many Continue")
	mentions(t, s.staff(adminID, adminSecret).speak("de").get(s.url+"/admin/customers").text(), "Sign out")

	for _, code := range []string{"ja", "german", "de,fr"} {
		refused(t, s.patch(settings, fields{"language_code": code}), 422, "must be one of en, de, fr, es, it")
	}
	s.Update(settings, fields{"language_code": "de-AT", "subscribe_label": "Club"})
	shopIn(t, "ja", address).sees("Club Jeden Monat", "Einmalig kaufen")
	shopIn(t, "en-GB", address).sees("Club Every month", "One-time purchase")
	has(t, s.Update(settings, fields{"language_code": nil}), "language_code=en")
}
