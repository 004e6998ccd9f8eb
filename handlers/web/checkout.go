package web

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// checkoutCookie and a checkout's id name the cookie that takes a customer back to it from a gateway. So the gateway is never told its secret.
const checkoutCookie = "rondo_checkout_"

type checkoutView struct {
	service.CheckoutPage
	Rows   []checkoutRow
	Totals []fact
	// Details or Pay is the form of the step that is shown. Change leads back to the first.
	Details *detailsForm
	Pay     *form
	Change  string
	// Charges are what the customer agrees to by paying, and Agreement stands for that. Consent is the sentence beside their tick.
	Charges            service.CheckoutCharges
	Agreement, Consent string
	// SentTo is the address, and Billed the billing address if that is another.
	SentTo, Billed []string
	Warnings       []string
	// Receipt is set once it is done.
	Receipt *receipt
}

type checkoutRow struct{ Image, Text, Terms, Total string }

func checkoutPage(v *visit) view {
	link := service.CheckoutLink{ID: v.id(), Secret: mux.Vars(v.Request)["secret"]}
	found, err := v.site.Service.Checkout(v.Context(), link, cmp.Or(v.PostForm.Get("payment_method"), v.param("method")))
	if v.fail(err); err != nil {
		return view{}
	}
	v.speak(found.LanguageCode)
	v.lookLike(found.MarketID)
	page := v.describeCheckout(found)
	shown := view{template: "checkout", Title: v.say("Checkout"), Data: &page}
	editing := v.param("edit") != "" && found.Editable && found.Stage == service.CheckoutReady
	switch {
	case found.Stage == service.CheckoutNeedsDetails || editing:
		page.Details = v.detailsForm(link, found)
	case found.Stage == service.CheckoutReady:
		v.leadsAway = true
		v.setCookie(checkoutCookie+link.ID, link.Secret, 24*60*60)
		page.Pay, page.Warnings = v.payForm(link, found), v.warningsOf(found)
		page.Charges, page.Agreement, page.Consent = found.ChargesIn(v.Lang), found.Agreement(v.Lang), v.consentTo(found)
	case found.Stage == service.CheckoutPaying:
		shown.Title, shown.refresh = v.say("Your payment is under way"), true
	case found.Stage == service.CheckoutDone:
		page.Receipt = v.receiptOf(found)
		shown.Title, shown.refresh = page.Receipt.Title, page.Receipt.waits
	default:
		shown.Title = v.say("This checkout is closed")
	}
	if v.submitting && page.Pay == nil {
		v.passOver("pay")
	}
	return shown
}

// passOver lets a second press of a button that has done its work lead to the page as it now is.
func (v *visit) passOver(name string) {
	v.form(name, "", &resources.Order{}).says("").do = func(service.Edit) (schema.Record, error) { return nil, nil }
}

func (v *visit) describeCheckout(found service.CheckoutPage) checkoutView {
	page := checkoutView{CheckoutPage: found}
	for _, line := range found.Lines {
		row := checkoutRow{Image: v.picture(line.ImageURL), Text: v.goodsOf(&line.Goods), Terms: found.TermsOf(line, v.Lang)}
		if found.Order != nil {
			row.Total = v.Lang.Money(line.Total, found.Currency())
		}
		page.Rows = append(page.Rows, row)
	}
	if found.Address != nil {
		page.SentTo = found.Address.LinesIn(v.Lang)
	}
	if found.Billing != nil && found.Address != nil && !slices.Equal(found.Billing.Lines(), found.Address.Lines()) {
		page.Billed = found.Billing.LinesIn(v.Lang)
	}
	if found.Editable && (found.OwnEmail || found.NeedsAddress || slices.ContainsFunc(found.Lines, asksSomething)) {
		page.Change = v.with("edit", "details")
	}
	switch o := found.Order; {
	case o != nil && found.Stage == service.CheckoutNeedsDetails && found.NeedsAddress:
		page.Totals = []fact{{Label: v.say("Before shipping and tax"), Text: v.Lang.Money(o.Subtotal+o.Discount, o.CurrencyCode)}}
	case o != nil:
		page.Totals = v.totalsOf(resources.NewUpcomingRun(o, nil, o.CreatedAt))
	case found.Stage == service.CheckoutReady:
		page.Totals = []fact{{Label: v.say("Total"), Text: v.Lang.Money(found.Today, found.Currency())}}
	}
	if found.Stage == service.CheckoutReady {
		page.Totals[len(page.Totals)-1].Label = v.say("Total today")
	}
	return page
}

func asksSomething(line service.CheckoutLine) bool { return len(line.Plan().Fields) > 0 }

func (v *visit) warningsOf(found service.CheckoutPage) []string {
	if found.Obstacles == nil && found.Trouble != "" {
		return []string{v.say(found.Trouble)}
	}
	return v.sentences(found.Obstacles)
}

// backToCheckout is where a customer comes back from a gateway. In another browser than they left from, it can show nothing of the order.
func backToCheckout(v *visit) view {
	if secret := v.cookie(checkoutCookie + v.id()); secret != "" {
		return view{goTo: resources.CheckoutPath + url.PathEscape(v.id()) + "/" + url.PathEscape(secret)}
	}
	return view{template: "checkout_elsewhere", Title: v.say("You can close this page")}
}
