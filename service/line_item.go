package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// cartOf returns the order that a part belongs to, if its parts can still change.
func (c *change) cartOf(orderID, field string) (*resources.Order, error) {
	order := unit.Get[*resources.Order](c, orderID)
	if order == nil {
		return nil, notFound(resources.Orders, orderID).At("order")
	}
	c.claim(order)
	return order, order.CheckEditable(field)
}

// cartOfLine is cartOf for a line item.
func (c *change) cartOfLine(line *resources.LineItem, field string) (*resources.Order, error) {
	order, err := c.cartOf(line.OrderID, field)
	if err != nil {
		return nil, err
	}
	return order, order.CheckLinesEditable(field)
}

func (c *change) saveLineItem(line *resources.LineItem, edit Edit) error {
	field := "order"
	if !edit.Creates() {
		if field = c.editedTerms(line); field == "" {
			return nil
		}
	}
	order, err := c.cartOfLine(line, field)
	if err != nil {
		return err
	}
	if len(c.linesOf(order)) > resources.MaxLines {
		return problem.Invalid("order", "an order can have at most %d line items", resources.MaxLines)
	}
	line.CurrencyCode = order.CurrencyCode
	problems := problem.Of(c.settleGoods(line, &line.Goods, edit, order.MarketID))
	if sku := unit.Get[*resources.SKU](c, line.SKUID); sku != nil && c.Changed(line, "item_id") && !edit.gives("image_url") {
		line.ImageURL = sku.ImageURL
	}
	if line.Frequency != "" && c.Changed(line, "frequency") {
		line.Frequency, err = c.modelOf(order.MarketID).Offered(line.Frequency)
		problems.Add(problem.Of(err)...)
	}
	if err := problems.Err(); err != nil {
		return err
	}
	return c.reprice(order)
}

func (c *change) deleteLineItem(line *resources.LineItem) error {
	order, err := c.cartOfLine(line, "order")
	if err != nil {
		return err
	}
	return c.reprice(order)
}
