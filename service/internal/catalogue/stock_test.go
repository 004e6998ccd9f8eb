package catalogue

import (
	"fmt"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func lineOf(skuID, code string, quantity int64) *resources.LineItem {
	return &resources.LineItem{Goods: resources.Goods{SKUID: skuID, SKUCode: code, Quantity: quantity}}
}

func TestWhetherLinesCanBeFilledFromTenInStock(t *testing.T) {
	shop := ct.NewShop(t)
	shop.SKU("TEA", 900)
	holding := lineOf("coffee", "COFFEE", 11)
	holding.StockItemID = "stock"
	type lines = []*resources.LineItem
	for _, row := range []struct {
		story string
		lines lines
		want  string
	}{
		{"all ten", lines{lineOf("coffee", "COFFEE", 10)}, "<nil>"},
		{"one too many", lines{lineOf("coffee", "COFFEE", 11)}, "COFFEE is out of stock: 11 wanted, 10 left"},
		{"two lines add up", lines{lineOf("coffee", "COFFEE", 6), lineOf("coffee", "COFFEE", 6)}, "COFFEE is out of stock: 12 wanted, 10 left"},
		{"a line that holds its stock needs no more", lines{holding}, "<nil>"},
		{"tea is not tracked", lines{lineOf("tea", "TEA", 1000)}, "<nil>"},
		{"a gift was never in the catalogue", lines{lineOf("", "GIFT", 1000)}, "<nil>"},
		{"a SKU has been deleted", lines{lineOf("mug", "MUG", 1)}, "MUG is no longer in the catalogue"},
		{"one that was made again is found by its code", lines{lineOf("old", "COFFEE", 11)}, "COFFEE is out of stock: 11 wanted, 10 left"},
	} {
		t.Run(row.story, func(t *testing.T) {
			ct.Want(t, "obstacle", fmt.Sprint(CheckStock(shop.Begin(), row.lines)), row.want)
		})
	}
}

func TestALineTakesAndReturnsItsStockOnlyOnce(t *testing.T) {
	shop := ct.NewShop(t)
	c := shop.Begin()
	lines := []*resources.LineItem{lineOf("coffee", "COFFEE", 3)}
	TakeStock(c, lines)
	TakeStock(c, lines)
	ct.Want(t, "after taking twice", ct.In(c, shop.Stock).Quantity, 7)
	ReturnStock(c, lines...)
	ReturnStock(c, lines...)
	ct.Want(t, "after returning twice", ct.In(c, shop.Stock).Quantity, 10)
}
