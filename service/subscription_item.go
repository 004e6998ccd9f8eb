package service

import (
	"cmp"
	"encoding/json"
	"maps"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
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
	return s, cmp.Or(s.CheckEditable("order_subscription"), c.checkNoChangeWaits(s))
}

// permitItem keeps a customer from getting more of what the merchant has given away, or has priced for a few runs.
func (c *change) permitItem(item *resources.SubscriptionItem, edit Edit) error {
	quantity, _ := c.Before(item, "quantity").(int64)
	counted := item.Plan().Length > 0 || item.FixedPrice && c.Before(item, "runs_remaining") != nil
	switch metadata, _ := c.Before(item, "metadata").(string); {
	case !c.who.IsShopper():
	case counted && edit.mentions("runs_remaining") && c.Changed(item, "runs_remaining"):
		return problem.New(problem.Unauthorized, "the shop has set this item's price and its runs").At("runs_remaining")
	case item.FixedPrice && item.Unit == 0 && item.Quantity > quantity:
		return problem.New(problem.Unauthorized, "only the shop can add to a free item").At("quantity")
	case !edit.Creates() && !c.Changed(item, "subscription_plan_id"):
		return item.Plan().CheckEdit(schema.Object(metadata), item.Metadata)
	}
	return nil
}

func (c *change) saveSubscriptionItem(item *resources.SubscriptionItem, edit Edit) error {
	fixes := edit.mentions("unit_amount_cents") && edit.gives("unit_amount_cents") != item.FixedPrice
	if !edit.Creates() && len(c.Changes(item)) == 0 && !fixes {
		return nil
	}
	s, err := c.subscriptionOf(item)
	if err != nil {
		return err
	}
	if len(c.itemsOf(s)) > resources.MaxLines {
		return problem.Invalid("order_subscription", "a subscription can have at most %d items", resources.MaxLines)
	}
	item.KeepPaid(s, item.Total)
	if item.AskProrate {
		return c.prorate(s, item, edit)
	}
	was := *item
	item.CurrencyCode = s.CurrencyCode
	chose, err := c.settleGoods(item, &item.Goods, edit, s.MarketID, s.Frequency)
	if err = cmp.Or(err, c.permitItem(item, edit), item.Plan().CheckFields(item.Metadata)); err != nil {
		return err
	}
	changes := resources.Changes{}
	if chose {
		if err := c.checkPlanChoice(s, item, &was, edit); err != nil {
			return err
		}
		if changes = c.enterPlan(s, item, &was); edit.mentions("runs_remaining") && !c.who.IsShopper() {
			item.RunsRemaining = was.RunsRemaining
		}
	}
	if err := s.Retotal(c.itemsOf(s)); err != nil {
		return err
	}
	if maps.Copy(changes, c.changesOf(item, itemPrefix(item))); edit.Creates() {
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
	changes := c.removeItem(s, item)
	rest := c.itemsOf(s)
	if len(rest) == 0 && s.Status != resources.Draft {
		return problem.New(problem.Locked, "it is the last item of subscription %s; add another first, or cancel the subscription", s.Number)
	}
	if err := s.Retotal(rest); err != nil {
		return err
	}
	c.emitUpdate(s, changes)
	return nil
}

// removeItem takes an item's add-ons with it, and bills what it has used.
func (c *change) removeItem(s *resources.Subscription, item *resources.SubscriptionItem) resources.Changes {
	c.billUsage(s, item)
	c.Delete(item)
	changes := quantityChange(item, item.Quantity, nil)
	for _, addOn := range c.itemsOf(s) {
		if addOn.ParentID == item.ID {
			maps.Copy(changes, c.removeItem(s, addOn))
		}
	}
	return changes
}

func itemPrefix(item *resources.SubscriptionItem) string { return "items." + item.SKUCode + "." }

// quantityChange tells of an item that is added or removed, as a quantity from or to null.
func quantityChange(item *resources.SubscriptionItem, from, to any) resources.Changes {
	quantity := resources.SubscriptionItems.Field("quantity")
	return resources.Changes{itemPrefix(item) + quantity.Name: [2]json.RawMessage{quantity.Encode(from), quantity.Encode(to)}}
}
