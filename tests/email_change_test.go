package tests

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/emersion/go-smtp"
)

const optionalEmails = "refunded skipped rescheduled paused address_changed items_changed cancellation_planned price_change trial_ending"

// withMailOnOneStore is withMail for a story in which no store could matter.
func withMailOnOneStore(t *testing.T, templates map[string]string) (*shop, *postOffice) {
	t.Parallel()
	office, address := openPostOffice(t)
	env := append(slices.Clone(adminVariables), "RONDO_SMTP_URL=smtp://rondo:"+smtpPassword+"@"+address, "RONDO_MAIL_FROM=shop@example.com", "RONDO_MAIL_TEMPLATES="+folderOf(t, templates))
	return openShop(&site{t: t, dir: t.TempDir(), env: env}, "2027-01-01"), office
}

func (s *shop) set(settings fields) { s.Update(s.One("/api/settings/shop"), settings) }

func (l letter) links() []string { return regexp.MustCompile(`https?://\S+`).FindAllString(l.text, -1) }

func TestEachChangeIsConfirmedOnce(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		ada, _ := s.customer("ada@example.com")
		s.Sell(s.Market, tea)
		sub := s.subscribe(coffee)
		s.set(fields{"disabled_emails": words("subscription_started renewal_coming renewed cancelled")})
		office.take(s)
		ada.Update(sub, fields{"_skip": true})
		office.want(s)

		s.set(fields{"enabled_emails": words(optionalEmails)})
		s.Create("bulk_operations", fields{"action": "skip", "ids": []string{sub.ID}})
		mentions(t, office.want(s, "ada: Your order of Some COFFEE on 1 March 2027 is skipped")[0].text, "Your next order is on 1 April 2027.")
		for _, change := range []struct {
			edit fields
			says string
		}{
			{fields{"_undo_skip": true}, "1 March 2027, and your subscription then renews every month"},
			{fields{"next_run_at": "2027-02-10T00:00:00Z", "frequency": "weekly"}, "10 February 2027, and your subscription then renews every week"},
		} {
			s.Update(sub, change.edit)
			mentions(t, office.want(s, "ada: Your subscription to Some COFFEE has a new schedule")[0].text, change.says)
		}

		ada.Update(sub, fields{"pause_at": "2027-01-05T00:00:00Z", "_pause_for": "1 week"})
		mentions(t, office.want(s, "ada: Your subscription to Some COFFEE pauses on 5 January 2027")[0].text, "It resumes by itself on 12 January 2027.")
		s.advanceTo("2027-01-13")
		office.want(s)
		s.Create("bulk_operations", fields{"action": "pause", "ids": []string{sub.ID}})
		office.want(s, "ada: Your subscription to Some COFFEE is paused")
		s.Update(sub, fields{"_activate": true})

		address := s.One(sub.Path() + "/shipping_address")
		s.Update(address, fields{"metadata": fields{"gate": "blue"}})
		s.Update(s.itemOf(sub), fields{"metadata": fields{"grind": "fine"}})
		office.want(s)
		ada.Update(address, fields{"line_1": "7 Mill Lane"})
		mentions(t, office.want(s, "ada: Your subscription to Some COFFEE has a new address")[0].text, "7 Mill Lane")
		s.Update(sub, fields{"shipping_address": s.Create("addresses", fields{"line_1": "Torstraße 1", "city": "Berlin", "zip_code": "10119", "country_code": "DE"})})
		mentions(t, office.want(s, "ada: Your subscription to Some COFFEE has a new address")[0].text, "10119 Berlin")

		s.Create("order_subscription_items", fields{"order_subscription": sub, "sku_code": "TEA", "quantity": 1, "runs_remaining": 1})
		mentions(t, office.want(s, "ada: Your subscription to Some COFFEE has been changed")[0].text, "1 x Some TEA")
		s.advanceTo("2027-02-10")
		equal(t, "items after the one-off", len(s.of(sub, "order_subscription_items")), 1)
		office.want(s)

		s.Create("bulk_operations", fields{"action": "reprice_sku", "sku_code": "COFFEE", "unit_amount_cents": 1700, "ids": []string{sub.ID}})
		mentions(t, office.want(s, "ada: The price of Some COFFEE is changing")[0].text, "from $15.00 to $17.00")

		ada.Update(sub, fields{"_cancel_at_period_end": true})
		mentions(t, office.want(s, "ada: Your subscription to Some COFFEE ends on 17 February 2027")[0].text, "It will not renew again.")

		order := s.of(sub, "orders")[0]
		s.Update(order, fields{"_approve": true, "_capture": true})
		s.Update(order, fields{"_refund": true, "_refund_amount_cents": 450})
		office.want(s, "ada: We have refunded $4.50 for Some COFFEE and Some TEA")

		s.succeed("import", s.file(sample(t, "csv")))
		office.want(s)
	})
}

