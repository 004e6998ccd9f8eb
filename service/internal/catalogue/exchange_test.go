package catalogue

import (
	"sync"
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestAPriceThatIsMadeAsItsListBecomesABaseIsConverted(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "euros", &resources.PriceList{Name: "Euros", CurrencyCode: "EUR"})
	ct.Add(shop, "tea", &resources.SKU{Code: "TEA"})
	becomeBase := sync.OnceFunc(func() {
		shop.Do(func(c *change.Change) {
			_, err := change.Save(c, change.NewEdit(resources.PriceLists, "euros", change.Fields{"base_price_list_id": "dollars", "exchange_rate": "0.92"}), SavePriceList)
			ct.Must(t, err)
		})
	})
	shop.Do(func(c *change.Change) {
		_, err := change.Save(c, change.NewEdit(resources.Prices, "", change.Fields{"price_list_id": "dollars", "sku_id": "tea", "amount_cents": int64(5000)}), SavePrice)
		ct.Must(t, err)
		becomeBase()
	})
	ct.Want(t, "the prices of tea", len(unit.All[*resources.Price](shop.Begin(), "sku_id", "tea")), 2)
}
