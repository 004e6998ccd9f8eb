package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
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
	case (item.IsGift() || item.FixedPrice && runsSetByShop) && item.Quantity > quantity:
		return problem.New(problem.Unauthorized, "only the shop can add to an item that it has given, or priced for a few runs").At("quantity")
	case !edit.Creates():
		return earlier.CheckEdit(schema.Object(metadata), item.Metadata)
	}
	return nil
}

// permitFreeAddOns keeps a customer from having more of a free add-on than of what it goes with, by an edit or the deletion of an item.
// What the merchant has allowed beyond that stays, and can be lowered.
func permitFreeAddOns(c *change.Change, s *resources.Subscription, edited *resources.SubscriptionItem) error {
	if !c.Who.IsShopper() {
		return nil
	}
	own := items.Of(c, s)
	var all []*resources.Goods
	for _, item := range own {
		all = append(all, &item.Goods)
	}
	before, _ := c.Before(edited, "quantity").(int64)
	stays := slices.Contains(own, edited)
	for _, addOn := range own {
		more := addOn == edited && (edited.Quantity > before || c.Changed(edited, "subscription_plan_id"))
		fewerParents := addOn.PlanID != edited.PlanID && (!stays || edited.Quantity < before) && catalogue.OffersAddOn(c, &edited.Goods, addOn.PlanID) ||
			addOn != edited && before > 0 && c.Changed(edited, "subscription_plan_id")
		if addOn.ParentID != "" && (more || fewerParents) && catalogue.ExceedsFree(c, &addOn.Goods, all) {
			return catalogue.TooManyFree("quantity", &addOn.Goods)
		}
	}
	return nil
}
