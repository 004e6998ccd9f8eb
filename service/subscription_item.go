package service

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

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
	// A customer may always fill a subscription that they are still putting together.
	if s.Status != resources.Draft || s.SourceOrderID != "" {
		if refusal := c.permitAction(s, resources.MayEditItems, "order_subscription"); refusal != nil {
			return nil, refusal
		}
	}
	return s, s.CheckEditable("order_subscription")
}

// permitItem keeps a customer from getting more of what the merchant has given away, or has priced for a few runs.
func (c *change) permitItem(item *resources.SubscriptionItem) error {
	quantity, _ := c.Before(item, "quantity").(int64)
	switch {
	case !c.who.IsShopper() || !item.FixedPrice:
	case c.Before(item, "runs_remaining") != nil && c.Changed(item, "runs_remaining"):
		return problem.New(problem.Unauthorized, "the shop has set this item's price and its runs").At("runs_remaining")
	case item.Unit == 0 && item.Quantity > quantity:
		return problem.New(problem.Unauthorized, "only the shop can add to a free item").At("quantity")
	}
	return nil
}

func (c *change) saveSubscriptionItem(item *resources.SubscriptionItem, edit Edit) error {
	if !edit.Creates() && len(c.Changes(item)) == 0 && edit.gives("unit_amount_cents") == (item.FixedPrice && edit.mentions("unit_amount_cents")) {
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
	if err := cmp.Or(c.permitItem(item), s.Retotal(items)); err != nil {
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

// followPrices gives a subscription's items today's prices, if its model says so. One that is no longer on sale keeps its last.
func (c *change) followPrices(s *resources.Subscription) {
	if !c.termsOf(s).FollowsPrices() {
		return
	}
	items, changes := c.itemsOf(s), resources.Changes{}
	for _, item := range items {
		if price := c.priceOf(item.SKUID, s.MarketID); price != nil && !item.FixedPrice && price.Amount != item.Unit {
			item.Unit = price.Amount
			maps.Copy(changes, c.changesOf(item, itemPrefix(item)))
		}
	}
	// A total that is too large fails the run, which says so.
	if len(changes) > 0 && s.Retotal(items) == nil {
		c.emit(s, "update").Changes = changes
	}
}

// countItems counts a paid run against the items that were in it, and reports whether none is left.
func (c *change) countItems(s *resources.Subscription, run *resources.Run) bool {
	changes := resources.Changes{}
	for _, item := range c.itemsOf(s) {
		if slices.Contains(run.Counted, item.ID) && item.Renewed() {
			c.Delete(item)
			maps.Copy(changes, quantityChange(item, item.Quantity, nil))
		}
	}
	rest := c.itemsOf(s)
	if len(changes) > 0 && s.Retotal(rest) == nil {
		c.emit(s, "update").Changes = changes
	}
	return len(rest) == 0
}

func itemPrefix(item *resources.SubscriptionItem) string { return "items." + item.SKUCode + "." }

// quantityChange tells of an item that is added or removed, as a quantity from or to null.
func quantityChange(item *resources.SubscriptionItem, from, to any) resources.Changes {
	quantity := resources.SubscriptionItems.Field("quantity")
	return resources.Changes{itemPrefix(item) + quantity.Name: [2]json.RawMessage{quantity.Encode(from), quantity.Encode(to)}}
}
