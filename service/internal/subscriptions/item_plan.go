package subscriptions

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
)

const planField = "subscription_plan"

// choosePlan fits an item into its subscription on the plan that it has just been given, or without one, or says why it cannot be there.
func choosePlan(c *change.Change, s *resources.Subscription, item, was *resources.SubscriptionItem, edit change.Edit) error {
	// Introductory offers, and what a first order takes off, are for new subscribers.
	subscriber := c.Who.IsShopper() && (s.Installment() > 1 || catalogue.Subscribes(c, s, item.SKUID))
	for subscriber && !edit.Gives("subscription_plan_id") && item.Plan().Next != nil && item.Terms.Next.SKUID == item.SKUID {
		item.Take(item.Terms.Next)
	}
	if refusal := catalogue.CheckPlanOffered(c, planField, item.Plan()); refusal != nil {
		return refusal
	}
	item.FirstOrder = item.Terms != nil && (s.Installment() == 1 || item.FirstOrder && (!subscriber || item.Plan().Adjustment > 0))
	item.OfferTaken = subscriber || catalogue.HadOffer(c, s.CustomerID, &item.Goods, item.ID)
	others := slices.DeleteFunc(items.Of(c, s), func(other *resources.SubscriptionItem) bool { return other == item || other.OneOff })
	item.ParentID = parentAmong(c, others, item)
	if item.ParentID == "" && catalogue.IsAddOn(c, item.PlanID) {
		return catalogue.NeedsParent(planField, &item.Goods)
	}
	if refusal := checkPlanFrequency(c, s, item, others); refusal != nil {
		return refusal
	}
	if was.Plan().Metered && s.UnpaidOrderID != "" {
		return items.UsageUnpaid(planField)
	}
	if subscriber && item.Plan().Next != nil {
		return problem.Invalid(planField, "is an introductory offer, which a subscriber cannot change to; name the plan that follows it")
	}
	if refusal := catalogue.CheckDuplicates(c, planField, s.CustomerID, []*resources.Goods{&item.Goods}, nil); refusal != nil {
		return refusal
	}
	return nil
}

// parentAmong returns the id of the first item whose plan offers this one as an add-on, or "".
func parentAmong(c *change.Change, others []*resources.SubscriptionItem, item *resources.SubscriptionItem) string {
	for _, parent := range others {
		if (item.ID == "" || parent.ParentID != item.ID) && catalogue.OffersAddOn(c, &parent.Goods, item.PlanID) {
			return parent.ID
		}
	}
	return ""
}

// checkPlanFrequency keeps all of a subscription's items at one frequency, now and on the plans that follow.
func checkPlanFrequency(c *change.Change, s *resources.Subscription, item *resources.SubscriptionItem, others []*resources.SubscriptionItem) *problem.Problem {
	plan := item.Plan()
	if item.Terms != nil && !schedule.Same(plan.Frequency, s.Frequency) {
		if len(others) > 0 {
			return problem.Invalid(planField, "is %s, and the subscription's other items are %s", plan.Frequency, s.Frequency)
		}
		return permitAction(c, s, resources.MayChangeFrequency, planField)
	}
	partsLater := func(other *resources.SubscriptionItem) bool {
		return other.ParentID == "" && (plan.ChangesFrequency() || other.Plan().ChangesFrequency())
	}
	if item.ParentID == "" && slices.ContainsFunc(others, partsLater) {
		return problem.Invalid(planField, "a plan that goes on at another frequency needs a subscription of its own")
	}
	return nil
}
