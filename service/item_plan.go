package service

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/unit"
)

// checkPlanChoice says why an item cannot be in its subscription on the plan that it has just been given, or without one.
func (c *change) checkPlanChoice(s *resources.Subscription, item, was *resources.SubscriptionItem, edit Edit) error {
	const field = "subscription_plan"
	subscriber := c.who.IsShopper() && s.Installment() > 1
	for subscriber && !edit.gives("subscription_plan_id") && item.Plan().Next != nil && item.Terms.Next.SKUID == item.SKUID {
		item.Take(item.Terms.Next)
	}
	// What a first order takes off is for new subscribers.
	plan := item.Plan()
	item.FirstOrder = item.Terms != nil && (s.Installment() == 1 || item.FirstOrder && (!subscriber || plan.Adjustment > 0))
	others := slices.DeleteFunc(c.itemsOf(s), func(other *resources.SubscriptionItem) bool { return other == item })
	item.ParentID = ""
	if i := slices.IndexFunc(others, func(parent *resources.SubscriptionItem) bool {
		return parent.ParentID != item.ID && c.offers(&parent.Goods, item.PlanID)
	}); i >= 0 {
		item.ParentID = others[i].ID
	}
	switch otherFrequency := item.Terms != nil && !schedule.Same(plan.Frequency, s.Frequency); {
	case item.ParentID == "" && c.isAddOn(item.PlanID):
		return needsParent(field, &item.Goods)
	case otherFrequency && len(others) > 0:
		return problem.Invalid(field, "is %s, and the subscription's other items are %s", plan.Frequency, s.Frequency)
	case otherFrequency && c.permitAction(s, resources.MayChangeFrequency, field) != nil:
		return c.permitAction(s, resources.MayChangeFrequency, field)
	case item.ParentID == "" && slices.ContainsFunc(others, func(other *resources.SubscriptionItem) bool {
		return other.ParentID == "" && (plan.ChangesFrequency() || other.Plan().ChangesFrequency())
	}):
		return problem.Invalid(field, "a plan that goes on at another frequency needs a subscription of its own")
	case was.Plan().Metered && s.UnpaidOrderID != "":
		return usageUnpaid(field)
	case subscriber && plan.Next != nil:
		return problem.Invalid(field, "is an introductory offer, which a subscriber cannot change to; name the plan that follows it")
	}
	if refusal := c.checkDuplicates(field, s.CustomerID, []*resources.Goods{&item.Goods}, nil); refusal != nil {
		return refusal
	}
	return nil
}

// usageUnpaid keeps a metered item as it is while its usage may yet come back to it.
func usageUnpaid(field string) error {
	return problem.Invalid(field, "the usage of a metered item is in an unpaid order; that has to be paid or cancelled first")
}

// enterPlan follows an item's move to another plan, or to none. It returns the add-ons that have ended.
func (c *change) enterPlan(s *resources.Subscription, item, was *resources.SubscriptionItem) resources.Changes {
	if was.Plan().Metered {
		was.SKUID = ""
		was.Take(was.Terms)
		c.billUsage(s, was)
	}
	item.StartPlan(was.Plan())
	if item.Terms != nil && !schedule.Same(item.Terms.Frequency, s.Frequency) {
		s.Frequency = item.Terms.Frequency
		c.Fail(s.CountFromNextRun(c.termsOf(s)))
	}
	changes := resources.Changes{}
	deleted := item.Terms != nil && unit.Get[*resources.Plan](c, item.PlanID) == nil
	for _, addOn := range c.itemsOf(s) {
		if addOn.ParentID == item.ID && !deleted && !c.offers(&item.Goods, addOn.PlanID) {
			maps.Copy(changes, c.removeItem(s, addOn))
		}
	}
	return changes
}

