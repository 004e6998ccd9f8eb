package orders

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// shareOffers decides which lines of a cart have their plan's offer, and gives a free quantity once to the lines that will share a subscription.
func shareOffers(c *change.Change, o *resources.Order, lines []*resources.LineItem) {
	byFrequency := map[string][]*resources.Goods{}
	for i, line := range lines {
		line.OfferTaken, line.Ahead = false, 0
		if line.Terms == nil {
			continue
		}
		again := func(earlier *resources.LineItem) bool { return earlier.PlanID == line.PlanID }
		line.OfferTaken = catalogue.HadOffer(c, o.CustomerID, &line.Goods, o.ID) ||
			catalogue.OncePerCustomer(c, &line.Goods) && slices.ContainsFunc(lines[:i], again)
		byFrequency[line.Frequency] = append(byFrequency[line.Frequency], &line.Goods)
	}
	if model := catalogue.MarketModel(c, o.MarketID); len(byFrequency) > 0 && model != nil && model.Strategy == resources.ByFrequency {
		for _, together := range byFrequency {
			resources.ShareFree(together)
		}
	}
}

// checkOffers refuses a cart that is priced with an offer which its customer has had in another order since.
func checkOffers(c *change.Change, o *resources.Order) *problem.Problem {
	for _, line := range Lines(c, o) {
		if o.SubscriptionID == "" && !line.OfferTaken && catalogue.HadOffer(c, o.CustomerID, &line.Goods, o.ID) {
			return problem.Invalid("line_items", "the offer on %s is once for each customer, and another order has taken it", line.SKUCode)
		}
	}
	return nil
}

// TakesOffer reports whether a cart has a price that is only for someone who subscribes: a plan's first-order discount, or an introductory plan.
func TakesOffer(c *change.Change, o *resources.Order) bool {
	return o.Open() && o.SubscriptionID == "" && catalogue.MarketModel(c, o.MarketID) != nil &&
		slices.ContainsFunc(Lines(c, o), func(line *resources.LineItem) bool {
			plan := line.Plan()
			return !line.FixedPrice && ((plan.Adjustment < 0 || plan.FreeTrial) && !line.OfferTaken || plan.Next != nil && plan.Unit < plan.Next.Unit)
		})
}

// SubscribesWhenPlaced reports whether placing a cart has to make its subscriptions, even if no one asks for that.
func SubscribesWhenPlaced(c *change.Change, o *resources.Order) bool {
	if !o.Open() || o.SubscriptionID != "" {
		return false
	}
	model := catalogue.MarketModel(c, o.MarketID)
	subscribed := func(line *resources.LineItem) bool { return line.Frequency != "" }
	return model != nil && model.SubscribeOnPlace && slices.ContainsFunc(Lines(c, o), subscribed) || c.Who.IsShopper() && TakesOffer(c, o)
}

func goodsOf(lines []*resources.LineItem) (goods []*resources.Goods) {
	for _, line := range lines {
		goods = append(goods, &line.Goods)
	}
	return goods
}