func TestAConfirmationThatIsNoLongerTrueIsSkipped(t *testing.T) {
	s, office := withMailOnOneStore(t, nil)
	sub := s.subscribe(coffee)
	office.take(s)
	s.set(fields{"enabled_emails": words(optionalEmails)})
	office.answer(func(string) error { return &smtp.SMTPError{Code: 451, Message: "not now"} })
	for _, edit := range []fields{
		{"_skip": true}, {"_undo_skip": true}, {"_deactivate": true}, {"_activate": true}, {"next_run_at": "2027-02-10T00:00:00Z"}, {"cancel_at": "2027-06-01T00:00:00Z"}, {"cancel_at": nil},
	} {
		s.Update(sub, edit)
	}
	for _, edit := range []fields{{"quantity": 2}, {"quantity": 3}, {"unit_amount_cents": 1600}, {"unit_amount_cents": 1700}} {
		s.Update(s.itemOf(sub), edit)
	}
	office.want(s)
	office.answer(nil)
	s.advanceTo("2027-01-02")
	sent := office.want(s, "ada: The price of Some COFFEE is changing", "ada: Your subscription to Some COFFEE has a new schedule", "ada: Your subscription to Some COFFEE has been changed")
	mentions(t, sent[0].text, "to $17.00")
	equal(t, "the skipped ones, which keep no copy", s.count("/api/emails?filter[q][status_eq]=skipped&filter[q][subject_null]=true"), 6)
}

func TestWarningsOfATrialsEndAndOfNewPrices(t *testing.T) {
	s, office := withMailOnOneStore(t, nil)
	s.set(fields{"enabled_emails": words("trial_ending price_change"), "disabled_emails": words("subscription_started renewed")})
	s.Update(s.Model, fields{"renewal_alert_period": 72, "price_policy": "current"})
	regular := s.plan("BOX", fields{"unit_amount_cents": 2000})
	intro := s.plan("BOX", fields{"unit_amount_cents": 1000, "first_run_after": "2 weeks", "free_trial": true, "length": 2, "next_plan": regular})
	sub := s.subscribe(planned("BOX", 1))
	has(t, s.One(s.itemOf(sub).Path()+"/subscription_plan"), "length="+intro.Text("length"))

	s.advanceTo("2027-01-12")
	mentions(t, office.want(s, "ada: Your trial of Some BOX ends on 15 January 2027")[0].text, "The order on that day comes to $10.00.")
	s.advanceTo("2027-01-15")
	mentions(t, office.want(s, "ada: The price of Some BOX is changing")[0].text, "from $10.00 to $20.00")

	s.Update(regular, fields{"unit_amount_cents": 2200, "send_renewal_notice": false})
	s.advanceTo("2027-02-12")
	mentions(t, office.want(s, "ada: The price of Some BOX is changing")[0].text, "from $20.00 to $22.00")
	s.Update(sub, fields{"_skip": true})
	s.advanceTo("2027-04-16")
	office.want(s)
}

