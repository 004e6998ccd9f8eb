package subscriptions

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/memberships"
	"rondo/service/unit"
)

func lockedBy(s *resources.Subscription, group, field string) error {
	return problem.New(problem.Locked, "subscription %s is locked by its membership of %s; cancel the membership instead", s.Number, group).At(field)
}

// CheckUnlocked refuses to end a subscription that is cancelled through its membership, blaming field.
func CheckUnlocked(c *change.Change, s *resources.Subscription, field string) error {
	if m := memberships.CallerCancelsThrough(c, s); m != nil {
		return lockedBy(s, m.Group, field)
	}
	return nil
}

// checkDeletable keeps a locked subscription for as long as its membership lasts, also once both are cancelled.
func checkDeletable(c *change.Change, s *resources.Subscription) error {
	if m := memberships.Locking(c, s); m != nil {
		return problem.New(problem.Locked, "subscription %s cannot be deleted until its membership of %s has lapsed", s.Number, m.Group)
	}
	return nil
}

// checkLockedEnd refuses an edit that ends a locked subscription now, or sets it to end sooner.
func checkLockedEnd(c *change.Change, s *resources.Subscription) error {
	sooner := func(field string, end time.Time) bool {
		was, _ := c.Before(s, field).(time.Time)
		return !resources.Earliest(was, end).Equal(was)
	}
	switch {
	case s.Ask.CancelAtPeriodEnd:
		return CheckUnlocked(c, s, "_cancel_at_period_end")
	case s.Ask.Cancel:
		return CheckUnlocked(c, s, "_cancel")
	case sooner("cancel_at", s.CancelAt):
		return CheckUnlocked(c, s, "cancel_at")
	case sooner("expires_at", s.ExpiresAt):
		return CheckUnlocked(c, s, "expires_at")
	case s.RanOut():
		return CheckUnlocked(c, s, "runs_remaining")
	}
	return nil
}

// lockedItems has the group of each item that renews a live membership from a plan with lock_subscription, by the item's id.
type lockedItems map[string]string

// lockedItemsOf is for before the items' plans change. deleted are those that have just left.
func lockedItemsOf(c *change.Change, s *resources.Subscription, deleted ...*resources.SubscriptionItem) lockedItems {
	locked, paidFor := lockedItems{}, memberships.Locking(c, s)
	own := slices.Concat(items.Of(c, s), deleted)
	for _, item := range own {
		plan := item.Plan()
		ofItsGroup := func(m *resources.Membership) bool { return m.Group == plan.Group }
		locks := plan.Group != "" && memberships.Locks(c, plan.PlanID) && slices.ContainsFunc(memberships.Live(c, s), ofItsGroup)
		alsoRenews := func(other *resources.SubscriptionItem) bool {
			return other.ID != item.ID && other.Plan().Group == plan.Group && other.RunsRemaining == nil
		}
		if locks || paidFor != nil && ofItsGroup(paidFor) && !slices.ContainsFunc(own, alsoRenews) {
			locked[item.ID] = plan.Group
		}
	}
	return locked
}

// checkKept refuses an edit after which one of the items has left, or renews neither its membership nor another that locks.
func (locked lockedItems) checkKept(c *change.Change, s *resources.Subscription, field string) error {
	for id, group := range locked {
		item := unit.Get[*resources.SubscriptionItem](c, id)
		if item == nil || item.Plan().Group != group && !memberships.Locks(c, item.Plan().PlanID) {
			return lockedBy(s, group, field)
		}
	}
	return nil
}

// checkCount keeps a customer from giving a last run to one of the items, or to what one is an add-on to.
func (locked lockedItems) checkCount(c *change.Change, s *resources.Subscription, edited *resources.SubscriptionItem) error {
	if !c.Who.IsShopper() || edited.RunsRemaining == nil || !c.Changed(edited, "runs_remaining") {
		return nil
	}
	for _, item := range items.Of(c, s) {
		if group := locked[item.ID]; group != "" && (item == edited || item.ParentID == edited.ID) {
			return lockedBy(s, group, "runs_remaining")
		}
	}
	return nil
}
