package web

import (
	"cmp"
	"strings"

	"rondo/resources"
)

func marketsPage(v *visit) view {
	markets, lists := v.outlets(), all[*resources.PriceList](v, nil)
	if len(markets) == 0 {
		return beforeSetup("Markets", "/settings")
	}
	var panels []panel
	for _, m := range markets {
		panels = append(panels, v.brandPanel(m.Market), v.exchangePanel(m, lists))
	}
	return view{template: "settings", Title: "Markets", Section: "/settings", Data: panels}
}

func (v *visit) brandPanel(m *resources.Market) panel {
	title := m.Name + ": look and mail"
	f := v.editor("brand", title, m).about("Its portal, checkout, receipts and emails use these. What you leave empty is the shop’s.").
		asks("shop_name", "Name for customers", "").asks("logo_url", "Logo URL", "").asks("color", "Colour", "Such as #1f6f5c.").
		asks("email_sender", "Sender of its emails", "Such as The Shop <orders@example.com>. Your mail server must allow it.").
		asks("merchant_emails", "Tell these addresses of its failed runs and orders", "One on each line.")
	facts := []fact{
		{Label: "Name", Text: m.ShopName}, {Label: "Logo", Text: m.LogoURL}, {Label: "Colour", Text: m.Color},
		{Label: "Sender", Text: m.EmailSender}, {Label: "Alerts go to", Text: strings.Join(m.MerchantEmails, ", ")},
	}
	for i := range facts {
		facts[i].Text = cmp.Or(facts[i].Text, "The shop’s")
	}
	return panel{Title: title, Edit: f, Facts: append(facts, fact{"Email texts", "Choose an email under Mail", "/admin/settings/mail"})}
}

func (v *visit) exchangePanel(m outlet, lists []*resources.PriceList) panel {
	p := panel{Title: m.Name + ": prices", Facts: []fact{{Label: "Price list", Text: m.list.Name}, {Label: "Currency", Text: m.list.CurrencyCode}}}
	var others []option
	for _, list := range lists {
		if list.ID != m.list.ID {
			others = append(others, option{list.ID, list.Name + " (" + list.CurrencyCode + ")"})
		}
		if list.ID == m.list.BaseID {
			rate := "1 " + list.CurrencyCode + " is " + m.list.ExchangeRate + " " + m.list.CurrencyCode
			p.Facts = append(p.Facts, fact{Label: "Converted from", Text: list.Name}, fact{Label: "Exchange rate", Text: rate})
		}
	}
	if others == nil {
		return p
	}
	p.Edit = v.editor("exchange"+m.ID, p.Title, m.list).about("A product or a plan with no price of its own here costs its price there times the rate.").
		choose("base_price_list_id", others).labelled("Convert prices from", "").
		asks("exchange_rate", "Exchange rate", "What 1 of that currency is in "+m.list.CurrencyCode+", such as 0.92.")
	return p
}
