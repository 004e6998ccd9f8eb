package tests

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"rondo/resources"
)

func TestAnEmailIsInItsCustomersLanguage(t *testing.T) {
	s, office := withMailOnOneStore(t, map[string]string{"cancelled.txt": "Subject: Adiós\n\n{{.Frequency}}"})
	s.set(fields{"language_code": "es"})
	s.Sell(s.Market, coffee)
	s.Create("customers", fields{"email": "own@example.com", "language_code": "de-AT"})
	s.Create("customers", fields{"email": "unspoken@example.com", "language_code": "ja"})
	var subs []*resource
	for name, language := range map[string]string{"own": "fr", "order": "fr", "nobody": "en", "unspoken": "fr"} {
		cart := s.Update(s.Cart(s.Market, name+"@example.com", coffee), fields{"language_code": language})
		subs = append(subs, s.of(s.Update(cart, placeAndSubscribe), "order_subscriptions")[0])
	}
	sent := office.want(s, "nobody: Tu suscripción a Some COFFEE ha comenzado", "order: Votre abonnement Some COFFEE a commencé",
		"own: Ihr Abo für Some COFFEE hat begonnen", "unspoken: Votre abonnement Some COFFEE a commencé")
	mentions(t, sent[2].text, "Ihre nächste Bestellung ist am 1. Februar 2027.")
	mentions(t, sent[2].text, "15,00\u00a0$")
	mentions(t, sent[2].html, `<html lang="de">`)

	s.Create("email_texts", fields{"name": "cancelled", "language_code": "de", "subject": "Tschüss", "text": "Es war {{.Frequency}} schön."})
	for _, sub := range subs {
		s.Update(sub, fields{"_cancel": true})
	}
	sent = office.want(s, "nobody: Adiós", "order: Adiós", "own: Tschüss", "unspoken: Adiós")
	mentions(t, sent[1].text, "cada mes")
	mentions(t, sent[2].text, "Es war jeden Monat schön.")
}

func TestEmailsAreEditedThroughTheAPI(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		for field, bad := range map[string]fields{
			"name":          {"name": "staff_password", "text": "Hi"},
			"language_code": {"name": "renewed", "language_code": "tlh"},
			"subject":       {"name": "renewed", "subject": "{{.Prodcut}}"},
			"text":          {"name": "renewed", "text": "https://example.com/?{{.Link}}"},
		} {
			refused(t, s.post("email_texts", bad), 422, field)
			refused(t, s.post("email_previews", bad), 422, field)
		}
		draft := fields{"name": "subscription_started", "subject": "Welcome, {{.FirstName}}", "text": "<b>Enjoy</b> your {{.Product}}.\n\nSee https://example.com/brew."}
		refused(t, s.guest().post("email_previews", draft), 401)
		text := s.Create("email_texts", draft)
		refused(t, s.post("email_texts", draft), 422, "language_code")
		refused(t, s.patch(s.One("/api/settings/shop"), fields{"email_senders": fields{"renewed": "orders"}}), 422, "email_senders")
		s.set(fields{"email_senders": fields{"subscription_started": "Olive <olive@example.com>"}})

		draft["_send_to"] = "tester@example.com"
		previewed := s.post("email_previews", draft)
		has(t, previewed.Data[0], "name=subscription_started")
		equal(t, "the Location of what is not kept", previewed.Header.Get("Location"), "")
		s.Sell(s.Market, coffee)
		s.subscribeAs("ada@example.com", "Ada", "Lovelace", coffee)
		sent := office.want(s, "ada: Welcome, Ada", "tester: Welcome, Ada")
		for _, l := range sent {
			equal(t, "the sender", l.header.Get("From"), `"Olive" <olive@example.com>`)
			mentions(t, l.html, "&lt;b&gt;Enjoy&lt;/b&gt; your ")
			mentions(t, l.html, `<a href="https://example.com/brew"`)
			equal(t, "it signs in", strings.Contains(l.text, "/portal/links/"), l.to == "ada@example.com")
		}
		equal(t, "customers", s.count("/api/customers"), 1)

		s.delete(text)
		s.subscribe(coffee)
		office.want(s, "ada: Your subscription to Some COFFEE has started")
	})
}

