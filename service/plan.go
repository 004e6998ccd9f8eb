package service

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/store"
)

// maxChain is how many plans can follow one another.
const maxChain = 10

func (c *change) savePlan(plan *resources.Plan, edit Edit) error {
	plan.CurrencyCode = c.priceListOf(plan.MarketID).CurrencyCode
	if err := c.requireSKU(plan, edit, &plan.SKUID, &plan.SKUCode); err != nil {
		return err
	}
	var problems problem.List
	for next, n := unit.Get[*resources.Plan](c, plan.NextID), 1; next != nil && problems == nil; next, n = unit.Get[*resources.Plan](c, next.NextID), n+1 {
		c.Touch(next) // So that two requests cannot close a loop between them.
		if next.MarketID != plan.MarketID {
			problems.Add(problem.Invalid("next_plan", "is a plan of another market"))
		} else if next == plan || n == maxChain {
			problems.Add(problem.Invalid("next_plan", "would make a loop, or a row of more than %d plans", maxChain))
		}
	}
	for _, addOn := range unit.All[*resources.Plan](c, "id", plan.AddOnIDs...) {
		if addOn == plan || addOn.MarketID != plan.MarketID || !schedule.Same(addOn.Frequency, plan.Frequency) {
			problems.Add(problem.Invalid("add_on_plans", "must be other plans of the same market and frequency; that of %s is not", addOn.SKUCode))
		}
	}
	return problems.Err()
}

// plansFor returns the plans that a SKU is bought on at a frequency, or with none at
// any, the best first. Where one plan follows another, a buyer starts on the earlier.
func (c *change) plansFor(skuID, marketID, frequency string) []*resources.Plan {
	all := slices.DeleteFunc(unit.All[*resources.Plan](c, "sku_id", skuID), func(p *resources.Plan) bool {
		return p.MarketID != marketID || frequency != "" && !schedule.Same(p.Frequency, frequency)
	})
	var plain, addOns []*resources.Plan
	for _, plan := range all {
		switch {
		case slices.ContainsFunc(all, func(earlier *resources.Plan) bool { return earlier.NextID == plan.ID }):
		case len(all) > 1 && c.isAddOn(plan.ID):
			addOns = append(addOns, plan)
		default:
			plain = append(plain, plan)
		}
	}
	return append(plain, addOns...)
}

// termsOfPlan returns a plan as it is today, with those that follow it.
func (c *change) termsOfPlan(plan *resources.Plan) (first *resources.PlanTerms, err error) {
	for place, n := &first, 0; plan != nil && n < 2*maxChain; plan, n = unit.Get[*resources.Plan](c, plan.NextID), n+1 {
		sku, price := unit.Get[*resources.SKU](c, plan.SKUID), c.priceOf(plan.SKUID, plan.MarketID)
		switch {
		case sku != nil && plan.Scale().Tiered():
			*place = plan.Terms(sku, 0)
		case sku != nil && plan.Unit != nil:
			*place = plan.Terms(sku, *plan.Unit)
		case sku != nil && price != nil:
			*place = plan.Terms(sku, price.Amount)
		default:
			return nil, problem.Invalid("subscription_plan", "the plan of %q has no unit_amount_cents, and the SKU has no price in this market", plan.SKUCode)
		}
		place = &(*place).Next
	}
	return first, nil
}

// standingTerms is termsOfPlan for someone who is not a new subscriber, and so passes over an introductory offer.
func (c *change) standingTerms(plan *resources.Plan) (*resources.PlanTerms, error) {
	terms, err := c.termsOfPlan(plan)
	for err == nil && terms.Next != nil && schedule.Same(terms.Next.Frequency, plan.Frequency) && terms.Next.SKUID == plan.SKUID {
		terms = terms.Next
	}
	return terms, err
}

func (c *change) isAddOn(planID string) bool {
	lists := store.Match{Field: "add_on_plans_id", Parts: []string{"", planID, ""}}
	return planID != "" && len(c.Query(store.Query{Kind: resources.Plans, Where: lists, Limit: 1})) > 0
}

