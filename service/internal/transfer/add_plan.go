package transfer

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/subscriptions"
	"rondo/service/unit"
)

// AddPlan gives one customer a subscription to the plan of the first of some new items. It starts now, or when the cycle of their newest one ends.
func AddPlan(c *change.Change, customerID string, lines []change.Edit, atCycleEnd bool) (*resources.Subscription, error) {
	if c.Reach(resources.Customers, customerID) == nil {
		return nil, change.NotFound(resources.Customers, customerID).At("customer")
	}
	planID, _ := lines[0].Values[resources.SubscriptionItems.Field("subscription_plan_id")].(string)
	plan, _ := c.Reach(resources.Plans, planID).(*resources.Plan)
	if plan == nil {
		return nil, change.NotFound(resources.Plans, planID).At("subscription_plan")
	}
	like, start := newestIn(c, customerID, plan.MarketID), c.Now
	if like.ID == "" && like.WalletEntryID == "" {
		like.PaymentMethodID = "" // They have never used it, and so choose one at the checkout.
	}
	if atCycleEnd {
		start = cycleEnd(c, customerID, plan.MarketID)
	}
	if start.IsZero() {
		return nil, problem.New(problem.Validation, "the customer has no subscription in the plan's market that is in a cycle, so there is no cycle to wait for")
	}
	made, err := subscribeLike(c, like, customerID, plan, start)
	if err != nil {
		return nil, err
	}
	for i, line := range lines {
		item, err := change.Save(c, with(line, change.Fields{"order_subscription_id": made.ID}), subscriptions.SaveItem)
		if err != nil {
			return nil, err
		}
		if i > 0 && item.ParentID == "" {
			return nil, notAnAddOn(item.SKUCode, plan)
		}
	}
	err = subscriptions.StartByHand(c, made)
	if made.Status == resources.Pending {
		return made, nil // Its checkout asks for an address too.
	}
	return made, err
}

func notAnAddOn(skuCode string, plan *resources.Plan) error {
	return problem.Invalid("add_on_plans", "the plan of %s is not an add-on to that of %s", skuCode, plan.SKUCode)
}

// cycleEnd returns when the cycle ends of the newest of a customer's subscriptions in a market that is in one, or the zero time.
func cycleEnd(c *change.Change, customerID, marketID string) time.Time {
	for _, s := range slices.Backward(unit.All[*resources.Subscription](c, "customer_id", customerID)) {
		if s.MarketID != marketID {
			continue
		}
		if cycle := ledger.CurrentCycle(c, s); cycle != nil && cycle.To.After(c.Now) {
			return cycle.To
		}
	}
	return time.Time{}
}
