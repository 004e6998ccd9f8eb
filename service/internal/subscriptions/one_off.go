package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// completeOneOff gives a new one-off its product, the one-time price and one run. After that only its quantity, name and price can change.
func completeOneOff(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, edit change.Edit) error {
	switch field := change.EditedField(c, item, "quantity", "name", "unit_amount_cents"); {
	case !edit.Creates() && field != "":
		return problem.Invalid(field, "cannot be changed on a one-off; remove it, and add what you want")
	case edit.Gives("subscription_plan_id"):
		return problem.Invalid("one_off", "cannot go with a subscription_plan")
	case item.RunsRemaining != nil && *item.RunsRemaining != 1:
		return problem.Invalid("one_off", "is for one order, so it cannot go with more runs_remaining")
	}
	if unpaid := unit.Get[*resources.Order](c, s.UnpaidOrderID); unpaid != nil && c.Changed(item, "quantity", "unit_amount_cents") && bills(c, unpaid, item) {
		return problem.Invalid("quantity", "the one-off is in order %s already, whose lines stay as they were billed", unpaid.Number)
	}
	item.RunsRemaining = new(int64(1))
	if err := catalogue.CompleteOneOff(c, &item.Goods, edit, s.MarketID); err != nil {
		return err
	}
	had, _ := c.Before(item, "quantity").(int64)
	if err := items.Shortage(c, item); err != nil && item.Quantity > had && c.Who.IsShopper() {
		return problem.Invalid("quantity", "%v", err)
	}
	return nil
}

func bills(c *change.Change, o *resources.Order, item *resources.SubscriptionItem) bool {
	return slices.ContainsFunc(orders.Lines(c, o), func(line *resources.LineItem) bool { return line.Entry != nil && line.Entry.ItemID == item.ID })
}
