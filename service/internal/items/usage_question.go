package items

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// UsagePlan returns the plan whose usage_url is asked about an item, or nil.
func UsagePlan(c *change.Change, item *resources.SubscriptionItem) *resources.Plan {
	if !item.Plan().Metered {
		return nil
	}
	if plan := unit.Get[*resources.Plan](c, item.Plan().PlanID); plan != nil && plan.UsageURL != "" {
		return plan
	}
	return nil
}

// AsksForUsage reports whether any of a subscription's items has a UsagePlan.
func AsksForUsage(c *change.Change, s *resources.Subscription) bool {
	return slices.ContainsFunc(Of(c, s), func(item *resources.SubscriptionItem) bool { return UsagePlan(c, item) != nil })
}

// MayOweUsage reports whether a usage_url has yet to say what a subscription has used.
func MayOweUsage(c *change.Change, s *resources.Subscription) bool {
	return len(s.UsageQuestions) > 0 || s.Status != resources.Cancelled && hasBegun(c, s) && AsksForUsage(c, s)
}

// CheckUsageKnown refuses to delete a subscription that a usage_url still has to be asked about.
func CheckUsageKnown(c *change.Change, s *resources.Subscription) error {
	if !MayOweUsage(c, s) {
		return nil
	}
	return problem.New(problem.Locked, "the last usage of subscription %s is not known yet; cancel it, and delete it once its plan's usage_url has answered", s.Number)
}

// hasBegun is false for a subscription that has only been a draft, or waited for a way to pay, also as it is cancelled.
func hasBegun(c *change.Change, s *resources.Subscription) bool {
	status, _ := c.Before(s, "status").(string)
	waited := func(status resources.Status) bool { return status == resources.Draft || status == resources.Pending }
	return s.Installment() > 1 || !waited(resources.Status(status)) && !waited(s.Status)
}

// AskBeforeRun has a subscription's next run wait for its items' usage, unless the answers are at hand. It reports whether the run can go on.
func AskBeforeRun(c *change.Change, s *resources.Subscription) (goOn bool) {
	CloseOvertaken(c, s)
	until := resources.Earliest(s.NextRunAt, c.Now).Truncate(time.Minute) // So that a request asks the same when it is tried again.
	for _, item := range Of(c, s) {
		if UsagePlan(c, item) != nil {
			s.AskForUsage(item, until, c.Now)
		} else {
			item.UsageAskedUntil = time.Time{} // If its plan gets a usage_url, that is asked from the last run on.
		}
	}
	if AsksForUsage(c, s) && s.MissesRun(catalogue.ModelOf(c, s), c.Now) {
		closePeriod(c, s, until)
	}
	if s.AwaitsUsage() {
		TakeUsage(c, s)
		c.Wake()
	}
	return !s.AwaitsUsage()
}

// askForLastUsage leaves the question about an item that is ending or leaving its plan, and reports whether there is one.
// That takes the item's unbilled usage with it, out of the reach of any run. ending may be a copy of the item as it was.
func askForLastUsage(c *change.Change, s *resources.Subscription, ending *resources.SubscriptionItem, disputed bool) bool {
	endedEarlier := c.Before(s, "status") == string(resources.Cancelled)
	if UsagePlan(c, ending) == nil || !hasBegun(c, s) || endedEarlier {
		return false
	}
	q := s.AskForUsage(ending, resources.Earliest(s.CancelledAt, c.Now), c.Now)
	if q == nil {
		return false
	}
	q.Detach(ending, disputed, s.BillsAt(c.Now))
	leaveToQuestion(c, ending)
	return true
}

// leaveToQuestion takes from an item the usage that a copy of it has given to a question.
func leaveToQuestion(c *change.Change, given *resources.SubscriptionItem) {
	if item := unit.Get[*resources.SubscriptionItem](c, given.ID); item != nil {
		item.Usage, item.UsageSet = item.Usage-given.Usage, item.UsageSet-given.Usage
	}
	c.Wake()
}
