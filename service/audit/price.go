package audit

import (
	"slices"

	"rondo/resources"
	"rondo/service/unit"
)

// prices checks that each converted one is what its base comes to, and that none is missing.
func (in *inspection) prices(ids []string) {
	lists := unit.Every[*resources.PriceList](in)
	for _, price := range unit.All[*resources.Price](in, "id", ids...) {
		for _, list := range lists {
			if list.ID == price.PriceListID && price.Converted {
				in.followsItsBase(price, list)
			}
			if list.BaseID == price.PriceListID {
				in.isFollowed(price, list)
			}
		}
	}
}

func (in *inspection) followsItsBase(price *resources.Price, list *resources.PriceList) {
	follows := func(base *resources.Price) bool {
		var want resources.Price
		return base.PriceListID == list.BaseID && want.Follow(base, list) && want.Amount == price.Amount
	}
	in.require(slices.ContainsFunc(unit.All[*resources.Price](in, "sku_id", price.SKUID), follows), price, "is not its base price times the exchange rate")
}

func (in *inspection) isFollowed(base *resources.Price, below *resources.PriceList) {
	there := slices.ContainsFunc(unit.All[*resources.Price](in, "sku_id", base.SKUID), func(p *resources.Price) bool { return p.PriceListID == below.ID })
	tooLarge := below.Convert(base.Amount, base.CurrencyCode) == nil
	in.require(there || tooLarge, base, "has no converted price in price list %s", below.ID)
}
