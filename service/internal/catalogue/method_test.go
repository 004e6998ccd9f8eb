package catalogue

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestTheCheapestShippingThatCanDeliver(t *testing.T) {
	shop := ct.NewShop(t)
	ct.Add(shop, "courier", &resources.ShippingMethod{Price: 900, FreeOver: new(int64(5000))})
	ct.Add(shop, "post", &resources.ShippingMethod{Price: 500, CountryCodes: []string{"US"}})
	ct.Add(shop, "pigeon", &resources.ShippingMethod{Price: 1, Switch: resources.Switch{DisabledAt: shop.Now}})
	for _, row := range []struct {
		story, country string
		subtotal       int64
		want           string
	}{
		{"a small parcel at home", "US", 1500, "post"},
		{"a small parcel abroad", "FR", 1500, "courier"},
		{"a large one goes free by courier", "US", 6000, "courier"},
	} {
		t.Run(row.story, func(t *testing.T) {
			o := &resources.Order{CountryCode: row.country, Subtotal: row.subtotal}
			ct.Want(t, "method", CheapestShipping(shop.Begin(), o).ID, row.want)
		})
	}
}
