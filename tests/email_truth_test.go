package tests

import (
	"strings"
	"testing"

	"github.com/emersion/go-smtp"
)

// withOnlyEmails opens a shop with three days' notice that sends only some of its emails to customers.
func withOnlyEmails(t *testing.T, names string) (*shop, *postOffice) {
	s, office := withMailOnOneStore(t, nil)
	var off []string
	for _, name := range words("subscription_started renewal_coming renewed payment_failed cancelled run_failed " + optionalEmails) {
		if !strings.Contains(" "+names+" ", " "+name+" ") {
			off = append(off, name)
		}
	}
	s.set(fields{"enabled_emails": words(optionalEmails), "disabled_emails": off})
	s.Update(s.Model, fields{"renewal_alert_period": 72})
	return s, office
}

// only returns the text of the one email that has been sent.
func (o *postOffice) only(s *shop) string {
	o.t.Helper()
	letters := o.take(s)
	if len(letters) != 1 {
		o.t.Fatalf("want one letter, got %v", letters)
	}
	return letters[0].text
}

func omits(t *testing.T, text, unwanted string) {
	t.Helper()
	if strings.Contains(text, unwanted) {
		t.Errorf("want no %q in %s", unwanted, text)
	}
}

func TestAnEmailsNextOrderIsThePreviews(t *testing.T) {
	s, office := withOnlyEmails(t, "skipped rescheduled cancellation_planned renewed")
	bank, sub := s.takeCards(), s.subscribe(coffee)
	s.Update(sub, fields{"pause_at": "2027-01-10T00:00:00Z", "resume_at": "2027-01-20T00:00:00Z"})
	s.Update(sub, fields{"next_run_at": "2027-02-03T00:00:00Z"})
	mentions(t, office.only(s), "Your next order is on 3 February 2027, and")
	s.Update(sub, fields{"_skip": true})
	mentions(t, office.only(s), "Your next order is on 3 March 2027.")
	s.Update(sub, fields{"cancel_at": "2027-06-01T00:00:00Z"})
	mentions(t, office.only(s), "Your next order is on 3 March 2027.")
	s.advanceTo("2027-01-11")
	s.Update(sub, fields{"cancel_at": "2027-03-20T00:00:00Z"})
	mentions(t, office.only(s), "Your next order is on 3 March 2027.")

	child := s.subscribe(coffee)
	s.Update(child, fields{"parent_subscription": sub})
	s.advanceTo("2027-02-11")
	mentions(t, office.only(s), "Your next order is on 11 March 2027.")
	s.advanceTo("2027-03-03")
	office.take(s)
	s.advanceTo("2027-03-11")
	omits(t, office.only(s), "Your next order")

	late := s.subscribe(coffee)
	bank.decline("card-a", "insufficient_funds")
	s.advanceTo("2027-04-11")
	s.Update(late, fields{"cancel_at": "2027-05-01T00:00:00Z"})
	text := office.only(s)
	mentions(t, text, "We will try that payment again on 12 April 2027.")
	omits(t, text, "will not renew")
	s.Update(late, fields{"cancel_at": "2027-04-11T12:00:00Z"})
	mentions(t, office.only(s), "It will not renew again.")
}

func TestEmailsTellOfUsageAndOfAProratedCharge(t *testing.T) {
	const caveat = "What you use is added until the order is placed, so the total may change."
	s, office := withOnlyEmails(t, "subscription_started trial_ending renewal_coming items_changed")
	s.takeCards()
	s.service("CALLS", fields{"metered": true, "unit_amount_cents": 10, "first_run_after": "14 days"})
	calls := s.subscribe(planned("CALLS", 1))
	started := office.take(s)[0]
	mentions(t, started.text, caveat)
	omits(t, started.text, "0 x")
	mentions(t, follow(t, started.link()).text(), caveat)
	has(t, s.Get(calls.Path() + "/upcoming_runs").Data[0], "amount_may_change=false")
	s.advanceTo("2027-01-12")
	text := office.only(s)
	mentions(t, text, "What you use until then is billed with the order on that day.")
	omits(t, text, "comes to")
	s.advanceTo("2027-02-12")
	mentions(t, office.only(s), caveat)
	s.Update(calls, fields{"_cancel": true})

	s.service("APP", fields{"unit_amount_cents": 2800})
	app := s.subscribe(planned("APP", 1))
	s.advanceTo("2027-02-26")
	office.take(s)
	s.Update(s.itemOf(app), fields{"quantity": 3, "_prorate": true})
	text = office.only(s)
	mentions(t, text, "For this change, you were billed $28.00 on 26 February 2027.")
	mentions(t, text, "?to=/portal/orders/"+s.of(app, "orders")[0].ID)
}

func TestTheNoticesOfASharedOrder(t *testing.T) {
	s, office := withOnlyEmails(t, "renewal_coming trial_ending")
	s.Update(s.Model, fields{"group_same_day": true})
	s.plan("BOX", fields{"unit_amount_cents": 3000, "first_run_after": "31 days", "free_trial": true})
	first, box := s.subscribe(coffee), s.subscribe(planned("BOX", 1))
	s.advanceTo("2027-01-29")
	mentions(t, office.want(s, "ada: Your trial of Some BOX ends on 1 February 2027")[0].text, "x Some COFFEE")

	s.advanceTo("2027-02-01")
	s.Update(box, fields{"_skip": true})
	s.advanceTo("2027-02-26")
	office.want(s, "ada: Your next order of Some COFFEE is on 1 March 2027")
	s.Update(box, fields{"_undo_skip": true})
	s.advanceTo("2027-02-27")
	office.want(s, "ada: Your next order of Some COFFEE and Some BOX is on 1 March 2027")

	s.Update(first, fields{"renewal_alert_period": 24})
	s.advanceTo("2027-03-29")
	office.want(s, "ada: Your next order of Some COFFEE and Some BOX is on 1 April 2027")
	s.advanceTo("2027-04-01")
	office.want(s)
}

