package items

import (
	"maps"
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/memberships"
)

// CountInstallment counts a paid order of a date against the items that were in it: a trial starts,
// memberships grow, and an item that has run out moves to its next plan or leaves. It returns those changes.
func CountInstallment(c *change.Change, s *resources.Subscription, itemIDs []string, date time.Time) resources.Changes {
	paid := slices.DeleteFunc(Of(c, s), func(item *resources.SubscriptionItem) bool { return !slices.Contains(itemIDs, item.ID) })
	if len(paid) > 0 && startsTrial(s, paid[0]) {
		c.Fail(s.StartTrial(catalogue.ModelOf(c, s), paid[0].Plan().Trial, date))
	}
	changes := resources.Changes{}
	for _, item := range slices.Backward(paid) {
		memberships.Grant(c, s, item.Plan())
		ranOut := item.Renewed(s)
		switch {
		case !ranOut || s.Status == resources.Cancelled:
		case item.Plan().Next != nil:
			maps.Copy(changes, movePlan(c, s, item, item.Terms.Next))
		default:
			maps.Copy(changes, Remove(c, s, item))
		}
	}
	_ = s.Retotal(Of(c, s)) // A total that is too large fails the next run, which says so.
	return changes
}

// startsTrial reports whether the order that has just been paid was the first, of a plan with a trial.
func startsTrial(s *resources.Subscription, item *resources.SubscriptionItem) bool {
	return item.FirstOrder && item.Plan().Trial != "" && s.Installment() == 2 && s.Status != resources.Cancelled
}
