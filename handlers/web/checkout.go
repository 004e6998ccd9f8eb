package web

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/gorilla/mux"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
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
	// Billed is the billing address, if that is another.
	Billed   []string
	Warnings []string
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
	page := v.describeCheckout(found)
	shown := view{template: "checkout", Title: "Checkout", Data: &page}
	editing := v.param("edit") != "" && found.Editable && found.Stage == service.CheckoutReady
	switch {
	case found.Stage == service.CheckoutNeedsDetails || editing:
		page.Details = v.detailsForm(link, found)
	case found.Stage == service.CheckoutReady:
		v.leadsAway = true
		v.setCookie(checkoutCookie+link.ID, link.Secret, 24*60*60)
		page.Pay, page.Warnings = v.payForm(link, found), warningsOf(found)
	case found.Stage == service.CheckoutPaying:
		shown.Title, shown.refresh = "Your payment is under way", true
	case found.Stage == service.CheckoutDone:
		page.Receipt = v.receiptOf(found)
		shown.Title, shown.refresh = page.Receipt.Title, page.Receipt.waits
	default:
		shown.Title = "This checkout is closed"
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
		row := checkoutRow{Image: v.picture(line.ImageURL), Text: v.goodsOf(&line.Goods), Terms: line.Terms}
		if found.Order != nil {
			row.Total = money.Format(line.Total, found.Currency())
		}
		page.Rows = append(page.Rows, row)
	}
	if found.Billing != nil && found.Address != nil && !slices.Equal(found.Billing.Lines(), found.Address.Lines()) {
		page.Billed = found.Billing.Lines()
	}
	if found.Editable && (found.OwnEmail || found.NeedsAddress || slices.ContainsFunc(found.Lines, asksSomething)) {
		page.Change = v.with("edit", "details")
	}
	switch o := found.Order; {
	case o != nil && found.Stage == service.CheckoutNeedsDetails && found.NeedsAddress:
		page.Totals = []fact{{Label: "Before shipping and tax", Text: money.Format(o.Subtotal+o.Discount, o.CurrencyCode)}}
	case o != nil:
		page.Totals = v.totalsOf(resources.NewUpcomingRun(o, nil, o.CreatedAt))
	case found.Stage == service.CheckoutReady:
		page.Totals = []fact{{Label: "Total", Text: money.Format(found.Today, found.Currency())}}
	}
	if found.Stage == service.CheckoutReady {
		page.Totals[len(page.Totals)-1].Label = "Total today"
	}
	return page
}

func asksSomething(line service.CheckoutLine) bool { return len(line.Plan().Fields) > 0 }

func warningsOf(found service.CheckoutPage) []string {
	if found.Obstacles == nil && found.Trouble != "" {
		return []string{found.Trouble}
	}
	return sentences(forCustomers(found.Obstacles, nil))
}

// forCustomers leaves out the names of fields that a form does not have, which would mean nothing to its reader.
func forCustomers(problems problem.List, f *form) problem.List {
	plain := make(problem.List, len(problems))
	for i, p := range problems {
		plain[i] = new(*p)
		if f == nil || !slices.ContainsFunc(f.Inputs, func(in *input) bool { return in.Name == p.Field }) {
			plain[i].Field = ""
		}
	}
	return plain
}

// plainly is forCustomers for the error of a form.
func (f *form) plainly(err error) error {
	if problems := problem.Of(err); problems != nil {
		return forCustomers(problems, f)
	}
	return err
}

// backToCheckout is where a customer comes back from a gateway. In another browser than they left from, it can show nothing of the order.
func backToCheckout(v *visit) view {
	if secret := v.cookie(checkoutCookie + v.id()); secret != "" {
		return view{goTo: resources.CheckoutPath + url.PathEscape(v.id()) + "/" + url.PathEscape(secret)}
	}
	return view{template: "checkout_elsewhere", Title: "You can close this page"}
}
