package upgrade

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestTheTaxOnShippingIsWhatTheLinesDoNotAccountFor(t *testing.T) {
	for _, format := range []int64{0, 2, 3} {
		t.Run("", func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Installation.Format = format
			taxed := func(id string, tax int64) *resources.Order {
				ct.Add(shop, "", &resources.LineItem{OrderID: id, Tax: 120})
				ct.Add(shop, "", &resources.LineItem{OrderID: id, Tax: 30})
				return ct.Add(shop, id, &resources.Order{Number: id, Status: resources.OrderPlaced, Shipping: 500, Tax: tax})
			}
			withFreight, without := taxed("freight", 200), taxed("goods", 150)
			shop.Store()
			ct.Must(t, Run(t.Context(), shop.Shop))
			c := shop.Begin()
			ct.Want(t, "tax on shipping", []int64{ct.In(c, withFreight).ShippingTax, ct.In(c, without).ShippingTax}, []int64{50, 0})
			ct.Want(t, "freight is taxable", ct.In(c, withFreight).FreightTaxable, true)
			ct.Want(t, "version of the order that had nothing to learn", ct.In(c, without).Version, 1)
		})
	}
}
