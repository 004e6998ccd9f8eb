package transfer

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
)

// prepareAddPlan refuses a plan or add-ons that would fail for every customer, and fixes the start, so that it is the same for all.
func prepareAddPlan(c *change.Change, op *resources.BulkOperation) error {
	plan := unit.Get[*resources.Plan](c, op.PlanID)
	if plan == nil {
		return change.NotFound(resources.Plans, op.PlanID).At("subscription_plan")
	}
	if refusal := checkAddable(c, "subscription_plan", plan); refusal != nil {
		return refusal
	}
	for _, addOn := range unit.All[*resources.Plan](c, "id", op.AddOnIDs...) {
		if !slices.Contains(plan.AddOnIDs, addOn.ID) {
			return notAnAddOn(addOn.SKUCode, plan)
		}
		if refusal := checkAddable(c, "add_on_plans", addOn); refusal != nil {
			return refusal
		}
	}
	if op.StartsAfter == "" {
		return nil
	}
	if !op.StartsAt.IsZero() {
		return problem.Invalid("starts_after", "cannot go together with starts_at; give one of the two")
	}
	span, err := schedule.ParseSpan(op.StartsAfter)
	if err != nil {
		return problem.Invalid("starts_after", "%v", err)
	}
	days, err := cmp.Or(catalogue.MarketModel(c, plan.MarketID), &resources.SubscriptionModel{}).In("")
	op.StartsAt = days.Later(c.Now, span)
	return err
}

// checkAddable refuses a plan that is disabled, or whose SKU is.
func checkAddable(c *change.Change, field string, plan *resources.Plan) *problem.Problem {
	return cmp.Or(catalogue.CheckPlanOffered(c, field, resources.PlanTerms{PlanID: plan.ID}), catalogue.CheckOnSale(c, field, plan.SKUID))
}

// addPlan puts an add-on beside the item that offers it. Any other plan gets a subscription of its
// own, paid and sent as the customer's newest live one in its market is, else from their wallet and addresses.
func addPlan(c *change.Change, op *resources.BulkOperation, customerID string) error {
	plan := unit.Get[*resources.Plan](c, op.PlanID)
	if plan == nil {
		return change.NotFound(resources.Plans, op.PlanID)
	}
	beside := ""
	for _, s := range unit.All[*resources.Subscription](c, "customer_id", customerID) {
		if s.Status == resources.Cancelled || s.MarketID != plan.MarketID {
			continue
		}
		for _, item := range items.Of(c, s) {
			if item.SKUID == plan.SKUID {
				return nil
			}
			if catalogue.OffersAddOn(c, &item.Goods, plan.ID) {
				beside = s.ID
			}
		}
	}
	if beside != "" {
		return addItems(c, op, beside)
	}
	made, err := subscribeLike(c, newestIn(c, customerID, plan.MarketID), customerID, plan, cmp.Or(op.StartsAt, c.Now))
	if err != nil {
		return err
	}
	if err := addItems(c, op, made.ID); err != nil {
		return err
	}
	return renewals.ActivateNow(c, made)
}

// addItems adds the operation's quantity of its plan, and one of each add-on.
func addItems(c *change.Change, op *resources.BulkOperation, subscriptionID string) error {
	add := func(planID string, quantity int64) error {
		return saveItem(c, "", change.Fields{"order_subscription_id": subscriptionID, "subscription_plan_id": planID, "quantity": quantity})
	}
	if err := add(op.PlanID, *cmp.Or(op.Quantity, new(int64(1)))); err != nil {
		return err
	}
	for _, id := range slices.Compact(slices.Sorted(slices.Values(op.AddOnIDs))) {
		if err := add(id, 1); err != nil {
			return err
		}
	}
	return nil
}
