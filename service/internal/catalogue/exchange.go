package catalogue

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// maxBases is how many price lists can be above one.
const maxBases = 5

// SavePriceList checks a list's base, and converts its prices afresh.
func SavePriceList(c *change.Change, list *resources.PriceList, edit change.Edit) error {
	if list.BaseID == "" && edit.Gives("exchange_rate") {
		return problem.Invalid("exchange_rate", "needs a base_price_list")
	}
	if list.BaseID == "" {
		list.ExchangeRate = ""
	}
	if !edit.Mentions("base_price_list_id") && !edit.Mentions("exchange_rate") {
		return nil
	}
	if err := cmp.Or(checkRateKept(c, list, edit), checkBases(c, list)); err != nil {
		return err
	}
	if c.Changed(list, "base_price_list_id") {
		for _, price := range unit.All[*resources.Price](c, "price_list_id", list.BaseID) {
			c.Touch(price) // Whoever is changing it does not know of this list yet.
		}
	}
	convert(c, list, func(listID string) []*resources.Price { return unit.All[*resources.Price](c, "price_list_id", listID) })
	return nil
}

// checkRateKept refuses to carry a rate over to a base in another currency.
func checkRateKept(c *change.Change, list *resources.PriceList, edit change.Edit) error {
	wasID, _ := c.Before(list, "base_price_list_id").(string)
	was, base := unit.Get[*resources.PriceList](c, wasID), unit.Get[*resources.PriceList](c, list.BaseID)
	if was != nil && base != nil && was.CurrencyCode != base.CurrencyCode && !edit.Gives("exchange_rate") {
		return problem.Invalid("exchange_rate", "must be given anew, as the new base_price_list is in %s and the old one was in %s", base.CurrencyCode, was.CurrencyCode)
	}
	return nil
}

// checkBases touches the lists above, so that two requests cannot close a loop between them.
func checkBases(c *change.Change, list *resources.PriceList) error {
	for _, each := range unit.Every[*resources.PriceList](c) {
		base := unit.Get[*resources.PriceList](c, each.BaseID)
		for n := 1; base != nil; n++ {
			if n > maxBases {
				return problem.Invalid("base_price_list", "would make a loop, or put more than %d lists above one", maxBases)
			}
			if each == list {
				c.Touch(base)
			}
			base = unit.Get[*resources.PriceList](c, base.BaseID)
		}
	}
	return nil
}

// convert gives a list the converted prices that its base calls for and no others, and then does that for each list below it.
// pricesIn returns those of a list that may have changed.
func convert(c *change.Change, list *resources.PriceList, pricesIn func(listID string) []*resources.Price) {
	left := map[string]*resources.Price{}
	for _, price := range pricesIn(list.ID) {
		left[price.SKUID] = price
	}
	for _, base := range pricesIn(list.BaseID) {
		switch price := cmp.Or(left[base.SKUID], &resources.Price{Converted: true}); {
		case !price.Converted || !price.Follow(base, list):
		case price.ID == "":
			c.Insert(price)
			c.Touch(list) // Its rate may be changing.
		default:
			delete(left, base.SKUID)
		}
	}
	for _, price := range left {
		if price.Converted {
			c.Delete(price)
		}
	}
	for _, below := range unit.Every[*resources.PriceList](c) {
		if below.BaseID == list.ID {
			convert(c, below, pricesIn)
		}
	}
}

// convertSKU is convert for one product.
func convertSKU(c *change.Change, listID, skuID string) {
	if list := unit.Get[*resources.PriceList](c, listID); list != nil {
		convert(c, list, func(listID string) []*resources.Price {
			return slices.DeleteFunc(unit.All[*resources.Price](c, "sku_id", skuID), func(p *resources.Price) bool { return p.PriceListID != listID })
		})
	}
}

// passOnPrice has a price that the merchant has set take the place of a converted one, and the lists below follow it.
func passOnPrice(c *change.Change, price *resources.Price, edit change.Edit) {
	if edit.Mentions("amount_cents") || c.Changed(price, "compare_at_amount_cents", "sku_id") {
		price.Converted = false
	}
	for _, other := range unit.All[*resources.Price](c, "sku_id", price.SKUID) {
		if other != price && other.PriceListID == price.PriceListID && other.Converted {
			c.Delete(other)
		}
	}
	convertSKU(c, price.PriceListID, price.SKUID)
	if was, _ := c.Before(price, "sku_id").(string); was != "" && was != price.SKUID {
		convertSKU(c, price.PriceListID, was)
	}
}

// DeletePrice follows the deletion of a list's own price, whose place a converted one may take.
func DeletePrice(c *change.Change, price *resources.Price) error {
	if price.Converted {
		return problem.New(problem.Locked, "it is converted from the base price list; delete the price there, or give this one an amount of its own")
	}
	convertSKU(c, price.PriceListID, price.SKUID)
	return nil
}