func TestTheLinksOfANotice(t *testing.T) {
	s, office := withMailOnOneStore(t, nil)
	s.set(fields{"disabled_emails": words("subscription_started renewed"), "support_email": "help@example.com"})
	s.Update(s.Model, fields{"renewal_alert_period": 72})
	bank, plan := s.takeCards(), s.plan("BOX", fields{"unit_amount_cents": 2000})
	sub := s.subscribe(planned("BOX", 1))
	page := "/portal/subscriptions/" + sub.ID
	noticeOn := func(day string) letter {
		s.advanceTo(day)
		sent := office.take(s)
		equal(t, "notices", len(sent), 1)
		return sent[0]
	}

	links := noticeOn("2027-01-29").links()
	for i, want := range []string{page, page + "/skip"} {
		equal(t, "where it leads, in a browser of its own", follow(t, links[i]).url, s.url+want)
	}
	has(t, s.fresh(sub), "next_run_at=2027-02-01T00:00:00.000Z")
	copied := s.One("/api/emails?filter[q][name_eq]=renewal_coming")
	mentions(t, copied.Text("text"), s.url+page+"/skip")
	equal(t, "a sign-in link in the copy", strings.Contains(copied.Text("text")+copied.Text("html"), "/links/"), false)

	s.Update(s.Model, fields{"customer_actions": words("cancel")})
	equal(t, "links without the right to skip", len(noticeOn("2027-02-26").links()), 1)
	s.Update(plan, fields{"show_in_portal": false})
	hidden := noticeOn("2027-03-29")
	equal(t, "links of a hidden plan", hidden.links(), nil)
	mentions(t, hidden.text, "help@example.com")

	bank.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-04-01")
	mentions(t, follow(t, office.take(s)[0].link()).text(), "$20.00")
}

func TestAPlansOwnTextsAndWhoFulfilsIt(t *testing.T) {
	withMail(t, nil, func(t *testing.T, s *shop, office *postOffice) {
		s.set(fields{"disabled_emails": words("renewal_coming")})
		s.takeCards()
		s.Update(s.PaymentMethod, fields{"auto_capture": true})
		plan := s.plan("BOX", fields{
			"unit_amount_cents": 2000, "fulfillment_emails": words("packer@example.com"), "purchase_email_text": "Welcome to the club, {{.FirstName}}.",
			"renewal_email_text": "{{range .Items}}{{.Metadata.size}}{{end}} for {{.CustomerMetadata.pet}}, by {{.Metadata.courier}}",
		})
		refused(t, s.patch(plan, fields{"renewal_email_text": "{{.Link}}"}), 422, "renewal_email_text")
		refused(t, s.patch(plan, fields{"fulfillment_emails": words("packer")}), 422, "fulfillment_emails")
		equal(t, "what a storefront sees", s.guest().fresh(plan).Attributes["fulfillment_emails"], nil)

		s.Sell(s.Market, coffee)
		sub := s.subscribeAs("ada@example.com", "Ada", "Lovelace", planned("BOX", 2), coffee)
		first := office.want(s, "ada: Your subscription to Some BOX and Some COFFEE has started", "packer: To fulfil: Some BOX for Ada Lovelace")
		mentions(t, first[0].text, "Welcome to the club, Ada.")
		mentions(t, first[1].text, "2 x Some BOX")
		equal(t, "the packer sees other goods, a price or a link", regexp.MustCompile(`COFFEE|\$|http`).MatchString(first[1].text), false)

		s.Update(s.itemOf(sub), fields{"metadata": fields{"size": "Large"}})
		s.Update(sub, fields{"metadata": fields{"courier": "bike"}})
		customer := s.Update(s.One(sub.Path()+"/customer"), fields{"metadata": fields{"pet": "Rex"}})
		s.advanceTo("2027-02-01")
		mentions(t, office.want(s, "ada: Your order of Some BOX and Some COFFEE is confirmed", "packer: To fulfil: Some BOX for Ada Lovelace")[0].html, "Large for Rex, by bike")

		equal(t, "copies", s.count("/api/emails?filter[q][text_cont]=Lovelace"), 4)
		s.Update(customer, fields{"_request_anonymization": true})
		office.want(s)
		for _, e := range s.Get("/api/emails").Data {
			equal(t, "what is left of "+e.Text("name"), []any{e.Attributes["subject"], e.Attributes["text"], e.Attributes["html"]}, []any{nil, nil, nil})
		}
		s.succeed("verify")
	})
}
