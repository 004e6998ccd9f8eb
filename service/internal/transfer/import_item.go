package transfer

import (
	"encoding/json"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/intake"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

func readItem(c *change.Change, row intake.Form, s *resources.Subscription) *resources.SubscriptionItem {
	item := &resources.SubscriptionItem{Goods: resources.Goods{CurrencyCode: s.CurrencyCode}}
	readCells(row, item, column{"sku_code", "sku_code"})
	item.Describe(unit.First[*resources.SKU](c, "code", item.SKUCode), false)
	if row.Text("plan") != "" {
		item.Take(exportedPlan(c, row, s))
		item.FirstOrder = item.Terms != nil && s.Carried == 0
	} else {
		item.Take(regularPlan(c, row, item, s))
		item.StartPlan(resources.PlanTerms{})
	}
	readCells(row, item, itemColumns...)
	item.OfferTaken = row.Flag("rondo_offer_taken", false)
	if row.Text("unit_amount") != "" {
		item.Scaled = row.Text("fixed_price") == scaledPrice
		item.FixedPrice = item.Scaled || row.Flag("fixed_price", true)
		return item
	}
	if item.Terms != nil {
		return item
	}
	if price := catalogue.PriceOf(c, item.SKUID, s.MarketID); price != nil {
		item.Unit = price.Amount
	} else {
		row.Refuse("sku_code", "has no price in this market; add one, or give unit_amount")
	}
	return item
}

// exportedPlan returns the terms that an export wrote, tied to this shop's SKUs and plans where it has them.
func exportedPlan(c *change.Change, row intake.Form, s *resources.Subscription) (terms *resources.PlanTerms) {
	if json.Unmarshal([]byte(row.Text("plan")), &terms) != nil {
		row.Refuse("plan", "is not a plan as an export writes it; leave it empty to take the SKU's plan")
		return nil
	}
	for t := terms; t != nil; t = t.Next {
		if !t.Sound() {
			row.Refuse("plan", "has a price or a frequency that cannot be; leave it empty to take the SKU's plan")
			return nil
		}
		t.SKUID, t.PlanID = "", ""
		if sku := unit.First[*resources.SKU](c, "code", t.SKUCode); sku != nil {
			t.SKUID = sku.ID
		}
		if plans := catalogue.PlansFor(c, t.SKUID, s.MarketID, t.Frequency); len(plans) == 1 && plans[0].NextID == "" {
			t.PlanID = plans[0].ID
		}
	}
	return terms
}

// scaledPrice is the fixed_price of an item whose price stands only for its plan's unit price.
const scaledPrice = "scaled"

// regularPlan gives a row from elsewhere its SKU's plan, past any introductory offer. An exported row, which has fixed_price, had no plan.
func regularPlan(c *change.Change, row intake.Form, item *resources.SubscriptionItem, s *resources.Subscription) *resources.PlanTerms {
	plans := catalogue.PlansFor(c, item.SKUID, s.MarketID, s.Frequency)
	if len(plans) == 0 || row.Text("fixed_price") != "" {
		return nil
	}
	terms, err := catalogue.RegularTerms(c, plans[0])
	if err != nil {
		row.Refuse("sku_code", "cannot take its plan: %s", problem.Of(err)[0].Detail)
	}
	return terms
}