func TestPriceWarningsGoByTheLinesTotal(t *testing.T) {
	s, office := withOnlyEmails(t, "price_change")
	s.Update(s.Model, fields{"price_policy": "current"})
	tiers := func(above int) []fields {
		return []fields{{"up_to": 2, "unit_amount_cents": 1000}, {"up_to": nil, "unit_amount_cents": above}}
	}
	graduated := s.plan("GRAD", fields{"pricing_model": "graduated", "tiers": tiers(800)})
	free := s.plan("FREE", fields{"unit_amount_cents": 1000, "free_quantity": 2})
	calls := s.plan("CALLS", fields{"metered": true, "pricing_model": "graduated", "tiers": tiers(800)})
	regular := s.plan("BOX", fields{"unit_amount_cents": 3000})
	s.plan("BOX", fields{"unit_amount_cents": 500, "length": 1, "next_plan": regular})
	s.subscribe(planned("GRAD", 5), planned("FREE", 3), planned("CALLS", 1), planned("BOX", 1))
	text := office.only(s)
	mentions(t, text, "Some BOX changes from $5.00 to $30.00.")
	mentions(t, text, "from your next order, on 1 February 2027.")

	s.Update(graduated, fields{"tiers": tiers(1500)})
	s.Update(calls, fields{"tiers": tiers(900)})
	s.Update(free, fields{"free_quantity": 0})
	s.advanceTo("2027-01-29")
	text = office.only(s)
	mentions(t, text, "5 × Some GRAD changes from $44.00 to $65.00.")
	mentions(t, text, "3 × Some FREE changes from $10.00 to $30.00.")
	mentions(t, text, "3 × Some CALLS changes from $28.00 to $29.00.")

	s.advanceTo("2027-02-01")
	s.Update(regular, fields{"unit_amount_cents": 3300})
	office.answer(func(string) error { return &smtp.SMTPError{Code: 451, Message: "not now"} })
	s.jumpTo("2027-02-28T23:00:00Z")
	s.jumpTo("2027-03-01")
	office.want(s)
	office.answer(nil)
	s.advanceTo("2027-03-02")
	text = office.only(s)
	mentions(t, text, "from $30.00 to $33.00.")
	mentions(t, text, "The new price has already taken effect.")
	omits(t, text, "1 April")
}

func TestASignInLinkComesInTheBrowsersLanguage(t *testing.T) {
	s, office := withOnlyEmails(t, "")
	s.subscribe(coffee)
	v := newVisitor(t).speak("de")
	page := v.get(s.url + "/portal")
	form := page.form(t, `name="email"`)
	form.Set("email", "ada@example.com")
	v.send(page.url, form)
	mentions(t, office.only(s), "Hier ist Ihr Link.")
}

func TestFilesInOneLanguageAreNotMixedWithAnother(t *testing.T) {
	s, office := withMailOnOneStore(t, map[string]string{
		"renewed.txt": "Subject: Renewed\n\n{{template \"items.txt\" .}}",
		"items.txt":   "All in all {{.Total}}",
		"layout.html": `<html lang="en">{{.Content}}</html>`,
	})
	s.set(fields{"enabled_emails": words("items_changed"), "disabled_emails": words("subscription_started renewal_coming")})
	sub := s.subscribe(coffee)
	s.Update(s.One(sub.Path()+"/customer"), fields{"language_code": "de"})
	s.Update(s.itemOf(sub), fields{"quantity": 2})
	mentions(t, office.want(s, "ada: Your subscription to Some COFFEE has been changed")[0].text, "All in all $30.00")

	s.Create("email_texts", fields{"name": "renewed", "language_code": "de", "subject": "Danke für {{.Product}}"})
	s.advanceTo("2027-02-01")
	receipt := office.want(s, "ada: Danke für Some COFFEE")[0]
	mentions(t, receipt.text, "Hier ist Ihr Beleg.")
	mentions(t, receipt.html, `<html lang="de">`)
	omits(t, receipt.text, "All in all")
}

func TestAnEmailPromisesNoResumptionPriceOrOneOffThatWillNotCome(t *testing.T) {
	s, office := withOnlyEmails(t, "paused price_change renewal_coming")
	ending := s.Update(s.subscribe(coffee), fields{"_cancel_at_period_end": true})
	s.Update(ending, fields{"_pause_for": "2 months"})
	text := office.only(s)
	mentions(t, text, "It ends on 1 February 2027.")
	omits(t, text, "resumes")

	s.plan("CALLS", fields{"metered": true, "unit_amount_cents": 10, "free_quantity": 100})
	calls := s.subscribe(planned("CALLS", 1))
	s.Update(s.itemOf(calls), fields{"unit_amount_cents": 8})
	mentions(t, office.only(s), "from $0.00 to $0.08")

	s.Sell(s.Market, item("MUG", 1, 900, ""))
	s.Create("order_subscription_items", fields{"order_subscription": calls, "sku_code": "MUG", "quantity": 1, "one_off": true})
	s.stock("MUG", 0)
	s.advanceTo("2027-01-29")
	mentions(t, office.only(s), "Sold out for now")
}
