package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

// permitItem keeps a customer from getting more of what the merchant has given away, or has priced for a few runs.
func permitItem(c *change.Change, item *resources.SubscriptionItem, earlier resources.PlanTerms, edit change.Edit) error {
	if !c.Who.IsShopper() {
		return nil
	}
	quantity, _ := c.Before(item, "quantity").(int64)
	metadata, _ := c.Before(item, "metadata").(string)
	runsSetByShop := item.Plan().Length > 0 || item.FixedPrice && c.Before(item, "runs_remaining") != nil
	switch {
	case runsSetByShop && edit.Mentions("runs_remaining") && c.Changed(item, "runs_remaining"):
		return problem.New(problem.Unauthorized, "the shop has set this item's price and its runs").At("runs_remaining")
	case item.FixedPrice && (item.Unit == 0 || runsSetByShop) && item.Quantity > quantity:
		return problem.New(problem.Unauthorized, "only the shop can add to an item that it has given, or priced for a few runs").At("quantity")
	case !edit.Creates():
		return earlier.CheckEdit(schema.Object(metadata), item.Metadata)
	}
	return nil
}

// permitFreeAddOns keeps a customer from having more of a free add-on than of what it goes with.
func permitFreeAddOns(c *change.Change, s *resources.Subscription) error {
	if !c.Who.IsShopper() {
		return nil
	}
	for _, item := range items.Of(c, s) {
		parent := unit.Get[*resources.SubscriptionItem](c, item.ParentID)
		if parent != nil && item.ExceedsFree(&parent.Goods) && (c.Changed(item, "quantity") || c.Changed(parent, "quantity")) {
			return catalogue.TooManyFree("quantity", &item.Goods)
		}
	}
	return nil
}

// permitRest judges what is left once a customer has removed an item, or limited its runs.
// It may not be only gifts, nor an ending that they could not ask for.
func permitRest(c *change.Change, s *resources.Subscription) error {
	rest := items.Of(c, s)
	if !c.Who.IsShopper() || len(rest) == 0 {
		return nil
	}
	if !slices.ContainsFunc(rest, func(i *resources.SubscriptionItem) bool { return !i.FixedPrice || i.Unit > 0 }) {
		return problem.New(problem.Unauthorized, "that would leave only what the shop has given; cancel the subscription instead")
	}
	if slices.ContainsFunc(rest, (*resources.SubscriptionItem).Lasts) {
		return nil
	}
	if refusal := permitAction(c, s, resources.MayCancel, "runs_remaining"); refusal != nil {
		return refusal
	}
	return nil
}
