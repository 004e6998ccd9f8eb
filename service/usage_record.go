package service

import (
	"cmp"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// clockSkew is how far ahead of the shop's a meter's clock may be.
const clockSkew = 5 * time.Minute

// repeatedUsage returns the record that an edit would make again, if it is a usage record with a known reference.
func (c *change) repeatedUsage(edit Edit) (*resources.UsageRecord, error) {
	if edit.Kind != resources.UsageRecords {
		return nil, nil
	}
	wanted := &resources.UsageRecord{}
	if len(assign(wanted, edit)) > 0 {
		return nil, nil
	}
	first := unit.First[*resources.UsageRecord](c, "key", resources.UsageKey(wanted.ItemID, wanted.Reference))
	if first != nil && first.Quantity != wanted.Quantity {
		return first, problem.Invalid("reference", "was already used for a quantity of %d", first.Quantity)
	}
	return first, nil
}

// saveUsage changes the item, so that it conflicts with a run or a cancellation that would miss it.
func (c *change) saveUsage(record *resources.UsageRecord) error {
	const field = "order_subscription_item"
	item := unit.Get[*resources.SubscriptionItem](c, record.ItemID)
	if item == nil || !item.Plan().Metered {
		return problem.Invalid(field, "is not on a metered plan")
	}
	if s := unit.Get[*resources.Subscription](c, item.SubscriptionID); s != nil && s.CheckEditable(field) != nil {
		return s.CheckEditable(field)
	}
	record.OccurredAt, record.Key = cmp.Or(record.OccurredAt, c.Now), resources.UsageKey(item.ID, record.Reference)
	if record.OccurredAt.After(c.Now.Add(clockSkew)) {
		return problem.Invalid("occurred_at", "is in the future; it is now %s", schema.FormatTime(c.Now))
	}
	item.Usage += record.Quantity
	if _, err := item.LineItem().Line().Total(); err != nil || item.Usage > money.Max {
		return problem.Invalid("quantity", "would make the item's usage too large to bill")
	}
	return nil
}

// billUsage charges what items have used, in an order of its own, because no run will.
// If that cannot be paid it stays pending, for the merchant or the customer to place. It returns the order's id, if there is one.
func (c *change) billUsage(s *resources.Subscription, items ...*resources.SubscriptionItem) (orderID string) {
	var lines []*resources.LineItem
	for _, item := range items {
		if !item.Plan().Metered {
			continue
		}
		if c.Touch(item); item.Usage > 0 {
			line := item.LineItem()
			line.FirstOrder = false
			lines = append(lines, line)
		}
	}
	if lines == nil {
		return ""
	}
	order, err := c.extraOrder(s, lines, c.billReductions(s, lines))
	if err != nil {
		c.emit(s, "update").Because("its outstanding usage could not be billed: " + err.Error())
		return ""
	}
	if c.foresight == nil && s.PlaceTargetOrder && !c.held() && (order.TotalWithTaxes == 0 || s.PaymentMethodID != "" && c.chargeable(s)) {
		c.chargeRenewal(order)
	}
	return order.ID
}
