package audit

import (
	"slices"

	"rondo/resources"
	"rondo/service/unit"
)

// prices checks that each converted one is what its base comes to.
func (in *inspection) prices(ids []string) {
	for _, price := range unit.All[*resources.Price](in, "id", ids...) {
		list := unit.Get[*resources.PriceList](in, price.PriceListID)
		if !price.Converted || list == nil {
			continue
		}
		follows := func(base *resources.Price) bool {
			var want resources.Price
			return base.PriceListID == list.BaseID && want.Follow(base, list) && want.Amount == price.Amount
		}
		in.require(slices.ContainsFunc(unit.All[*resources.Price](in, "sku_id", price.SKUID), follows), price, "is not its base price times the exchange rate")
	}
}
