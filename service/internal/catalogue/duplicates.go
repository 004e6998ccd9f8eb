package catalogue

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// CheckDuplicates refuses goods that would give a customer a second live subscription where a plan
// forbids that. It touches the customer, so of two that race, one starts again and sees the other.
// cart is the order that the goods are in, or nil.
func CheckDuplicates(c *change.Change, field, customerID string, adding []*resources.Goods, cart *resources.Order) *problem.Problem {
	var skus []string
	for _, goods := range adding {
		skus = append(skus, goods.SKUID)
	}
	c.Fetch(resources.Plans, "sku_id", skus...)
	blocks := func(g *resources.Goods) bool {
		return slices.ContainsFunc(unit.All[*resources.Plan](c, "sku_id", g.SKUID), func(p *resources.Plan) bool { return p.Blocks }) || g.Plan().Blocks
	}
	customer := unit.Get[*resources.Customer](c, customerID)
	if customer == nil || !slices.ContainsFunc(adding, blocks) {
		return nil
	}
	c.Touch(customer)
	// Orders are read first, as one that is settled in between has become subscriptions.
	held := slices.Concat(adding, beingBought(c, customerID, cart), subscribedTo(c, customerID))
	for _, goods := range adding {
		if slices.ContainsFunc(held, func(other *resources.Goods) bool {
			return other != goods && other.SKUCode == goods.SKUCode && (goods.Plan().Blocks || other.Plan().Blocks)
		}) {
			return problem.Invalid(field, "a customer can have only one subscription to %s", goods.SKUCode)
		}
	}
	return nil
}

// beingBought returns what other orders will subscribe to once they are paid or their hook answers, so that the loser of a race is refused before it is charged.
func beingBought(c *change.Change, customerID string, cart *resources.Order) (goods []*resources.Goods) {
	waiting := store.Or{store.Eq("payment_in_progress", true), store.Null{Field: "ask_again_at", Not: true}}
	for _, other := range unit.Where[*resources.Order](c, store.And{store.Eq("customer_id", customerID), waiting}) {
		for _, line := range unit.All[*resources.LineItem](c, "order_id", other.ID) {
			if other != cart && line.Frequency != "" && (slices.Contains(other.Waiting, resources.AskCreateSubscriptions) || !other.AskAgainAt.IsZero()) {
				goods = append(goods, &line.Goods)
			}
		}
	}
	return goods
}

func subscribedTo(c *change.Change, customerID string) (goods []*resources.Goods) {
	live := slices.DeleteFunc(unit.All[*resources.Subscription](c, "customer_id", customerID), func(s *resources.Subscription) bool { return s.Status == resources.Cancelled })
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", schema.IDsOf(live)...) {
		if !item.OneOff {
			goods = append(goods, &item.Goods)
		}
	}
	return goods
}
