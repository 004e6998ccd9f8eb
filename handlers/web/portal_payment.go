package web

import (
	"net/url"
	"strconv"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// debtCard is what a customer is shown of an unpaid order, or of their card if nothing is owed.
type debtCard struct {
	Name, Warning, Card, Caveat string
	Plans                       []string
	Lines                       []portalLine
	Totals                      []fact
	Controls                    []*form
	// AddCardURL is the market's own page for cards.
	AddCardURL string
}

func paymentPath(subscriptionID string) string {
	return portal.Root + "/subscriptions/" + url.PathEscape(subscriptionID) + "/payment"
}

// paymentPage is where the emails about a payment or a card lead.
func paymentPage(v *visit) view {
	s := get[*resources.Subscription](v, v.id())
	if s == nil || s.Status == resources.Cancelled && s.Debts == nil {
		return view{goTo: portal.Root}
	}
	terms, items := v.terms(s), all[*resources.SubscriptionItem](v, store.Eq("order_subscription_id", s.ID))
	page := debtCard{Name: nameOf(s, items), Card: labelAmong(cardOptions(terms.Cards), s.WalletEntryID), AddCardURL: terms.PaymentUpdateURL}
	title := "Your card"
	page.Warning = v.warningOf(s, true)
	if o := v.unpaidOrder(s); o != nil {
		title, page.Plans = "Your payment", plansOf(s, s.Location(terms.Model))
		page.Totals, page.Controls = v.totalsOf(resources.NewUpcomingRun(o, nil, o.CreatedAt)), v.waysToPay(s, terms)
		if terms.SetsTotal {
			page.Caveat = mayChange
		}
		for _, line := range all[*resources.LineItem](v, store.Eq("order_id", o.ID)) {
			page.Lines = append(page.Lines, portalLine{Text: v.goodsOf(&line.Goods), Total: money.Format(line.Total, o.CurrencyCode)})
		}
	} else if add := v.addCard(s, terms); add != nil {
		page.Controls = []*form{add.tone("primary")}
	}
	return view{template: "payment", Title: title, Data: page}
}

// unpaidOrder returns the renewal that a subscription is past due for, else its first unpaid bill, else nil.
func (v *visit) unpaidOrder(s *resources.Subscription) *resources.Order {
	switch {
	case s.PastDue:
		return get[*resources.Order](v, s.UnpaidOrderID)
	case s.Debts != nil:
		return get[*resources.Order](v, s.Debts[0].OrderID)
	}
	return nil
}

// amountOwed is what a retry would charge.
func (v *visit) amountOwed(s *resources.Subscription) string {
	ids := []string{s.UnpaidOrderID}
	if !s.PastDue {
		ids = pluck(s.Debts, func(d resources.Debt) string { return d.OrderID })
	}
	var amount int64
	for _, o := range byID[*resources.Order](v, ids...) {
		amount += o.TotalWithTaxes
		if o.PaymentMethodID != s.PaymentMethodID && o.Subtotal > 0 { // A retry goes back to the subscription's method, and its fee.
			amount += get[*resources.PaymentMethod](v, s.PaymentMethodID).Fee() - o.PaymentFee
		}
	}
	if v.terms(s).SetsTotal {
		return "about " + money.Format(amount, s.CurrencyCode)
	}
	return money.Format(amount, s.CurrencyCode)
}

func arrearOf(s *resources.Subscription) resources.Arrear {
	if !s.PastDue && s.Debts != nil {
		return s.Debts[0].Arrear
	}
	return s.Arrear()
}

// waysToPay offers to try the saved card again, unless that cannot help, and to pay on the gateway's page.
func (v *visit) waysToPay(s *resources.Subscription, terms service.Terms) (forms []*form) {
	o, arrear := v.unpaidOrder(s), arrearOf(s)
	if o == nil || o.Paying() {
		return nil
	}
	hosted := terms.TakesCards && terms.PaymentUpdateURL == ""
	switch {
	case arrear.Barred, arrear.Remedy != "" && hosted:
	case s.PastDue:
		forms = append(forms, v.retry(s, "Try the payment again"))
	default:
		forms = append(forms, v.retryBills(s, "Pay for your usage"))
	}
	if !hosted {
		return forms
	}
	total := money.Format(o.TotalWithTaxes, o.CurrencyCode)
	label := "Pay " + total + " with another card"
	if arrear.Remedy == resources.Authenticate {
		label = "Confirm the payment of " + total
	}
	if terms.SetsTotal {
		label = strings.NewReplacer(" of "+total, "", " "+total, "").Replace(label)
	}
	// The form names the amount, so that a page which is out of date starts no payment of another.
	pay := v.session("pay"+o.ID+strconv.FormatInt(o.TotalWithTaxes, 10), label).set("order_id", o.ID)
	if forms == nil {
		pay.tone("primary")
	}
	return append(forms, pay)
}

// addCard is nil if the market has its own page for that, or no gateway has one.
func (v *visit) addCard(s *resources.Subscription, terms service.Terms) *form {
	if !terms.TakesCards || terms.PaymentUpdateURL != "" {
		return nil
	}
	return v.session("add"+s.ID, "Add a card").set("order_subscription_id", s.ID)
}

// session offers a visit to the gateway's page, which ends back in the portal.
func (v *visit) session(name, label string) *form {
	const path = "/portal/sessions/"
	return v.form(name, label, schema.New[*resources.PaymentSession]()).
		set("return_url", v.origin()+path+"{id}/result").says("").opens(path)
}

func toGatewayPage(v *visit) view {
	s := get[*resources.PaymentSession](v, v.id())
	if s == nil || s.Status != resources.SessionOpen {
		return view{goTo: portal.Root}
	}
	return view{template: "onward", Title: "To the payment page", Data: s.URL, onward: s.URL}
}

// fromGatewayPage says in the portal how a session has ended.
func fromGatewayPage(v *visit) view {
	if s := get[*resources.PaymentSession](v, v.id()); s != nil {
		v.setCookie(noticeCookie, v.resultOf(s), 60)
	}
	return view{goTo: portal.Root}
}

func (v *visit) resultOf(session *resources.PaymentSession) string {
	o, s := get[*resources.Order](v, session.OrderID), get[*resources.Subscription](v, session.SubscriptionID)
	if s != nil {
		o = v.unpaidOrder(s)
	}
	switch {
	case session.Status == resources.SessionVoided || session.Status == resources.SessionVoiding:
		return "You have not been charged for this, as " + session.Message + "."
	case o != nil && o.Paying():
		return "The payment is under way. Look again in a moment."
	case session.Status != resources.SessionCompleted:
		return "Nothing has changed yet. If you finished on the payment page, it will show here in a few minutes."
	case o != nil && o.Stands():
		return "Thank you. Your payment of " + money.Format(o.TotalWithTaxes, o.CurrencyCode) + " has gone through."
	case o != nil:
		return "The payment did not go through on that card. Please try another."
	}
	return "Your new card is saved."
}
