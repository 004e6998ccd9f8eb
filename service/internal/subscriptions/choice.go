package subscriptions

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/unit"
	"rondo/store"
)

// maxChoices is the most products that one list offers.
const maxChoices = 100

// Choice is a product that the merchant offers to a subscriber, on a plan or at its price. Saving it is still for the rules and the guard to allow.
type Choice struct {
	SKU *resources.SKU
	// Goods are one unit, as it would be priced.
	Goods resources.Goods
	// PlanName is the plan's own, if it has one. Frequency is "" for a one-off.
	PlanName, Frequency string
}

// Key tells the choices of one list apart.
func (ch Choice) Key() string { return cmp.Or(ch.Goods.PlanID, ch.SKU.ID) }

// Swaps returns what an item can be swapped for: the other products and plans of its swap_group.
func Swaps(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) (choices []Choice) {
	sku, own := unit.Get[*resources.SKU](c, item.SKUID), items.Of(c, s)
	if sku == nil || sku.SwapGroup == "" || item.OneOff || item.IsGift() {
		return nil
	}
	others := slices.DeleteFunc(own, func(other *resources.SubscriptionItem) bool { return other == item || other.OneOff })
	anyFrequency := len(others) == 0 && catalogue.ModelOf(c, s).Lets(resources.MayChangeFrequency)
	for _, sku := range offered(c, s, store.Eq("swap_group", sku.SwapGroup)) {
		choices = append(choices, recurring(c, s, sku, others, anyFrequency)...)
	}
	return slices.DeleteFunc(choices, func(ch Choice) bool {
		return ch.SKU == sku && (ch.Goods.PlanID == item.PlanID || ch.Goods.Terms == nil)
	})
}

// Additions returns what can be added to every order of a subscription. What it has already is left out, as its quantity can be changed.
func Additions(c *change.Change, s *resources.Subscription) (choices []Choice) {
	own := items.Of(c, s)
	for _, sku := range offered(c, s, store.Eq("offer_to_add", true)) {
		if !slices.ContainsFunc(own, func(item *resources.SubscriptionItem) bool { return item.SKUID == sku.ID && !item.OneOff }) {
			choices = append(choices, recurring(c, s, sku, own, false)...)
		}
	}
	return choices
}

// OneOffs returns what can be added to a subscription's next order alone.
func OneOffs(c *change.Change, s *resources.Subscription) (choices []Choice) {
	for _, sku := range offered(c, s, store.Eq("offer_as_one_off", true)) {
		if price := catalogue.PriceOf(c, sku.ID, s.MarketID); price != nil && !sku.SubscriptionOnly {
			choices = append(choices, Choice{SKU: sku, Goods: resources.Goods{Quantity: 1, Unit: price.Amount}})
		}
	}
	return choices
}

// offered returns some products that a subscription's market sells and has in stock, by name.
func offered(c *change.Change, s *resources.Subscription, where store.Cond) []*resources.SKU {
	sold := access.Caller{Role: schema.Guest, MarketID: s.MarketID}.Lists(resources.SKUs)
	skus := schema.Typed[*resources.SKU](c.Query(store.Query{Kind: resources.SKUs, Where: store.And{where, sold}, Sort: []store.Order{{Field: "name"}}, Limit: maxChoices}))
	for _, kind := range []*schema.Kind{resources.Plans, resources.Prices, resources.StockItems} {
		c.Fetch(kind, "sku_id", schema.IDsOf(skus)...)
	}
	return slices.DeleteFunc(skus, func(sku *resources.SKU) bool { return !catalogue.Available(c, sku) })
}

// recurring returns the ways in which a subscriber can have a product in every order, beside some other items.
func recurring(c *change.Change, s *resources.Subscription, sku *resources.SKU, others []*resources.SubscriptionItem, anyFrequency bool) (choices []Choice) {
	for _, plan := range catalogue.PlansFor(c, sku.ID, s.MarketID, "") {
		terms, err := catalogue.RegularTerms(c, plan)
		if err != nil || terms.Next != nil || !anyFrequency && !schedule.Same(terms.Frequency, s.Frequency) {
			continue
		}
		regular, item := unit.Get[*resources.Plan](c, terms.PlanID), &resources.SubscriptionItem{Goods: resources.Goods{Quantity: 1}}
		item.Take(terms)
		orphan := catalogue.IsAddOn(c, terms.PlanID) && parentAmong(c, others, item) == ""
		if regular.ShowInPortal && regular.Enabled() && !orphan && !slices.ContainsFunc(choices, func(ch Choice) bool { return ch.Key() == terms.PlanID }) {
			choices = append(choices, Choice{SKU: sku, Goods: item.Goods, PlanName: regular.Name, Frequency: terms.Frequency})
		}
	}
	price := catalogue.PriceOf(c, sku.ID, s.MarketID)
	needsPlan := catalogue.HasPlans(c, sku.ID, s.MarketID, s.Frequency) || sku.SubscriptionOnly && catalogue.HasPlans(c, sku.ID, s.MarketID, "")
	if price != nil && !needsPlan {
		choices = append(choices, Choice{SKU: sku, Goods: resources.Goods{Quantity: 1, Unit: price.Amount}, Frequency: s.Frequency})
	}
	return choices
}

// OffersMore reports whether any product is offered as an addition or a one-off. It is cheap, and the lists may still be empty.
func OffersMore(c *change.Change) bool {
	return slices.ContainsFunc([]string{"offer_to_add", "offer_as_one_off"}, func(flag string) bool {
		return len(c.Query(store.Query{Kind: resources.SKUs, Where: store.Eq(flag, true), Limit: 1})) > 0
	})
}
