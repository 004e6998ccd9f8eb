package orders

import (
	"cmp"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Lines returns an order's line items, oldest first.
func Lines(c *change.Change, o *resources.Order) []*resources.LineItem {
	return unit.All[*resources.LineItem](c, "order_id", o.ID)
}

// cartOfLine is cartOf for a line item.
func cartOfLine(c *change.Change, line *resources.LineItem, field string) (*resources.Order, error) {
	order, err := cartOf(c, line.OrderID, field)
	if err != nil {
		return nil, err
	}
	return order, cmp.Or(order.CheckLinesEditable(field), permitOnTarget(c, order, field), permitOnStaffOrder(c, order, field), checkOwnLine(order, line, field))
}

// SaveLine completes a line from the catalogue, and works its cart out again.
func SaveLine(c *change.Change, line *resources.LineItem, edit change.Edit) error {
	field := blamedField(c, line, edit)
	if field == "" {
		return checkPlanFields(c, line)
	}
	order, err := cartOfLine(c, line, field)
	if err != nil {
		return err
	}
	if len(Lines(c, order)) > resources.MaxLines {
		return problem.Invalid("order", "an order can have at most %d line items", resources.MaxLines)
	}
	line.CurrencyCode = order.CurrencyCode
	problems := problem.Of(completeLine(c, line, order, edit))
	if sku := unit.Get[*resources.SKU](c, line.SKUID); sku != nil && c.Changed(line, "item_id") && !edit.Gives("image_url") {
		line.ImageURL = sku.ImageURL
	}
	if c.Changed(line, "item_id", "subscription_plan_id", "unit_amount_cents") {
		line.CompareAt = compareAt(c, line, order)
	}
	if line.Frequency != "" && line.Terms == nil && c.Changed(line, "frequency", "subscription_plan_id") {
		line.Frequency, err = catalogue.MarketModel(c, order.MarketID).Offered(line.Frequency)
		problems.Add(problem.Of(err)...)
	}
	if err := cmp.Or(problems.Err(), permitGift(c, line)); err != nil {
		return err
	}
	return Reprice(c, order)
}

// compareAt returns the price list's amount to compare with, for a line that is at that list's price.
func compareAt(c *change.Change, line *resources.LineItem, order *resources.Order) *int64 {
	price := catalogue.PriceOf(c, line.SKUID, order.MarketID)
	if price == nil || line.Terms != nil || line.FixedPrice {
		return nil
	}
	return price.CompareAt
}

// blamedField returns the field that a refusal to edit a part of an order would name.
// It is "" if the edit changes only what stays editable after placing.
func blamedField(c *change.Change, part schema.Record, edit change.Edit) string {
	if edit.Creates() {
		return "order"
	}
	return change.EditedField(c, part)
}

// completeLine gives a line with a plan that plan's frequency.
func completeLine(c *change.Change, line *resources.LineItem, order *resources.Order, edit change.Edit) error {
	chose, err := catalogue.CompleteGoods(c, line, &line.Goods, edit, order.MarketID, line.Frequency)
	switch {
	case err != nil || line.Terms == nil:
		return err
	case chose && order.SubscriptionID != "":
		return problem.Invalid("subscription_plan", "a target order cannot start a plan; add it to the subscription")
	case chose && edit.Gives("frequency") && !schedule.Same(line.Frequency, line.Terms.Frequency):
		return problem.Invalid("frequency", "is not that of the plan, %s", line.Terms.Frequency)
	case chose:
		line.Frequency = line.Terms.Frequency
		if offered, err := catalogue.MarketModel(c, order.MarketID).Offered(line.Frequency); err == nil {
			line.Frequency = offered
		}
	}
	if line.Unanswered {
		return nil
	}
	return line.Terms.CheckFields(line.Metadata)
}

// checkPlanFields covers an edit of the metadata alone, which a subscription may still be made from.
func checkPlanFields(c *change.Change, line *resources.LineItem) error {
	if !c.Changed(line, "metadata") {
		return nil
	}
	return line.Plan().CheckFields(line.Metadata)
}

// DeleteLine works a cart out again without a line that has been deleted.
func DeleteLine(c *change.Change, line *resources.LineItem) error {
	order, err := cartOfLine(c, line, "order")
	if err != nil {
		return err
	}
	return Reprice(c, order)
}

// MergeLine is _update_quantity: it adds a new line to one like it, and returns the line that stays.
func MergeLine(c *change.Change, line *resources.LineItem) (*resources.LineItem, error) {
	order := unit.Get[*resources.Order](c, line.OrderID)
	for _, first := range Lines(c, order) {
		if first == line || first.UsersOf != "" || !first.Like(line) {
			continue
		}
		first.Quantity += line.Quantity
		if refusal := resources.LineItems.Field("quantity").Check(first.Quantity); refusal != nil {
			return nil, refusal
		}
		c.Delete(line)
		return first, Reprice(c, order)
	}
	return line, nil
}
