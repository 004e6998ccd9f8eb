package catalogue

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// priced returns a plan with the amounts that a buyer pays, as a copy if they are not all its own. Without a price of its own it has the
// SKU's own in its market, else the converted amounts of the plan that it follows, else the SKU's converted price.
func priced(c *change.Change, plan *resources.Plan) (*resources.Plan, error) {
	if plan.Unit != nil || plan.Scale().Tiered() {
		return plan, nil
	}
	price, list := PriceOf(c, plan.SKUID, plan.MarketID), PriceListOf(c, plan.MarketID)
	if price == nil || price.Converted {
		if mirrors := mirrorsOf(c, plan, list.BaseID); len(mirrors) > 0 {
			return follow(c, plan, mirrors, list)
		}
	}
	if price == nil {
		return nil, unpriced(plan, "the SKU has no price in this market")
	}
	own := *plan
	own.Unit = new(price.Amount)
	return &own, nil
}

func unpriced(plan *resources.Plan, why string) error {
	return problem.Invalid("subscription_plan", "the plan of %q has no unit_amount_cents, and %s", plan.SKUCode, why)
}

// mirrorsOf returns the plans that are the same offer in the markets with some price list, the oldest first.
func mirrorsOf(c *change.Change, plan *resources.Plan, listID string) []*resources.Plan {
	if listID == "" {
		return nil
	}
	return slices.DeleteFunc(unit.All[*resources.Plan](c, "sku_id", plan.SKUID), func(other *resources.Plan) bool {
		return !plan.Mirrors(other) || PriceListOf(c, other.MarketID).ID != listID
	})
}

// follow converts the mirror with a plan's name, or any if they all have one name. Of several it takes the oldest that is enabled,
// so a disabled plan hands its followers to its replacement, and to no other offer.
func follow(c *change.Change, plan *resources.Plan, mirrors []*resources.Plan, list *resources.PriceList) (*resources.Plan, error) {
	named := func(name string) []*resources.Plan {
		return slices.DeleteFunc(slices.Clone(mirrors), func(other *resources.Plan) bool { return other.Name != name })
	}
	fitting := named(plan.Name)
	if len(named(mirrors[0].Name)) == len(mirrors) {
		fitting = mirrors
	}
	if len(fitting) == 0 {
		return nil, unpriced(plan, "it could follow several plans of the base price list, of which none has its name")
	}
	base, err := priced(c, fitting[max(slices.IndexFunc(fitting, (*resources.Plan).Enabled), 0)])
	if err != nil {
		return nil, unpriced(plan, "the plan that it follows has no price")
	}
	converted := plan.Following(base, list)
	if converted == nil {
		return nil, unpriced(plan, "its converted price is too large")
	}
	return converted, nil
}
