package tests

import (
	"fmt"
	"html/template"
	"net/http"
	"net/url"
	"time"
)

// createSession makes a Checkout Session, which keeps its request as "form". It has no intent until a card is given.
func (f *stripeFake) createSession(r *http.Request) stripeAnswer {
	amount := stripeNumber(r.FormValue("line_items[0][price_data][unit_amount]"))
	if refusal, refused := f.refuseAmount(amount, ""); refused && (f.blocked || r.FormValue("mode") == "payment") {
		return refusal
	}
	if life := time.Until(time.Unix(int64(stripeNumber(r.FormValue("expires_at"))), 0)); life < 30*time.Minute || life > 24*time.Hour {
		return stripeRefusal(400, "", "expires_at", "The expires_at timestamp must be between 30 minutes and 24 hours from now.")
	}
	session := f.add("cs", "checkout.session", fields{
		"status": "open", "mode": r.FormValue("mode"), "customer": r.FormValue("customer"), "amount_total": amount,
		"client_reference_id": r.FormValue("client_reference_id"), "metadata": stripeMetadata(r.Form, ""), "form": r.Form,
	})
	session["url"] = fmt.Sprint(f.url, "/checkout/", session["id"])
	return f.show(r, session)
}

var stripeCheckoutPage = template.Must(template.New("").Parse(`<!doctype html><html lang="{{or .Locale "en"}}"><title>Checkout</title><link rel="icon" href="data:,">
<h1>{{.Title}}</h1><p>{{.Problem}}</p>
{{if .Challenged}}
<form method="post"><input type="hidden" name="saved" value="{{.Challenged}}"><button name="bank" value="yes">Complete</button> <button name="bank" value="no">Fail</button></form>
{{else}}
{{range .Saved}}<form method="post"><button name="saved" value="{{.id}}">Use {{.card.brand}} {{.card.last4}}</button></form>{{end}}
<form method="post"><label>Card number <input name="number"></label> <button>Use this card</button></form>
{{end}}
<a href="{{.Back}}">Back</a>`))

// serveCheckout is the hosted page. It takes a card's "number" or a "saved" one's id, and the answer to 3-D Secure as "bank".
func (f *stripeFake) serveCheckout(w http.ResponseWriter, r *http.Request) {
	f.mu.Lock()
	defer f.mu.Unlock()
	session := f.find(r.PathValue("id"))
	if session["status"] != "open" {
		http.Error(w, "You're all done here.", http.StatusGone)
		return
	}
	form, _ := session["form"].(url.Values)
	page := fields{"Title": "Save a card", "Back": form.Get("cancel_url"), "Problem": "", "Locale": form.Get("locale")}
	if session["mode"] == "payment" {
		page["Title"], page["Saved"] = fmt.Sprintf("Pay %d cents", session["amount_total"]), f.cardsToOffer(form)
	}
	card := f.find(r.FormValue("saved"))
	if r.FormValue("number") != "" {
		card = f.newCard(r.FormValue("number"))
	}
	switch challenges := card["decline"] == "authentication_required"; {
	case card == nil:
	case challenges && r.FormValue("bank") == "":
		page["Title"], page["Challenged"] = "3-D Secure", card["id"]
	case card["decline"] == "" || challenges && r.FormValue("bank") == "yes":
		f.approve(f.intentOf(session, form), card)
		session["status"], session["url"] = "complete", nil
		f.emit("checkout.session.completed", session)
		http.Redirect(w, r, form.Get("success_url"), http.StatusSeeOther)
		return
	default:
		page["Problem"] = declineIntent(f.intentOf(session, form), card)["message"]
	}
	if err := stripeCheckoutPage.Execute(w, page); err != nil {
		f.t.Error(err)
	}
}

// cardsToOffer returns the customer's cards. As they never agreed to see one again, a session has to ask for those.
func (f *stripeFake) cardsToOffer(form url.Values) (cards []fields) {
	for _, card := range f.all("payment_method") {
		if card["customer"] == form.Get("customer") && form.Has("saved_payment_method_options[allow_redisplay_filters][0]") {
			cards = append(cards, card)
		}
	}
	return cards
}

func (f *stripeFake) intentOf(session fields, form url.Values) fields {
	prefix, object := "pi", "payment_intent"
	if session["mode"] == "setup" {
		prefix, object = "seti", "setup_intent"
	}
	if session[object] == nil {
		intent := f.newIntent(prefix, object, form, object+"_data")
		intent["amount"], intent["currency"] = session["amount_total"], form.Get("line_items[0][price_data][currency]")
		session[object] = intent["id"]
	}
	return f.find(session[object])
}

// enterCard gives a card on a session's page, with any answer to 3-D Secure. The customer does not come back yet.
func (f *stripeFake) enterCard(session *resource, number, bank string) webPage {
	customer := newVisitor(f.t)
	customer.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return customer.send(session.Text("url"), url.Values{"number": {number}, "bank": {bank}})
}

// comeBack opens the address that Stripe sends a session's customer to, and returns where Rondo sends them.
func (f *stripeFake) comeBack(session *resource) string {
	customer := newVisitor(f.t)
	customer.client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return customer.get(session.Text("resume_url")).header.Get("Location")
}

// finish has a session's customer give a card that works, and come back.
func (f *stripeFake) finish(session *resource, number string) {
	f.t.Helper()
	equal(f.t, "where Stripe sends the customer", f.enterCard(session, number, "yes").header.Get("Location"), session.Text("resume_url"))
	f.comeBack(session)
}

// expireSessions lets the time of the open sessions run out.
func (f *stripeFake) expireSessions() {
	f.with(func() {
		for _, session := range f.all("checkout.session") {
			if session["status"] == "open" {
				session["status"], session["url"] = "expired", nil
				f.emit("checkout.session.expired", session)
			}
		}
	})
}
