package web

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/locale"
)

// goodsOf returns "2 × House roast".
func (v *visit) goodsOf(g *resources.Goods) string { return goodsIn(v.Lang, g) }

func goodsIn(l *locale.Locale, g *resources.Goods) string {
	return l.Number(g.Quantity) + " × " + cmp.Or(g.Name, g.SKUCode)
}

// totalsOf lists what is added to an order's lines, and ends in its total.
func (v *visit) totalsOf(o *resources.UpcomingRun) (facts []fact) {
	add := func(label string, amount int64) {
		if amount != 0 {
			facts = append(facts, fact{Label: label, Text: v.Lang.Money(amount, o.CurrencyCode)})
		}
	}
	add(v.say("Discount"), o.Discount)
	add(v.say("Credit"), o.Adjustment)
	add(v.say("Shipping"), o.Shipping)
	add(v.say("Payment fee"), o.PaymentFee)
	if o.Total+o.CarriedIn-o.CarriedOut == o.TotalWithTaxes {
		add(v.say("Tax included"), o.Tax)
	} else {
		add(v.say("Tax"), o.Tax)
	}
	add(v.say("Left from an earlier order"), o.CarriedIn)
	add(v.say("Left to the next order"), -o.CarriedOut)
	return append(facts, fact{Label: v.say("Total"), Text: v.Lang.Money(o.TotalWithTaxes, o.CurrencyCode)})
}
