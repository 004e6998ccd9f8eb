package web

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

// step is one of the checklist. Missing is what "Needs attention" says until it is done.
type step struct {
	Title, About, Missing, Href string
	Done                        bool
	Skip                        *form
	// name is set on one that a shop can do without, and doWithout is the label of the button for that.
	name, doWithout string
}

func (v *visit) has(kind *schema.Kind) bool {
	return len(v.list(store.Query{Kind: kind, Limit: 1, Only: []string{"id"}})) > 0
}

func (v *visit) steps() []step {
	steps := []step{
		{Title: "Name your shop", About: "Its name, currency and time zone.", Missing: "The shop has no name or currency yet", Href: "/admin/setup", Done: v.has(resources.Markets)},
		{Title: "Add a product", About: "What you sell, for how much, and how often.", Missing: "There is no product to sell", Href: "/admin/products/new", Done: v.has(resources.SKUs)},
		{name: "shipping", Title: "Set up shipping", About: "What delivery costs, and where you deliver.", Missing: "Shipping is not set up, so it is free to everywhere",
			Href: "/admin/settings/shipping", Done: v.has(resources.ShippingMethods), doWithout: "I charge no shipping"},
		{name: "tax", Title: "Set up tax", About: "Rates by country or state.", Missing: "Tax is not set up, so none is charged", Href: "/admin/settings/tax",
			Done: slices.ContainsFunc(all[*resources.Market](v, nil), func(m *resources.Market) bool { return len(m.TaxRates) > 0 }), doWithout: "I charge no tax"},
		{Title: "Take payments", About: "Cards through Stripe, or bank transfers.", Missing: "Customers have no way to pay", Href: "/admin/settings/payments", Done: v.has(resources.PaymentMethods)},
		{name: "mail", Title: "Set up email", About: "Receipts, reminders and sign-in links, through your mail server.", Missing: "No email is sent, so customers get no receipts or sign-in links",
			Href: "/admin/settings/mail", Done: v.mailWorks(), doWithout: "I will send no email"},
	}
	for i, s := range steps {
		steps[i].Done = s.Done || slices.Contains(v.Shop.SkippedSteps, s.name)
	}
	return steps
}

// MissingSteps are those that an empty shop, or one that the checklist has opened, still has to take. A shop that a developer has built has none.
func (v *visit) MissingSteps() []step {
	if !v.Shop.Guided && v.has(resources.Markets) {
		return nil
	}
	return slices.DeleteFunc(v.steps(), func(s step) bool { return s.Done })
}

// NextStep is the first that is missing, apart from the page's own, and at last the first order. It is nil if there is none, and for a visitor who could not take it.
func (v *visit) NextStep() *step {
	if !v.Owns() {
		return nil
	}
	for _, s := range v.MissingSteps() {
		if s.Href != v.URL.Path {
			return &s
		}
	}
	if v.Shop.Guided && !v.has(resources.Orders) {
		return &step{Title: "Try your signup link", Href: "/admin/setup#sell"}
	}
	return nil
}

type checklist struct {
	// Open is the form of the first step, until that is taken.
	Open  *form
	Steps []step
	Done  int
	// Links are those of the first product, once it can be sold.
	Links []signupLink
}

func setupPage(v *visit) view {
	page := checklist{Steps: v.steps()}
	for i, s := range page.Steps {
		if s.Done {
			page.Done++
		} else if s.doWithout != "" && page.Steps[0].Done {
			page.Steps[i].Skip = v.skipStep(s)
		}
	}
	if !page.Steps[0].Done {
		page.Open = v.openShop()
	} else {
		page.Steps[0].Href = "/admin/settings"
	}
	for _, sku := range schema.Typed[*resources.SKU](v.list(store.Query{Kind: resources.SKUs, Limit: 1})) {
		if v.has(resources.PaymentMethods) {
			page.Links = v.signupLinks(sku)
		}
	}
	return view{template: "setup", Title: "Set up your shop", Data: page}
}

func (v *visit) skipStep(s step) *form {
	f := v.form("skip_"+s.name, s.doWithout, v.Shop.Settings).tone("plain").says("You can still set that up later, under Settings.")
	f.do = func(service.Edit) (schema.Record, error) {
		return nil, v.site.Service.SkipSetupStep(v.Context(), v.who, s.name)
	}
	return f
}

func (v *visit) openShop() *form {
	unnamed := *v.Shop.Settings
	if unnamed.Name == schema.New[*resources.Settings]().Name {
		unnamed.Name = ""
	}
	f := v.form("open", "Continue", &unnamed).says("Your shop is open. Now give it something to sell.").
		ask("name").labelled("Shop name", "Customers see it at the checkout and in emails.")
	f.last().require()
	currency := v.newInput(resources.PriceLists.Field("currency_code"), &resources.PriceList{}, "")
	currency.field = nil
	f.add(currency).labelled("Currency", "It cannot be changed later.")
	f.ask("time_zone").labelled("Time zone", "Renewals and the dashboard go by it.")
	f.last().require()
	f.last().Options[0].Label = "Choose…"
	f.do = func(edit service.Edit) (schema.Record, error) {
		return v.site.Service.OpenShop(v.Context(), v.who, edit, currency.posted(v.PostForm))
	}
	return f
}
