package items

import (
	"maps"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// EnterPlan follows an item's move to another plan, or to none. It bills the usage of the item
// as it was, takes the plan's frequency, and removes the add-ons that the plan does not offer. It returns those changes.
func EnterPlan(c *change.Change, s *resources.Subscription, item, was *resources.SubscriptionItem) resources.Changes {
	if was.Plan().Metered {
		was.SKUID = "" // So that Take gives it back the SKU of its terms, which the edit may have replaced.
		was.Take(was.Terms)
		BillUsage(c, s, was)
	}
	if item.Plan().Metered {
		item.UsageAskedUntil = c.Now // What was used before is not this plan's.
	}
	startPlan(item, was.Plan())
	if item.Terms != nil && !schedule.Same(item.Terms.Frequency, s.Frequency) {
		s.Frequency = item.Terms.Frequency
		c.Fail(s.CountFromNextRun(catalogue.ModelOf(c, s)))
	}
	changes := resources.Changes{}
	planDeleted := item.Terms != nil && unit.Get[*resources.Plan](c, item.PlanID) == nil
	for _, addOn := range Of(c, s) {
		if addOn.ParentID == item.ID && !planDeleted && !catalogue.OffersAddOn(c, &item.Goods, addOn.PlanID) {
			maps.Copy(changes, Remove(c, s, addOn))
		}
	}
	return changes
}

// startPlan counts an item's installments afresh, unless it has the same goods at another frequency.
func startPlan(item *resources.SubscriptionItem, earlier resources.PlanTerms) {
	plan := item.Plan()
	ranOut := item.RunsRemaining != nil && *item.RunsRemaining == 0
	if !ranOut && item.Terms != nil && plan.SKUID == earlier.SKUID && !schedule.Same(plan.Frequency, earlier.Frequency) {
		item.CarryPlan(earlier)
		return
	}
	item.Stint++
	item.PaidBeyond = 0
	item.ShopRuns = item.ShopRuns && plan.Length == 0 && earlier.Length == 0
	item.StartPlan(earlier)
}

// movePlan puts an item on terms that have been checked before.
func movePlan(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, terms *resources.PlanTerms) resources.Changes {
	const field = "subscription_plan_id"
	was := *item
	item.Take(terms)
	item.FirstOrder = item.FirstOrder && s.Installment() == 1
	item.OfferTaken = item.OfferTaken || catalogue.HadOffer(c, s.CustomerID, &item.Goods, item.ID)
	changes := EnterPlan(c, s, item, &was)
	maps.Copy(changes, fieldChange(item, field, resources.SubscriptionItems.Field(field).Get(&was), item.PlanID))
	return changes
}

// FollowFrequency moves each item that has a plan to its SKU's plan at the subscription's new frequency.
// The merchant's own price stays, and so do the installments that are paid.
func FollowFrequency(c *change.Change, s *resources.Subscription) error {
	all := Of(c, s)
	chosen := map[*resources.SubscriptionItem]*resources.PlanTerms{}
	for _, item := range all {
		if item.Terms == nil || schedule.Same(item.Terms.Frequency, s.Frequency) {
			continue
		}
		terms, err := termsAtFrequency(c, s, item)
		if err != nil {
			return err
		}
		chosen[item] = terms
	}
	// Add-ons move first, so that each parent's new plan is asked about their new ones.
	for _, item := range slices.Backward(all) {
		if chosen[item] != nil {
			movePlan(c, s, item, chosen[item])
		}
	}
	return s.Retotal(Of(c, s))
}

func termsAtFrequency(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem) (*resources.PlanTerms, error) {
	if item.Terms.Metered && s.UnpaidOrderID != "" {
		return nil, UsageUnpaid("frequency")
	}
	plans := catalogue.PlansFor(c, item.SKUID, s.MarketID, s.Frequency)
	if len(plans) == 0 {
		return nil, problem.Invalid("frequency", "%s is on a plan, and has none at this frequency", item.SKUCode)
	}
	terms, err := catalogue.RegularTerms(c, plans[0])
	if err != nil {
		return nil, err
	}
	if refusal := catalogue.CheckPlanOffered(c, "frequency", *terms); refusal != nil {
		return nil, refusal
	}
	if terms.Next != nil {
		return nil, problem.Invalid("frequency", "%s has only an introductory offer at this frequency", item.SKUCode)
	}
	return terms, nil
}
