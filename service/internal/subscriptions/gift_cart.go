package subscriptions

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/unit"
	"rondo/strategies"
)

// guardCart keeps a shopper from editing a cart so that a gift would recur without what it came with.
// It compares the subscriptions that the cart would have made before the edit and after it.
func guardCart(c *change.Change, edited schema.Record) *problem.Problem {
	cart := regroupedBy(c, edited)
	if cart == nil || !cart.Open() || !slices.ContainsFunc(orders.Lines(c, cart), func(l *resources.LineItem) bool { return l.IsGift() && l.Frequency != "" }) {
		return nil
	}
	stored := c.Shop.Trial(c.Context(), c.Who)
	before := companyOfCart(stored, cart)
	c.Fail(stored.Result(nil))
	after, id := companyOfCart(c, cart), edited.Head().ID
	if gift := cmp.Or(strandedGift(before.byFrequency(), after.byFrequency(), id), strandedGift(before, after, id)); gift != nil {
		return problem.New(problem.Unauthorized, "%s is a gift, and would then come without what is paid for, so remove the gift first", gift.SKUCode)
	}
	return nil
}

// regroupedBy returns the order whose subscriptions an edit may split in another way, or nil. Lines with a trial go apart, and a trial goes by the customer.
func regroupedBy(c *change.Change, edited schema.Record) *resources.Order {
	switch r := edited.(type) {
	case *resources.LineItem:
		return unit.Get[*resources.Order](c, r.OrderID)
	case *resources.Order:
		if had, _ := c.Before(r, "customer_id").(string); had != "" && had != r.CustomerID {
			return r
		}
	}
	return nil
}

func companyOfCart(c *change.Change, cart *resources.Order) (all company) {
	model := catalogue.MarketModel(c, cart.MarketID)
	if model == nil {
		return nil
	}
	groups, _ := strategies.Apply(model.Strategy, orders.LinesAsPlaced(c, cart)) // With an unknown one there are none.
	for i, group := range groups {
		for _, item := range group.Items {
			item.ID = item.SourceLineItemID // An add-on names its parent so.
		}
		for _, item := range group.Items {
			m := memberOf(item, runsOf(item, group.Items))
			line := unit.Get[*resources.LineItem](c, item.ID)
			m.group, m.goods, m.frequency = i, &line.Goods, line.Frequency
			all = append(all, m)
		}
	}
	return all
}

// byFrequency puts the lines of one frequency together. A gift is given with a membership or a trial, though that has a subscription of its own.
func (all company) byFrequency() company {
	joined := slices.Clone(all)
	for i := range joined {
		joined[i].group = slices.IndexFunc(all, func(first member) bool { return schedule.Same(first.frequency, all[i].frequency) })
	}
	return joined
}
