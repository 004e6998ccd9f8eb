package web

import (
	"cmp"

	"rondo/resources"
)

// offerForm asks for the amounts of a shipping method, a payment method or a discount, and for the market whose currency they are in.
type offerForm struct {
	*form
	markets outlets
	offer   resources.Offer
}

// amount adds an input, which the form reads with readAmount.
func (f offerForm) amount(name, label, hint string, amount *int64) {
	in := amountInput(name, label, hint, amount, f.markets.currencyOf(f.offer))
	if f.markets.several() && f.markets.currency() == "" {
		in.Label = label
	}
	f.own(in)
}

// askMarket adds a choice of market, if the shop has several.
func (f offerForm) askMarket() {
	if !f.markets.several() {
		return
	}
	options := []option{{"", "All markets"}}
	if f.offer.MarketID == "" && f.offer.CurrencyCode != "" {
		options = append(options, option{f.offer.CurrencyCode, f.markets.where(f.offer)})
	}
	for _, m := range f.markets {
		options = append(options, option{m.ID, m.Name + " (" + m.list.CurrencyCode + ")"})
	}
	f.own(&input{Name: "market", Label: "Market", Hint: "Amounts are in its currency.", Type: "select", Options: options, Value: cmp.Or(f.offer.MarketID, f.offer.CurrencyCode)})
}

// chosen returns where the offer applies, as the post has it.
func (f offerForm) chosen() resources.Offer {
	if !f.touched("market") {
		return f.offer
	}
	return resources.Offer{MarketID: f.typed("market"), CurrencyCode: f.markets.find(f.typed("market")).list.CurrencyCode}
}

// readMarket comes before any readAmount.
func (f offerForm) readMarket(d *draft) {
	if f.touched("market") {
		d.put("market_id", f.chosen().MarketID)
		d.put("currency_code", f.chosen().CurrencyCode)
	}
}

// readAmount binds an offer with an amount to one currency, so that $5.00 never becomes ¥500 in a market that is added later.
func (f offerForm) readAmount(d *draft, name string) *int64 {
	currency := cmp.Or(f.chosen().CurrencyCode, f.markets.currency())
	amount := d.number(name, amountIn(cmp.Or(currency, f.markets.currencyOf(f.offer))))
	switch {
	case amount == nil || *amount == 0:
	case currency == "":
		d.refuse("market", "choose one, as an amount is in one currency")
	default:
		d.put("currency_code", currency)
	}
	return amount
}

// putAmount sets the field of an amount that has changed, or whose market has.
func (f offerForm) putAmount(d *draft, name string) {
	if f.touched(name, "market") {
		d.put(name, f.readAmount(d, name))
	}
}
