package audit

import (
	"testing"
	"time"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestMain(m *testing.M) { ct.Main(m) }

func TestAMissingConvertedPriceIsNoticed(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "euros", &resources.PriceList{CurrencyCode: "EUR", BaseID: "dollars", ExchangeRate: "0.92"})
	shop.Store()
	report, err := Run(t.Context(), shop.DB.Store, func() time.Time { return shop.Now })
	ct.Must(t, err)
	ct.Want(t, "breaches", report.Breaches, []string{"prices/coffee: has no converted price in price list euros"})
}
