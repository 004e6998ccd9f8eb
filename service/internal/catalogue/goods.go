package catalogue

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// CompleteGoods completes a line or an item from a market's catalogue and plans, when it is new or names
// another SKU, plan or frequency. An amount that the edit gives stands. It reports whether it chose the plan afresh.
func CompleteGoods(c *change.Change, record schema.Record, goods *resources.Goods, edit change.Edit, marketID, frequency string) (chose bool, err error) {
	isLine := record.Kind() == resources.LineItems
	newSKU, newPlan := c.Changed(record, "sku_code", "item_id"), c.Changed(record, "subscription_plan_id")
	if newPlan && goods.PlanID == "" && !newSKU && c.Who.IsShopper() && !isLine {
		return false, problem.Invalid("subscription_plan", "cannot be cleared; choose another")
	}
	swapped := edit.Creates() || newSKU || newPlan && goods.PlanID != ""
	if swapped {
		if err := nameGoods(c, goods, edit); err != nil {
			return false, err
		}
	}
	chose = swapped || newPlan || isLine && c.Changed(record, "frequency")
	if chose {
		terms, err := chooseTerms(c, goods, edit, marketID, frequency)
		if err != nil {
			return false, err
		}
		goods.FirstOrder = goods.FirstOrder || edit.Creates() || isLine
		// The merchant's own price for a line was for its plan.
		leavesPlan := isLine && c.Who.IsShopper() && goods.Terms != nil && (terms == nil || terms.PlanID != goods.Terms.PlanID)
		swapped = swapped || leavesPlan || !goods.FixedPrice && (terms != nil || goods.Terms != nil)
		goods.Take(terms)
	}
	if !swapped && !edit.Mentions("unit_amount_cents") {
		return chose, nil
	}
	goods.Scaled = goods.Scaled && !chose
	return chose, priceGoods(c, goods, edit, marketID)
}

// CompleteOneOff is CompleteGoods for an item that is bought once, and so takes no plan.
func CompleteOneOff(c *change.Change, goods *resources.Goods, edit change.Edit, marketID string) error {
	if edit.Creates() {
		if err := nameGoods(c, goods, edit); err != nil {
			return err
		}
		if sku := unit.Get[*resources.SKU](c, goods.SKUID); sku != nil && sku.SubscriptionOnly {
			return problem.Invalid("one_off", "%s is sold only by subscription", sku.Code)
		}
	} else if !edit.Mentions("unit_amount_cents") {
		return nil
	}
	return priceGoods(c, goods, edit, marketID)
}

// priceGoods takes the merchant's own amount, else leaves the price to the plan, else takes the market's.
func priceGoods(c *change.Change, goods *resources.Goods, edit change.Edit, marketID string) error {
	goods.FixedPrice, goods.Scaled = edit.Gives("unit_amount_cents"), goods.Scaled && goods.FixedPrice
	if goods.FixedPrice || goods.Terms != nil {
		return nil
	}
	switch price := PriceOf(c, goods.SKUID, marketID); {
	case price != nil:
		goods.Unit = price.Amount
		return nil
	case c.Who.IsShopper():
		return problem.Invalid("sku_code", "%q is not on sale in this market", goods.SKUCode)
	}
	return problem.Invalid("sku_code", "%q has no price in this market; add one, or give unit_amount_cents", goods.SKUCode)
}

// nameGoods finds the SKU that an edit names by code, by relationship or by its plan.
func nameGoods(c *change.Change, goods *resources.Goods, edit change.Edit) error {
	byID := edit.Gives("item_id")
	if plan := unit.Get[*resources.Plan](c, goods.PlanID); plan != nil && edit.Gives("subscription_plan_id") {
		if byID && goods.SKUID != plan.SKUID {
			return problem.Invalid("subscription_plan", "is for another SKU, %q", plan.SKUCode)
		}
		goods.SKUID, byID = plan.SKUID, true
	}
	sku, err := namedSKU(c, goods.SKUID, goods.SKUCode, byID, edit.Gives("sku_code"))
	if err != nil {
		return err
	}
	goods.Describe(sku, edit.Gives("name"))
	return checkSKUOffered(c, sku, edit)
}

// chooseTerms returns the plan that an edit names, else the one for the SKU and frequency, else nil.
func chooseTerms(c *change.Change, goods *resources.Goods, edit change.Edit, marketID, frequency string) (*resources.PlanTerms, error) {
	if edit.Gives("subscription_plan_id") {
		plan := unit.Get[*resources.Plan](c, goods.PlanID)
		if plan == nil || plan.MarketID != marketID {
			return nil, problem.Invalid("subscription_plan", "is not a plan of this market")
		}
		if !plan.Enabled() {
			return nil, planDisabled("subscription_plan", plan.SKUCode)
		}
		return TermsOf(c, plan)
	}
	plans, sku := PlansFor(c, goods.SKUID, marketID, frequency), unit.Get[*resources.SKU](c, goods.SKUID)
	subscriptionOnly := sku != nil && sku.SubscriptionOnly
	clearedByShop := !edit.Creates() && edit.Mentions("subscription_plan_id") && edit.Kind == resources.SubscriptionItems && !c.Who.IsShopper()
	switch {
	case subscriptionOnly && frequency == "" && len(plans) != 1:
		return nil, problem.Invalid("frequency", "%s is sold only by subscription, so it needs a frequency or a subscription_plan", sku.Code)
	case len(plans) == 0 && frequency != "" && !clearedByShop && HasPlans(c, goods.SKUID, marketID, frequency):
		return nil, planDisabled("frequency", goods.SKUCode)
	case subscriptionOnly && len(plans) == 0 && HasPlans(c, sku.ID, marketID, ""):
		return nil, problem.Invalid("frequency", "%s is sold only on its plans, and has none at this frequency", sku.Code)
	case len(plans) == 0, frequency == "" && !subscriptionOnly, clearedByShop:
		return nil, nil
	}
	return TermsOf(c, plans[0])
}
