package catalogue

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestAMarketKeepsItsCurrency(t *testing.T) {
	for _, row := range []struct{ story, currency, want string }{
		{"another list in dollars", "USD", ""},
		{"a list in euros", "EUR", "price_list - must be in the market's currency, USD"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ct.Add(shop, "other", &resources.PriceList{CurrencyCode: row.currency})
			shop.Market.Name = "Home"
			_, err := change.Save(shop.Begin(), change.NewEdit(resources.Markets, "us", change.Fields{"price_list_id": "other"}), SaveMarket)
			ct.WantRefusal(t, err, row.want)
		})
	}
}
