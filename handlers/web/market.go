package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
)

// outlet is a market with its price list.
type outlet struct {
	*resources.Market
	list *resources.PriceList
}

// outlets are all that a shop has. Most have one, and their pages then never name it.
type outlets []outlet

func (v *visit) outlets() (found outlets) {
	markets := all[*resources.Market](v, nil)
	lists := byID[*resources.PriceList](v, pluck(markets, func(m *resources.Market) string { return m.PriceListID })...)
	for _, m := range markets {
		if list := lists[m.PriceListID]; list != nil {
			found = append(found, outlet{m, list})
		}
	}
	return found
}

func (o outlets) several() bool { return len(o) > 1 }

// find returns the market with an id, or else one with no name and no currency.
func (o outlets) find(id string) outlet {
	if i := slices.IndexFunc(o, func(each outlet) bool { return each.ID == id }); i >= 0 {
		return o[i]
	}
	return outlet{&resources.Market{}, &resources.PriceList{}}
}

// currency returns the one that all markets have, or "" if they differ.
func (o outlets) currency() string {
	if len(o) == 0 || slices.ContainsFunc(o, func(each outlet) bool { return each.list.CurrencyCode != o[0].list.CurrencyCode }) {
		return ""
	}
	return o[0].list.CurrencyCode
}

// format shows an amount of an offer. That of one for every currency is shown in each.
func (o outlets) format(amount int64, offer resources.Offer) string {
	shown := []string{money.Format(amount, o.currencyOf(offer))}
	for _, outlet := range o {
		if text := money.Format(amount, cmp.Or(offer.CurrencyCode, outlet.list.CurrencyCode)); !slices.Contains(shown, text) {
			shown = append(shown, text)
		}
	}
	return strings.Join(shown, " or ")
}

func (o outlets) currencyOf(offer resources.Offer) string {
	if len(o) == 0 {
		return offer.CurrencyCode
	}
	return cmp.Or(offer.CurrencyCode, o[0].list.CurrencyCode)
}

// where says which markets an offer is for, or is "" if the shop has only one.
func (o outlets) where(offer resources.Offer) string {
	switch {
	case !o.several():
		return ""
	case offer.MarketID != "":
		return o.find(offer.MarketID).Name
	case offer.CurrencyCode != "":
		return "All markets in " + offer.CurrencyCode
	}
	return "All markets"
}

// beforeSetup stands in for a page that needs the shop's currency, while it has none.
func beforeSetup(title, section string) view {
	return view{template: "before_setup", Title: title, Section: section}
}