// movePlan puts an item on terms that have been checked before.
func (c *change) movePlan(s *resources.Subscription, item *resources.SubscriptionItem, terms *resources.PlanTerms) resources.Changes {
	was := *item
	item.KeepPaid(s, item.Total)
	item.Take(terms)
	item.FixedPrice, item.FirstOrder = false, s.Installment() == 1
	changes := c.enterPlan(s, item, &was)
	plan := resources.SubscriptionItems.Field("subscription_plan_id")
	changes[itemPrefix(item)+plan.Name] = [2]json.RawMessage{plan.Encode(plan.Get(&was)), plan.Encode(item.PlanID)}
	return changes
}

// followFrequency moves each item that has a plan to its SKU's plan at the subscription's new frequency.
func (c *change) followFrequency(s *resources.Subscription) error {
	items := c.itemsOf(s)
	chosen := map[*resources.SubscriptionItem]*resources.PlanTerms{}
	for _, item := range items {
		if item.Terms == nil || schedule.Same(item.Terms.Frequency, s.Frequency) {
			continue
		}
		plans := c.plansFor(item.SKUID, s.MarketID, s.Frequency)
		if item.Terms.Metered && s.UnpaidOrderID != "" {
			return usageUnpaid("frequency")
		} else if len(plans) == 0 {
			return problem.Invalid("frequency", "%s is on a plan, and has none at this frequency", item.SKUCode)
		}
		terms, err := c.standingTerms(plans[0])
		if err != nil {
			return err
		}
		if terms.Next != nil {
			return problem.Invalid("frequency", "%s has only an introductory offer at this frequency", item.SKUCode)
		}
		chosen[item] = terms
	}
	// Add-ons move first, so that each parent's new plan is asked about their new ones.
	for _, item := range slices.Backward(items) {
		if chosen[item] != nil {
			c.movePlan(s, item, chosen[item])
		}
	}
	return s.Retotal(c.itemsOf(s))
}

// followPrices gives a subscription's items today's prices, if its model says so. One that is no longer on sale keeps its last.
func (c *change) followPrices(s *resources.Subscription) {
	if !c.termsOf(s).FollowsPrices() {
		return
	}
	items := c.itemsOf(s)
	for _, item := range items {
		if item.FixedPrice {
			continue
		}
		if plan := unit.Get[*resources.Plan](c, item.PlanID); plan != nil && schedule.Same(plan.Frequency, s.Frequency) {
			if today, err := c.termsOfPlan(plan); err == nil {
				terms := item.Plan()
				terms.Unit, terms.Scale = today.Unit, today.Scale
				item.Terms = &terms
			}
		} else if price := c.priceOf(item.SKUID, s.MarketID); price != nil && item.Terms == nil {
			item.Unit = price.Amount
		}
	}
	changes := resources.Changes{}
	// A total that is too large fails the run, which says so.
	if s.Retotal(items) == nil && c.foresight == nil {
		for _, item := range items {
			if c.Changed(item, "unit_amount_cents") {
				maps.Copy(changes, c.changesOf(item, itemPrefix(item)))
			}
		}
	}
	if len(changes) > 0 {
		c.emit(s, "update").Changes = changes
	}
}

// countItems counts a paid order against items that were in it: trials start, memberships
// grow, and an item that has run out moves to its next plan or leaves. It returns those changes.
func (c *change) countItems(s *resources.Subscription, ids []string, date time.Time) resources.Changes {
	items := slices.DeleteFunc(c.itemsOf(s), func(item *resources.SubscriptionItem) bool { return !slices.Contains(ids, item.ID) })
	if len(items) > 0 && items[0].FirstOrder && items[0].Plan().Trial != "" && s.Installment() == 2 && s.Status != resources.Cancelled {
		c.Fail(s.StartTrial(c.termsOf(s), items[0].Plan().Trial, date))
	}
	changes := resources.Changes{}
	for _, item := range slices.Backward(items) {
		c.grant(s, item.Plan())
		switch last := item.Renewed(s); {
		case !last || s.Status == resources.Cancelled:
		case item.Plan().Next != nil:
			maps.Copy(changes, c.movePlan(s, item, item.Terms.Next))
		default:
			maps.Copy(changes, c.removeItem(s, item))
		}
	}
	_ = s.Retotal(c.itemsOf(s)) // A total that is too large fails the next run, which says so.
	return changes
}
