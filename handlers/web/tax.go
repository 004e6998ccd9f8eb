package web

import (
	"rondo/resources"
	"rondo/service"
)

// taxCard is the tax of one market.
type taxCard struct {
	// Market is empty if the shop has only one.
	Market    string
	Add, Edit *form
	Rates     *table
	Facts     []fact
}

func taxPage(v *visit) view {
	markets := v.outlets()
	if len(markets) == 0 {
		return beforeSetup("Tax", "/settings")
	}
	var cards []taxCard
	for _, m := range markets {
		card := taxCard{Market: markets.where(resources.Offer{MarketID: m.ID}), Add: v.addTaxRate(m.Market), Rates: v.taxRates(m.Market), Edit: v.taxRules(m, markets)}
		card.Facts = []fact{{Label: "Prices", Text: "Have tax added on top"}, {Label: "Shipping", Text: "Is not taxed"}}
		if m.list.TaxIncluded {
			card.Facts[0].Text = "Include tax"
		}
		if m.FreightTaxable {
			card.Facts[1].Text = "Is taxed"
		}
		cards = append(cards, card)
	}
	return view{template: "tax", Title: "Tax", Section: "/settings", Data: cards}
}

func (v *visit) taxRules(m outlet, markets outlets) *form {
	included := radiosOf("tax_included", "Your prices", map[bool]string{true: "included", false: "added"}[m.list.TaxIncluded],
		choice{"included", "Include tax", "The customer pays the price shown, and part of it is tax. Usual in Europe and Australia."},
		choice{"added", "Have tax added on top", "Tax is added at the checkout. Usual in the US and Canada."})
	included.Hint = "This is for new subscribers. Those you have keep the way that they signed up with."
	for _, other := range markets {
		if other.ID != m.ID && other.list.ID == m.list.ID {
			included.Hint += " It changes " + other.Name + " too, which has the same prices."
		}
	}
	f := v.editor("tax", "How tax is charged", m.Market).own(included).asks("freight_taxable", "Tax shipping too", "At the same rate, from each subscriber’s next renewal.")
	return f.along(func() []service.Edit {
		if !f.touched("tax_included") {
			return nil
		}
		return []service.Edit{editWith(m.list, map[string]any{"tax_included": f.typed("tax_included") == "included"})}
	})
}
