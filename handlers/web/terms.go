package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service"
)

const (
	termsPath  = "/admin/settings/subscriptions"
	modelsPath = "/admin/settings/models/"
)

// termsCard sums up one subscription model.
type termsCard struct {
	Title, Href string
	Facts       []fact
}

func termsPage(v *visit) view {
	models, markets := all[*resources.SubscriptionModel](v, nil), v.outlets()
	if len(markets) == 0 && len(models) == 0 {
		return beforeSetup("Subscription terms", "/settings")
	}
	page := struct {
		Models    []termsCard
		Markets   *table
		AddMarket *form
		// Several is false for a shop that need not hear of markets, or of other terms.
		Several bool
	}{Markets: v.marketsTable(markets, models), AddMarket: v.addMarket(markets, models), Several: len(markets) != 1 || len(models) != 1}
	for _, m := range models {
		card := termsCard{Title: m.Name, Href: modelsPath + m.ID, Facts: modelFacts(m)}
		if !page.Several {
			card.Title = "How subscriptions work"
		}
		page.Models = append(page.Models, card)
	}
	return view{template: "terms", Title: "Subscription terms", Section: "/settings", Data: page}
}

func modelFacts(m *resources.SubscriptionModel) []fact {
	inWords := func(choices []choice, value string) string {
		return labelAmong(radiosOf("", "", "", choices...).Options, value)
	}
	may := pluck(m.CustomerActions, func(action string) string { return strings.ToLower(labelAmong(customerActionOptions, action)) })
	retries := "Is not tried again"
	if n := int64(len(m.RetryDelays)); n > 0 {
		retries = "Is tried again " + counted(n, "time")
	}
	facts := []fact{
		{Label: "Frequencies", Text: capital(strings.Join(pluck(m.Frequencies, schedule.InWords), ", "))},
		{Label: "Customers may", Text: cmp.Or(capital(strings.Join(may, ", ")), "Change nothing")},
		{Label: "A failed payment", Text: retries}, {Label: "If it stays unpaid", Text: inWords(unpaidChoices, string(m.AfterLastRetry))},
		{Label: "When a price changes", Text: inWords(priceChoices, m.PricePolicy)}, {Label: "When stock runs out", Text: inWords(stockChoices, string(m.OutOfStock))},
	}
	if !m.AutomaticRuns {
		facts = append(facts, fact{Label: "Renewals", Text: "Wait until you start them"})
	}
	return facts
}

func (v *visit) marketsTable(markets outlets, models []*resources.SubscriptionModel) *table {
	t, terms := newTable("No markets yet. A market is a currency that you sell in, with its own prices, tax and terms.", "Name", "Currency", "Terms", "#Change"), named(models, "name")
	for _, m := range markets {
		edit := v.editor("market", m.Name, m.Market).asks("name", "Name", "")
		if len(models) > 1 || m.SubscriptionModelID == "" {
			edit.choose("subscription_model_id", terms).labelled("Terms", "For new subscribers. Those you have keep theirs.")
		}
		edit.asks("payment_update_url", "Page for adding a card", "Only if your own storefront has one. The portal and the emails then link to it.")
		t.add(cell{Text: m.Name, Note: m.Code}, cell{Text: m.list.CurrencyCode}, cell{Text: cmp.Or(labelAmong(terms, m.SubscriptionModelID), "None")}, cell{Forms: []*form{edit}})
	}
	if len(markets) == 1 && len(models) == 1 && markets[0].SubscriptionModelID != "" {
		t.Headings, t.Rows[0].Cells = slices.Delete(t.Headings, 2, 3), slices.Delete(t.Rows[0].Cells, 2, 3)
	}
	return v.withoutControls(t)
}

// addMarket makes a market with a price list of its own.
func (v *visit) addMarket(markets outlets, models []*resources.SubscriptionModel) *form {
	f := v.form("new_market", "Sell in another currency", schema.New[*resources.Market]()).dialog("Sell in another currency", "Add the market").
		about("This adds a market, which has its own prices, plans, shipping and tax.").says("The market is added. Give each product a price and a plan there.").
		set("price_list_id", service.Earlier(0)).asks("name", "Name", "Such as Europe.").
		own(&input{Name: "currency_code", Label: "Currency", Type: "select", Required: true, Options: append([]option{{"", "Choose…"}}, currencyOptions()...), Hint: "It cannot be changed later."})
	if len(models) == 1 {
		f.set("subscription_model_id", models[0].ID)
	} else if len(models) > 1 {
		f.choose("subscription_model_id", named(models, "name")).labelled("Terms", "").last().require()
	}
	f.do = func(market service.Edit) (schema.Record, error) {
		list := editWith(&resources.PriceList{}, map[string]any{"name": f.typed("name"), "currency_code": f.typed("currency_code"), "tax_included": len(markets) == 0 || markets[0].list.TaxIncluded})
		list.Key = market.Key
		return v.site.Service.SaveAll(v.Context(), v.who, list, market)
	}
	return f
}
