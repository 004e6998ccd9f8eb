package catalogue

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// maxChain is how many plans can follow one another.
const maxChain = 10

// SavePlan checks a plan against those that follow it, and against its add-ons.
func SavePlan(c *change.Change, plan *resources.Plan, edit change.Edit) error {
	plan.CurrencyCode = PriceListOf(c, plan.MarketID).CurrencyCode
	if err := requireSKU(c, plan, edit, &plan.SKUID, &plan.SKUCode); err != nil {
		return err
	}
	problems := problem.Of(plan.Flip(c.Now))
	problems.Add(checkChain(c, plan))
	if c.Changed(plan, "membership_group") {
		problems.Add(CheckGroup(c, plan.Group, "membership_group"))
	}
	for _, addOn := range unit.All[*resources.Plan](c, "id", plan.AddOnIDs...) {
		if addOn == plan || addOn.MarketID != plan.MarketID || !schedule.Same(addOn.Frequency, plan.Frequency) {
			problems.Add(problem.Invalid("add_on_plans", "must be other plans of the same market and frequency; that of %s is not", addOn.SKUCode))
		}
	}
	return problems.Err()
}

// checkChain touches the plans that follow, so that two requests cannot close a loop between them.
func checkChain(c *change.Change, plan *resources.Plan) *problem.Problem {
	next := unit.Get[*resources.Plan](c, plan.NextID)
	for n := 1; next != nil; n++ {
		c.Touch(next)
		if next.MarketID != plan.MarketID {
			return problem.Invalid("next_plan", "is a plan of another market")
		}
		if next == plan || n == maxChain {
			return problem.Invalid("next_plan", "would make a loop, or a row of more than %d plans", maxChain)
		}
		next = unit.Get[*resources.Plan](c, next.NextID)
	}
	return nil
}

// AllPlans returns a SKU's plans at a frequency, or with none at any, the disabled ones too.
func AllPlans(c *change.Change, skuID, marketID, frequency string) []*resources.Plan {
	return slices.DeleteFunc(unit.All[*resources.Plan](c, "sku_id", skuID), func(p *resources.Plan) bool {
		return p.MarketID != marketID || frequency != "" && !schedule.Same(p.Frequency, frequency)
	})
}

// HasPlans reports whether AllPlans has any. A disabled one counts, so that disabling it does not put the SKU on offer without a plan.
func HasPlans(c *change.Change, skuID, marketID, frequency string) bool {
	return len(AllPlans(c, skuID, marketID, frequency)) > 0
}

// PlansFor returns those of AllPlans that are on offer, the best first.
func PlansFor(c *change.Change, skuID, marketID, frequency string) []*resources.Plan {
	return BestFirst(c, slices.DeleteFunc(AllPlans(c, skuID, marketID, frequency), func(p *resources.Plan) bool { return !p.Enabled() }))
}

// BestFirst returns those of a SKU's plans that a buyer can start on. Where one follows another, that is the earlier.
func BestFirst(c *change.Change, all []*resources.Plan) []*resources.Plan {
	var plain, addOns []*resources.Plan
	for _, plan := range all {
		switch {
		case slices.ContainsFunc(all, func(earlier *resources.Plan) bool { return earlier.NextID == plan.ID }):
		case len(all) > 1 && IsAddOn(c, plan.ID):
			addOns = append(addOns, plan)
		default:
			plain = append(plain, plan)
		}
	}
	return append(plain, addOns...)
}

// TermsOf returns a plan as it is today, with those that follow it.
func TermsOf(c *change.Change, plan *resources.Plan) (*resources.PlanTerms, error) {
	var first *resources.PlanTerms
	place := &first
	for n := 0; plan != nil && n < 2*maxChain; n++ {
		terms, err := ownTerms(c, plan)
		if err != nil {
			return nil, err
		}
		*place = terms
		place = &terms.Next
		plan = unit.Get[*resources.Plan](c, plan.NextID)
	}
	return first, nil
}

func ownTerms(c *change.Change, plan *resources.Plan) (*resources.PlanTerms, error) {
	sku := unit.Get[*resources.SKU](c, plan.SKUID)
	if sku == nil {
		return nil, unpriced(plan, "the SKU has no price in this market")
	}
	today, err := priced(c, plan)
	switch {
	case err != nil:
		return nil, err
	case today.Scale().Tiered():
		return today.Terms(sku, 0), nil
	}
	return today.Terms(sku, *today.Unit), nil
}

// RegularTerms is TermsOf for someone who is not a new subscriber, and so passes over an introductory offer.
func RegularTerms(c *change.Change, plan *resources.Plan) (*resources.PlanTerms, error) {
	terms, err := TermsOf(c, plan)
	if err != nil {
		return nil, err
	}
	for terms.Next != nil && schedule.Same(terms.Next.Frequency, plan.Frequency) && terms.Next.SKUID == plan.SKUID {
		terms = terms.Next
	}
	return terms, nil
}
