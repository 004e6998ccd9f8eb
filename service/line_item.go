package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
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
			return c.checkLineFields(line)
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
	problems := problem.Of(c.settleLine(line, order, edit))
	if sku := unit.Get[*resources.SKU](c, line.SKUID); sku != nil && c.Changed(line, "item_id") && !edit.gives("image_url") {
		line.ImageURL = sku.ImageURL
	}
	if line.Frequency != "" && line.Terms == nil && c.Changed(line, "frequency", "subscription_plan_id") {
		line.Frequency, err = c.modelOf(order.MarketID).Offered(line.Frequency)
		problems.Add(problem.Of(err)...)
	}
	if err := problems.Err(); err != nil {
		return err
	}
	return c.reprice(order)
}

// settleLine gives a line with a plan that plan's frequency.
func (c *change) settleLine(line *resources.LineItem, order *resources.Order, edit Edit) error {
	chose, err := c.settleGoods(line, &line.Goods, edit, order.MarketID, line.Frequency)
	switch {
	case err != nil || line.Terms == nil:
		return err
	case chose && order.SubscriptionID != "":
		return problem.Invalid("subscription_plan", "a target order cannot start a plan; add it to the subscription")
	case chose && edit.gives("frequency") && !schedule.Same(line.Frequency, line.Terms.Frequency):
		return problem.Invalid("frequency", "is not that of the plan, %s", line.Terms.Frequency)
	case chose:
		line.Frequency = line.Terms.Frequency
		if offered, err := c.modelOf(order.MarketID).Offered(line.Frequency); err == nil {
			line.Frequency = offered
		}
	}
	return line.Terms.CheckFields(line.Metadata)
}

// checkLineFields covers an edit of the metadata alone, which a subscription may still be made from.
func (c *change) checkLineFields(line *resources.LineItem) error {
	if !c.Changed(line, "metadata") {
		return nil
	}
	return line.Plan().CheckFields(line.Metadata)
}

func (c *change) deleteLineItem(line *resources.LineItem) error {
	order, err := c.cartOfLine(line, "order")
	if err != nil {
		return err
	}
	return c.reprice(order)
}
