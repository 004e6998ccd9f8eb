package catalogue

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestANewCodeIsPassedOnToPricesStockAndPlans(t *testing.T) {
	shop := ct.NewShop(t)
	plan := shop.Plan("plan", shop.Coffee, 1200)
	c := shop.Begin()
	sku := ct.In(c, shop.Coffee)
	sku.Code = "BEANS"
	if err := SaveSKU(c, sku, change.NewEdit(resources.SKUs, "coffee", nil)); err != nil {
		t.Fatal(err)
	}
	got := []string{PriceOf(c, "coffee", "us").SKUCode, ct.In(c, shop.Stock).SKUCode, ct.In(c, plan).SKUCode}
	ct.Want(t, "codes", got, []string{"BEANS", "BEANS", "BEANS"})
}