// offers reports whether some goods are on a plan that has another among its add-ons.
func (c *change) offers(parent *resources.Goods, addOnID string) bool {
	plan := unit.Get[*resources.Plan](c, parent.PlanID)
	return plan != nil && slices.Contains(plan.AddOnIDs, addOnID)
}

func needsParent(field string, addOn *resources.Goods) *problem.Problem {
	return problem.Invalid(field, "%s is an add-on, and needs a plan beside it that offers it", addOn.SKUCode)
}

func tooManyFree(field string, addOn *resources.Goods) *problem.Problem {
	return problem.Invalid(field, "%s is a free add-on, so there can be only one for each unit that it goes with", addOn.SKUCode)
}

// checkPlanLines checks what only a whole cart shows, and puts each add-on beside its line.
func (c *change) checkPlanLines(o *resources.Order, lines []*resources.LineItem) (problems problem.List) {
	var subscribed []*resources.Goods
	for _, line := range lines {
		if sku := unit.Get[*resources.SKU](c, line.SKUID); line.Frequency == "" && sku != nil && sku.SubscriptionOnly {
			problems.Add(problem.Invalid("line_items", "%s is sold only by subscription, so it needs a frequency", sku.Code))
		} else if line.Frequency != "" {
			subscribed = append(subscribed, &line.Goods)
		}
		line.BesideID = ""
		if i := slices.IndexFunc(lines, func(parent *resources.LineItem) bool {
			return parent.BesideID != line.ID && c.offers(&parent.Goods, line.PlanID)
		}); i >= 0 {
			if line.BesideID = lines[i].ID; c.who.IsShopper() && line.ExceedsFree(&lines[i].Goods) {
				problems.Add(tooManyFree("line_items", &line.Goods))
			}
		} else if c.isAddOn(line.PlanID) {
			problems.Add(needsParent("line_items", &line.Goods))
		}
	}
	problems.Add(c.checkDuplicates("line_items", o.CustomerID, subscribed, o))
	return problems
}

// checkDuplicates refuses goods that would give a customer a second live subscription where a plan
// forbids that. It touches the customer, so of two that race, one starts again and sees the other.
// An order that is being paid for counts too, so that the loser is refused before it is charged.
func (c *change) checkDuplicates(field, customerID string, adding []*resources.Goods, cart *resources.Order) *problem.Problem {
	blocks := func(g *resources.Goods) bool {
		return slices.ContainsFunc(unit.All[*resources.Plan](c, "sku_id", g.SKUID), func(p *resources.Plan) bool { return p.Blocks }) || g.Plan().Blocks
	}
	customer := unit.Get[*resources.Customer](c, customerID)
	if customer == nil || !slices.ContainsFunc(adding, blocks) {
		return nil
	}
	c.Touch(customer)
	held := slices.Clone(adding)
	// Orders are read first, as one that is settled in between has become subscriptions.
	for _, other := range unit.Where[*resources.Order](c, store.And{store.Eq("customer_id", customerID), store.Eq("payment_in_progress", true)}) {
		for _, line := range c.linesOf(other) {
			if other != cart && line.Frequency != "" && slices.Contains(other.Waiting, resources.AskCreateSubscriptions) {
				held = append(held, &line.Goods)
			}
		}
	}
	live := slices.DeleteFunc(unit.All[*resources.Subscription](c, "customer_id", customerID), func(s *resources.Subscription) bool { return s.Status == resources.Cancelled })
	for _, item := range unit.All[*resources.SubscriptionItem](c, "order_subscription_id", schema.IDsOf(live)...) {
		held = append(held, &item.Goods)
	}
	for _, goods := range adding {
		if slices.ContainsFunc(held, func(other *resources.Goods) bool {
			return other != goods && other.SKUCode == goods.SKUCode && (goods.Plan().Blocks || other.Plan().Blocks)
		}) {
			return problem.Invalid(field, "a customer can have only one subscription to %s", goods.SKUCode)
		}
	}
	return nil
}
