package transfer

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatAnImportedItemCosts(t *testing.T) {
	shop := ct.NewShop(t)
	tea := shop.SKU("TEA", 900)
	shop.Plan("intro", tea, 300).NextID = "regular"
	shop.Plan("regular", tea, 800)
	for _, row := range []struct {
		story string
		cells cells
		unit  int64
		fixed bool
	}{
		{"the catalogue's price", cells{}, 1500, false},
		{"its plan's, past the introductory offer", cells{"sku_code": "TEA"}, 800, false},
		{"an amount in dollars is the merchant's own", cells{"sku_code": "TEA", "unit_amount": "12.50"}, 1250, true},
	} {
		t.Run(row.story, func(t *testing.T) {
			im := read(t, shop, resources.ImportOptions{}, row.cells)
			ct.Want(t, "faults", im.faults, nil)
			ct.Want(t, "price", im.items[0].Unit, row.unit)
			ct.Want(t, "fixed", im.items[0].FixedPrice, row.fixed)
		})
	}
}

func TestATotalIsNotTakenForThePriceOfOne(t *testing.T) {
	shop := ct.NewShop(t)
	for column, faults := range map[string]int{"unit_amount": 1, "line_amount": 0} {
		im := read(t, shop, resources.ImportOptions{Map: map[string]string{"Line total": column}}, cells{"quantity": "3", "Line total": "21.00"})
		ct.Want(t, "faults as "+column, len(im.faults), faults)
	}
}
