package service

import (
	"fmt"

	"rondo/resources"
	"rondo/service/unit"
)

// stockOf returns the stock that goods draw on, or nil if they are not tracked.
// A SKU that was deleted and made again is found by its code.
func (c *change) stockOf(goods *resources.Goods) (*resources.StockItem, error) {
	if goods.SKUID == "" {
		return nil, nil
	}
	sku := unit.Get[*resources.SKU](c, goods.SKUID)
	if sku == nil {
		if sku = unit.First[*resources.SKU](c, "code", goods.SKUCode); sku == nil {
			return nil, fmt.Errorf("%s is no longer in the catalogue", goods.SKUCode)
		}
		goods.SKUID = sku.ID
	}
	return unit.First[*resources.StockItem](c, "sku_id", sku.ID), nil
}

// checkStock says why the lines cannot all be filled.
func (c *change) checkStock(lines []*resources.LineItem) error {
	needed := map[*resources.StockItem]int64{}
	for _, line := range lines {
		stock, err := c.stockOf(&line.Goods)
		if err != nil {
			return err
		}
		// The future takes it that stock is refilled.
		if stock == nil || line.StockItemID != "" || c.foresight != nil {
			continue
		}
		if needed[stock] += line.Quantity; needed[stock] > stock.Quantity {
			return fmt.Errorf("%s is out of stock: %d wanted, %d left", line.SKUCode, needed[stock], stock.Quantity)
		}
	}
	return nil
}

// takeStock takes what checkStock allowed. The moves of a whole batch add up to one increment for each SKU.
func (c *change) takeStock(lines []*resources.LineItem) {
	for _, line := range lines {
		if stock := unit.First[*resources.StockItem](c, "sku_id", line.SKUID); stock != nil && line.StockItemID == "" && line.Quantity > 0 {
			c.Increment(stock, "quantity", -line.Quantity)
			line.StockItemID = stock.ID
		}
	}
}

// returnStock gives back what the lines hold.
func (c *change) returnStock(lines []*resources.LineItem) {
	for _, line := range lines {
		if stock := unit.Get[*resources.StockItem](c, line.StockItemID); stock != nil {
			c.Increment(stock, "quantity", line.Quantity)
		}
		line.StockItemID = ""
	}
}
