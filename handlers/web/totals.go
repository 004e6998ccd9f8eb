package web

import (
	"rondo/resources"
	"rondo/resources/locale"
)

// goodsOf returns "2 × House roast".
func (v *visit) goodsOf(g *resources.Goods) string { return goodsIn(v.Lang, g) }

func goodsIn(l *locale.Locale, g *resources.Goods) string {
	return l.Number(g.Quantity) + " × " + g.NameIn(l)
}

// totalsOf lists what is added to an order's lines, and ends in its total.
func (v *visit) totalsOf(o *resources.UpcomingRun) (facts []fact) {
	for _, sum := range o.Sums(v.Lang) {
		facts = append(facts, fact{Label: sum.Label, Text: v.Lang.Money(sum.Amount, o.CurrencyCode)})
	}
	return append(facts, fact{Label: v.say("Total"), Text: v.Lang.Money(o.TotalWithTaxes, o.CurrencyCode)})
}
