package service

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// settleGoods completes a line or an item from a market's catalogue and plans, when it is new or names
// another SKU, plan or frequency. An amount that the edit gives stands. It reports whether it chose afresh.
func (c *change) settleGoods(record schema.Record, goods *resources.Goods, edit Edit, marketID, frequency string) (chose bool, err error) {
	if goods.PlanID == "" && c.Changed(record, "subscription_plan_id") && !c.Changed(record, "sku_code", "item_id") && c.who.IsShopper() && record.Kind() != resources.LineItems {
		return false, problem.Invalid("subscription_plan", "cannot be cleared; choose another")
	}
	swapped := edit.Creates() || c.Changed(record, "sku_code", "item_id") || goods.PlanID != "" && c.Changed(record, "subscription_plan_id")
	if swapped {
		if err := c.nameGoods(goods, edit); err != nil {
			return false, err
		}
	}
	chose = swapped || c.Changed(record, "subscription_plan_id") || record.Kind() == resources.LineItems && c.Changed(record, "frequency")
	if chose {
		terms, err := c.chooseTerms(goods, edit, marketID, frequency)
		if err != nil {
			return false, err
		}
		goods.FirstOrder = goods.FirstOrder || edit.Creates() || record.Kind() == resources.LineItems
		swapped = swapped || !goods.FixedPrice && (terms != nil || goods.Terms != nil)
		goods.Take(terms)
	}
	if !swapped && !edit.mentions("unit_amount_cents") {
		return chose, nil
	}
	if goods.FixedPrice = edit.gives("unit_amount_cents"); goods.FixedPrice || goods.Terms != nil {
		return chose, nil
	}
	if price := c.priceOf(goods.SKUID, marketID); price != nil {
		goods.Unit = price.Amount
		return chose, nil
	}
	return false, c.notOnSale(goods.SKUCode)
}

func (c *change) notOnSale(code string) error {
	if c.who.IsShopper() {
		return problem.Invalid("sku_code", "%q is not on sale in this market", code)
	}
	return problem.Invalid("sku_code", "%q has no price in this market; add one, or give unit_amount_cents", code)
}

// nameGoods finds the SKU that an edit names by code, by relationship or by its plan.
func (c *change) nameGoods(goods *resources.Goods, edit Edit) error {
	byID := edit.gives("item_id")
	if plan := unit.Get[*resources.Plan](c, goods.PlanID); plan != nil && edit.gives("subscription_plan_id") {
		if byID && goods.SKUID != plan.SKUID {
			return problem.Invalid("subscription_plan", "is for another SKU, %q", plan.SKUCode)
		}
		goods.SKUID, byID = plan.SKUID, true
	}
	sku, err := c.namedSKU(goods.SKUID, goods.SKUCode, byID, edit.gives("sku_code"))
	if err == nil {
		goods.Describe(sku, edit.gives("name"))
	}
	return err
}

// chooseTerms returns the plan that an edit names, else the one for the SKU and frequency, else nil.
func (c *change) chooseTerms(goods *resources.Goods, edit Edit, marketID, frequency string) (*resources.PlanTerms, error) {
	plans := c.plansFor(goods.SKUID, marketID, frequency)
	switch sku := unit.Get[*resources.SKU](c, goods.SKUID); {
	case edit.gives("subscription_plan_id"):
		plan := unit.Get[*resources.Plan](c, goods.PlanID)
		if plan == nil || plan.MarketID != marketID {
			return nil, problem.Invalid("subscription_plan", "is not a plan of this market")
		}
		return c.termsOfPlan(plan)
	case frequency == "" && sku != nil && sku.SubscriptionOnly && len(plans) != 1:
		return nil, problem.Invalid("frequency", "%s is sold only by subscription, so it needs a frequency or a subscription_plan", sku.Code)
	case len(plans) == 0 && sku != nil && sku.SubscriptionOnly && len(c.plansFor(sku.ID, marketID, "")) > 0:
		return nil, problem.Invalid("frequency", "%s is sold only on its plans, and has none at this frequency", sku.Code)
	case len(plans) == 0 || frequency == "" && (sku == nil || !sku.SubscriptionOnly):
		return nil, nil
	case !edit.Creates() && edit.mentions("subscription_plan_id") && edit.Kind == resources.SubscriptionItems && !c.who.IsShopper():
		return nil, nil
	}
	return c.termsOfPlan(plans[0])
}
