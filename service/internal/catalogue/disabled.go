package catalogue

import (
	"fmt"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// CheckPlanOffered refuses terms that are about to be taken, if their plan is disabled or fails CheckPlanThere.
func CheckPlanOffered(c *change.Change, field string, terms resources.PlanTerms) *problem.Problem {
	if plan := unit.Get[*resources.Plan](c, terms.PlanID); plan != nil && !plan.Enabled() {
		return planDisabled(field, plan.SKUCode)
	}
	return CheckPlanThere(c, field, terms)
}

// CheckPlanThere refuses terms that need the usage_url of a plan which has been deleted.
func CheckPlanThere(c *change.Change, field string, terms resources.PlanTerms) *problem.Problem {
	for t := &terms; t != nil; t = t.Next {
		if t.Asks && unit.Get[*resources.Plan](c, t.PlanID) == nil {
			return problem.Invalid(field, "the plan of %s has been deleted", t.SKUCode)
		}
	}
	return nil
}

func planDisabled(field, skuCode string) *problem.Problem {
	return problem.Invalid(field, "the plan of %s is disabled", skuCode)
}

// CheckOnSale refuses a SKU that is about to be bought, if it is disabled.
func CheckOnSale(c *change.Change, field, skuID string) *problem.Problem {
	if sku := unit.Get[*resources.SKU](c, skuID); sku != nil && !sku.Enabled() {
		return problem.Invalid(field, "%v", skuDisabled(sku.Code))
	}
	return nil
}

// checkSKUOffered refuses a line or an item that newly names a disabled SKU.
func checkSKUOffered(c *change.Change, sku *resources.SKU, edit change.Edit) error {
	if sku == nil || sku.Enabled() {
		return nil
	}
	for _, record := range c.Find(edit.Kind, "id", edit.ID) {
		if c.Before(record, "item_id") == sku.ID {
			return nil
		}
	}
	return problem.Invalid("sku_code", "%v", skuDisabled(sku.Code))
}

// checkEnabled has a disabled SKU be out of stock, except in an order that has been billed and only waits for its money.
func checkEnabled(c *change.Change, line *resources.LineItem) error {
	if sku := unit.Get[*resources.SKU](c, line.SKUID); sku == nil || sku.Enabled() || line.StockItemID != "" {
		return nil
	}
	if o := unit.Get[*resources.Order](c, line.OrderID); o != nil && (o.OpenRuns != nil || o.Extra) {
		return nil
	}
	return skuDisabled(line.SKUCode)
}

func skuDisabled(code string) error {
	return fmt.Errorf("%s is disabled, and so counts as %w", code, ErrOutOfStock)
}

// Available reports whether a SKU is enabled and in stock.
func Available(c *change.Change, sku *resources.SKU) bool {
	return sku.InventoryIn(unit.First[*resources.StockItem](c, "sku_id", sku.ID)).Available
}
