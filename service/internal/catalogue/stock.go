package catalogue

import (
	"cmp"
	"errors"
	"fmt"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// ErrOutOfStock is in the error of lines that more stock would fill.
var ErrOutOfStock = errors.New("out of stock")

// SaveStockItem gives a stock item its SKU.
func SaveStockItem(c *change.Change, stock *resources.StockItem, edit change.Edit) error {
	return requireSKU(c, stock, edit, &stock.SKUID, &stock.SKUCode)
}

// stockOf returns the stock that goods draw on, or nil if they are not tracked.
// A SKU that was deleted and made again is found by its code.
func stockOf(c *change.Change, goods *resources.Goods) (*resources.StockItem, error) {
	if goods.SKUID == "" {
		return nil, nil
	}
	sku := unit.Get[*resources.SKU](c, goods.SKUID)
	if sku == nil {
		sku = unit.First[*resources.SKU](c, "code", goods.SKUCode)
	}
	if sku == nil {
		return nil, fmt.Errorf("%s is no longer in the catalogue", goods.SKUCode)
	}
	goods.SKUID = sku.ID
	return unit.First[*resources.StockItem](c, "sku_id", sku.ID), nil
}

// CheckListed says why the lines could not be filled even if stock were refilled.
func CheckListed(c *change.Change, lines []*resources.LineItem) error {
	for _, line := range lines {
		if _, err := stockOf(c, &line.Goods); err != nil {
			return err
		}
	}
	return nil
}

// CheckStock says why the lines cannot all be filled now.
func CheckStock(c *change.Change, lines []*resources.LineItem) error {
	needed := map[*resources.StockItem]int64{}
	for _, line := range lines {
		stock, err := stockOf(c, &line.Goods)
		if err := cmp.Or(err, checkEnabled(c, line)); err != nil {
			return err
		}
		if stock == nil || line.StockItemID != "" {
			continue
		}
		needed[stock] += line.Quantity
		if needed[stock] > stock.Quantity {
			return fmt.Errorf("%s is %w: %d wanted, %d left", line.SKUCode, ErrOutOfStock, needed[stock], stock.Quantity)
		}
	}
	return nil
}

// TakeStock takes what CheckStock allowed. The moves of a whole batch add up to one increment for each SKU.
func TakeStock(c *change.Change, lines []*resources.LineItem) {
	for _, line := range lines {
		stock := unit.First[*resources.StockItem](c, "sku_id", line.SKUID)
		if stock != nil && line.StockItemID == "" && line.Quantity > 0 {
			c.Increment(stock, "quantity", -line.Quantity)
			line.StockItemID = stock.ID
		}
	}
}

// ReturnStock gives back what the lines hold.
func ReturnStock(c *change.Change, lines ...*resources.LineItem) {
	for _, line := range lines {
		if stock := unit.Get[*resources.StockItem](c, line.StockItemID); stock != nil {
			c.Increment(stock, "quantity", line.Quantity)
		}
		line.StockItemID = ""
	}
}
