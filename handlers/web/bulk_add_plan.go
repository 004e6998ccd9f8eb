package web

import (
	"encoding/json"
	"slices"

	"rondo/resources"
	"rondo/store"
)

// askForPlan makes a bulk form one for the customers of some subscriptions, and offers the plans of the first one's market.
func (v *visit) askForPlan(f *form, chosen []*resources.Subscription) {
	customers, _ := json.Marshal(pluck(chosen, func(s *resources.Subscription) string { return s.CustomerID })) // Strings cannot fail.
	plans := v.otherPlans(&resources.Plan{MarketID: chosen[0].MarketID})
	f.set("ids", string(customers)).choose("subscription_plan_id", plans).labelled("Plan", "").last().require()
	f.asks("quantity", "Quantity", "Leave it empty for one.").asks("starts_after", "First order after", "Leave it empty to order at once.")
	var addOns []option
	for _, plan := range all[*resources.Plan](v, store.And{store.Eq("market_id", chosen[0].MarketID), store.Null{Field: "add_on_plans_id", Not: true}}) {
		for _, o := range plans {
			if slices.Contains(plan.AddOnIDs, o.Value) && !slices.Contains(addOns, o) {
				addOns = append(addOns, o)
			}
		}
	}
	if addOns != nil {
		f.choose("add_on_plans_id", addOns).labelled("Add-ons", "One of each. The plan must offer them.")
	}
}
