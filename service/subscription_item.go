package service

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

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
func (c *change) permitItem(item *resources.SubscriptionItem, earlier resources.PlanTerms, edit Edit) error {
	quantity, _ := c.Before(item, "quantity").(int64)
	counted := item.Plan().Length > 0 || item.FixedPrice && c.Before(item, "runs_remaining") != nil
	switch metadata, _ := c.Before(item, "metadata").(string); {
	case !c.who.IsShopper():
	case counted && edit.mentions("runs_remaining") && c.Changed(item, "runs_remaining"):
		return problem.New(problem.Unauthorized, "the shop has set this item's price and its runs").At("runs_remaining")
	case item.FixedPrice && (item.Unit == 0 || counted) && item.Quantity > quantity:
		return problem.New(problem.Unauthorized, "only the shop can add to an item that it has given, or priced for a few runs").At("quantity")
	case !edit.Creates():
		return earlier.CheckEdit(schema.Object(metadata), item.Metadata)
	}
	return nil
}

// permitRest keeps a customer from editing a subscription down to its gifts, or into an ending that they may not ask for.
func (c *change) permitRest(s *resources.Subscription, shortened bool) error {
	items := c.itemsOf(s)
	if !c.who.IsShopper() || len(items) == 0 {
		return nil
	}
	for _, item := range items {
		if parent := unit.Get[*resources.SubscriptionItem](c, item.ParentID); parent != nil && item.ExceedsFree(&parent.Goods) && (c.Changed(item, "quantity") || c.Changed(parent, "quantity")) {
			return tooManyFree("quantity", &item.Goods)
		}
	}
	if !shortened {
		return nil
	}
	if !slices.ContainsFunc(items, func(i *resources.SubscriptionItem) bool { return !i.FixedPrice || i.Unit > 0 }) {
		return problem.New(problem.Unauthorized, "that would leave only what the shop has given; cancel the subscription instead")
	}
	if !slices.ContainsFunc(items, func(i *resources.SubscriptionItem) bool { return i.Lasts() }) {
		if refusal := c.permitAction(s, resources.MayCancel, "runs_remaining"); refusal != nil {
			return refusal
		}
	}
	return nil
}

func (c *change) saveSubscriptionItem(item *resources.SubscriptionItem, edit Edit) error {
	// Null asks for today's price, and the same amount again makes it the merchant's own.
	reprices := edit.mentions("unit_amount_cents") && (!edit.gives("unit_amount_cents") || !item.FixedPrice)
	if !edit.Creates() && len(c.Changes(item)) == 0 && !reprices {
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
	if err = cmp.Or(err, c.permitItem(item, was.Plan(), edit), item.Plan().CheckFields(item.Metadata)); err != nil {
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
	if err := cmp.Or(s.Retotal(c.itemsOf(s)), c.permitRest(s, edit.gives("runs_remaining"))); err != nil {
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
	metered := func(i *resources.SubscriptionItem) bool {
		return i.Plan().Metered && (i == item || i.ParentID == item.ID)
	}
	if s.UnpaidOrderID != "" && slices.ContainsFunc(append(c.itemsOf(s), item), metered) {
		return usageUnpaid("order_subscription")
	}
	changes := c.removeItem(s, item)
	rest := c.itemsOf(s)
	if len(rest) == 0 && s.Status != resources.Draft {
		return problem.New(problem.Locked, "it is the last item of subscription %s; add another first, or cancel the subscription", s.Number)
	}
	if err := cmp.Or(s.Retotal(rest), c.permitRest(s, true)); err != nil {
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
