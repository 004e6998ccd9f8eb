package catalogue

import (
	"slices"

	"rondo/resources"
	"rondo/resources/pricing"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// IsAddOn reports whether any plan has this one among its add-ons.
func IsAddOn(c *change.Change, planID string) bool {
	lists := store.Match{Field: "add_on_plans_id", Parts: []string{"", planID, ""}}
	return planID != "" && len(c.Query(store.Query{Kind: resources.Plans, Where: lists, Limit: 1})) > 0
}

// OffersAddOn reports whether some goods are on a plan that has another among its add-ons.
func OffersAddOn(c *change.Change, parent *resources.Goods, addOnID string) bool {
	plan := unit.Get[*resources.Plan](c, parent.PlanID)
	return plan != nil && slices.Contains(plan.AddOnIDs, addOnID)
}

// NeedsParent is the refusal of an add-on that stands alone.
func NeedsParent(field string, addOn *resources.Goods) *problem.Problem {
	return problem.Invalid(field, "%s is an add-on, and needs a plan beside it that offers it", addOn.SKUCode)
}

// ExceedsFree reports whether some goods have more of a free add-on, however many lines it is in, than units that offer it.
func ExceedsFree(c *change.Change, addOn *resources.Goods, all []*resources.Goods) bool {
	var spare int64
	for _, g := range all {
		if g.PlanID == addOn.PlanID {
			spare -= g.Quantity
		} else if OffersAddOn(c, g, addOn.PlanID) {
			spare += paidUnits(g)
		}
	}
	return addOn.Free() && spare < 0
}

// paidUnits counts goods whose quantity does not set their price as one.
func paidUnits(g *resources.Goods) int64 {
	if plan := g.Plan(); plan.Metered || plan.Scale.Model == pricing.Flat && (!g.FixedPrice || g.Scaled) {
		return 1
	}
	return g.Quantity
}

// TooManyFree is the refusal of more free add-ons than there are units that they go with.
func TooManyFree(field string, addOn *resources.Goods) *problem.Problem {
	return problem.Invalid(field, "%s is a free add-on, so there can be only one for each unit that it goes with", addOn.SKUCode)
}