func TestAMerchantEditsAnEmailAndReadsWhatWasSent(t *testing.T) {
	s, office := withMailOnOneStore(t, nil)
	s.set(fields{"name": "Harbour Coffee", "support_email": "hello@example.com", "support_phone": "+1 503 555 0142", "help_url": "https://example.com/help", "postal_address": "Harbour Coffee Ltd\n4 Pier Road, Portland"})
	s.Sell(s.Market, coffee)
	s.Update(s.One("/api/skus"), fields{"name": "House roast", "image_url": s.url + "/assets/product.svg"})
	b := openBrowser(t)
	b.signIn(s)
	b.open(s.url + "/admin/settings/mail")
	b.inspect("mail")
	b.click("Turn on confirmations", "Turn them on")
	b.click("Order skipped")
	b.fill("Text", "Enjoy the break, {{.Frist}}.")
	b.clickInVain("Save", ".Frist is not a fact here")
	b.fill("Text", "Enjoy the break, {{.FirstName}}.")
	b.press("Send a test")
	b.fill("Send it to", "olive@example.com")
	b.press("Send the test")
	eventually(t, "the test is asked for", func() bool { return s.count("/api/emails") == 1 })
	mentions(t, office.want(s, "olive: Your order of House roast on 4 January 2027 is skipped")[0].text, "Enjoy the break, Ada.")
	b.inspect("email-editor")
	b.click("Save")
	has(t, s.One("/api/email_texts"), "language_code=en subject=")
	b.click("Deutsch")
	equal(t, "the German starts from its own words", strings.Contains(result(b, chromedp.Evaluate[string](`document.querySelector('textarea').value`)), "wird übersprungen"), true)
	b.click("Save")
	equal(t, "texts, after saving the usual one", s.count("/api/email_texts"), 1)

	s.Update(s.subscribeAs("ada@example.com", "Ada", "Lovelace", coffee), fields{"_skip": true})
	office.take(s)
	b.click("Emails")
	b.click("Order skipped")
	b.press("Show its plain text")
	b.sees("Enjoy the break, Ada.")
	b.misses("/portal/links/")
	b.inspect("email-sent")

	b.open(s.url + "/admin/settings/mail/skipped")
	b.click("Use the usual words", "Use the usual words")
	equal(t, "texts, after going back to the usual one", s.count("/api/email_texts"), 0)
	b.press("Edit")
	b.press("Send this email")
	b.fill("Sender", "olive@example.com")
	b.click("Save")
	b.sees("Off", "olive@example.com")

	plan := s.plan("BOX", fields{"unit_amount_cents": 2000})
	b.open(s.url + "/admin/settings/plans/" + plan.ID)
	b.press("The portal")
	b.press("Show it in the portal")
	b.press("Emails, for all")
	b.press("Give notice of each order")
	b.fill("Text for each renewal", "Enjoy, {{.Nome}}", "Tell these addresses", "packer@example.com")
	b.clickInVain("Save", "Text for each renewal: line 1: .Nome is not a fact")
	b.fill("Text for each renewal", "Enjoy")
	b.inspect("plan-emails")
	b.click("Save")
	has(t, s.fresh(plan), "show_in_portal=false send_renewal_notice=false renewal_email_text=Enjoy fulfillment_emails=[packer@example.com]")

	names := words("renewal_coming renewed")
	if os.Getenv("RONDO_TEST_SCREENSHOTS") != "" {
		names = resources.Letters // The rest have the same parts, so they are only worth their time to someone who looks.
	}
	for _, name := range names {
		for _, language := range words("en de") {
			if language == "en" || !resources.InEnglish(name) {
				b.inspectEmail("email-"+name+"-"+language, s.Create("email_previews", fields{"name": name, "language_code": language}).Text("written_html"))
			}
		}
	}
}

// inspectEmail opens some HTML by itself, as the dashboard shows emails where no script can judge them.
func (b *browser) inspectEmail(name, html string) {
	inbox := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, html) }))
	defer inbox.Close()
	b.open(inbox.URL)
	b.inspect(name)
}
