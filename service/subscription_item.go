package service

import (
	"encoding/json"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/unit"
)

// subscriptionOf returns an item's subscription, if its items can still change.
func (c *change) subscriptionOf(item *resources.SubscriptionItem) (*resources.Subscription, error) {
	s := unit.Get[*resources.Subscription](c, item.SubscriptionID)
	if s == nil {
		return nil, notFound(resources.Subscriptions, item.SubscriptionID).At("order_subscription")
	}
	return s, s.CheckEditable("order_subscription")
}

func (c *change) saveSubscriptionItem(item *resources.SubscriptionItem, edit Edit) error {
	if !edit.Creates() && len(c.Changes(item)) == 0 {
		return nil
	}
	s, err := c.subscriptionOf(item)
	if err != nil {
		return err
	}
	items := c.itemsOf(s)
	if len(items) > resources.MaxLines {
		return problem.Invalid("order_subscription", "a subscription can have at most %d items", resources.MaxLines)
	}
	item.CurrencyCode = s.CurrencyCode
	if err := c.settleGoods(item, &item.Goods, edit, s.MarketID); err != nil {
		return err
	}
	if err := s.Retotal(items); err != nil {
		return err
	}
	changes := c.changesOf(item, itemPrefix(item))
	if edit.Creates() {
		changes = quantityChange(item, nil, item.Quantity)
	}
	c.emitUpdate(s, changes)
	return nil
}

func (c *change) deleteSubscriptionItem(item *resources.SubscriptionItem) error {
	s, err := c.subscriptionOf(item)
	if err != nil {
		return err
	}
	rest := c.itemsOf(s)
	if len(rest) == 0 && s.Status != resources.Draft {
		return problem.New(problem.Locked, "it is the last item of subscription %s; add another first, or cancel the subscription", s.Number)
	}
	if err := s.Retotal(rest); err != nil {
		return err
	}
	c.emitUpdate(s, quantityChange(item, item.Quantity, nil))
	return nil
}

func itemPrefix(item *resources.SubscriptionItem) string { return "items." + item.SKUCode + "." }

// quantityChange tells of an item that is added or removed, as a quantity from or to null.
func quantityChange(item *resources.SubscriptionItem, from, to any) resources.Changes {
	quantity := resources.SubscriptionItems.Field("quantity")
	return resources.Changes{itemPrefix(item) + quantity.Name: [2]json.RawMessage{quantity.Encode(from), quantity.Encode(to)}}
}
