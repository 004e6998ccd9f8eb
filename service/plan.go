package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/internal/transfer"
)

// UnitPrices returns what a new subscriber pays for one unit of each plan, by its id. It leaves out those with tiers, or with no price.
func (s *Service) UnitPrices(ctx context.Context, plans []*resources.Plan) (map[string]int64, error) {
	all, err := s.PlanTerms(ctx, plans)
	units := map[string]int64{}
	for id, terms := range all {
		if !terms.Scale.Tiered() {
			units[id] = terms.Unit
		}
	}
	return units, err
}

// PlanTerms returns what a new subscriber gets on each plan, by its id. It leaves out those with no price.
func (s *Service) PlanTerms(ctx context.Context, plans []*resources.Plan) (map[string]*resources.PlanTerms, error) {
	c, all := s.shop.Look(ctx), map[string]*resources.PlanTerms{}
	var skuIDs []string
	for _, plan := range plans {
		skuIDs = append(skuIDs, plan.SKUID)
	}
	c.Fetch(resources.SKUs, "id", skuIDs...)
	c.Fetch(resources.Prices, "sku_id", skuIDs...)
	c.Fetch(resources.Plans, "sku_id", skuIDs...)
	for _, plan := range plans {
		if terms, unpriced := catalogue.TermsOf(c, plan); unpriced == nil {
			all[plan.ID] = terms
		}
	}
	return all, c.Result(nil)
}

// NewPlan asks for a customer's subscription to a plan.
type NewPlan struct {
	CustomerID string
	// Items create the plan's item, and then those of its add-ons.
	Items []Edit
	// AtCycleEnd has it start when the cycle of the customer's newest subscription ends, and not now.
	AtCycleEnd bool
	Key        *Key
}

// AddPlan makes a subscription that is paid and sent as its customer's others are, in one commit. Without a way to pay it is pending.
func (s *Service) AddPlan(ctx context.Context, who access.Caller, asked NewPlan) (schema.Record, error) {
	if err := who.MustWork("put a customer on a plan"); err != nil {
		return nil, err
	}
	var items []change.Edit
	for _, item := range asked.Items {
		if err := permit(who, item); err != nil {
			return nil, err
		}
		items = append(items, item.inner())
	}
	return s.commitOnce(hooks.Begin(ctx), who, asked.Key, func(c *change.Change) (schema.Record, error) {
		return transfer.AddPlan(c, asked.CustomerID, items, asked.AtCycleEnd)
	})
}
