package items

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// CheckPlansDeletable refuses to delete a plan whose usage_url a subscription still needs. A subscriber has a copy of the rest of a plan, but not of that.
func CheckPlansDeletable(c *change.Change, plans ...*resources.Plan) error {
	for _, plan := range plans {
		if plan.UsageURL == "" {
			continue
		}
		if s := askerOf(c, plan.ID); s != nil {
			return problem.New(problem.Locked, "subscription %s needs the usage_url of the plan of %s; to take the plan off sale, disable it with _disable", s.Number, plan.SKUCode)
		}
	}
	return nil
}

// askerOf returns a subscription that waits for a plan's answer, is on the plan, or will come to it. It is nil if there is none.
func askerOf(c *change.Change, planID string) *resources.Subscription {
	for _, s := range unit.Where[*resources.Subscription](c, store.Null{Field: "usage_ask_at", Not: true}) {
		if slices.ContainsFunc(s.UsageQuestions, func(q resources.UsageQuestion) bool { return q.PlanID == planID }) {
			return s
		}
	}
	kind := resources.SubscriptionItems
	live := store.Across(kind.Relationship("order_subscription"), resources.Subscriptions, store.In{Field: "status", Values: []any{string(resources.Cancelled)}, Not: true})
	onIt := store.Query{Kind: kind, Where: store.And{store.Eq("subscription_plan_id", planID), live}, Limit: 1}
	runningOut := store.Query{Kind: kind, Where: store.And{store.Null{Field: "runs_remaining", Not: true}, store.Null{Field: "subscription_plan_id", Not: true}, live}}
	for _, query := range []store.Query{onIt, runningOut} {
		for _, record := range c.Query(query) {
			if item, ok := record.(*resources.SubscriptionItem); ok && leadsTo(item.Terms, planID) {
				return unit.Get[*resources.Subscription](c, item.SubscriptionID)
			}
		}
	}
	return nil
}

func leadsTo(terms *resources.PlanTerms, planID string) bool {
	return terms != nil && (terms.PlanID == planID || leadsTo(terms.Next, planID))
}
