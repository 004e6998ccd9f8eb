package resources

import (
	"slices"
	"time"

	"rondo/resources/problem"
)

// CheckStartAgain says why no new subscription can follow this one.
func (s *Subscription) CheckStartAgain() error {
	refuse := func(why string) error { return problem.Invalid("_start_again", "%s", why) }
	switch {
	case s.Status != Cancelled:
		return refuse("only a subscription that has been cancelled can start again")
	case s.SuccessorID != "":
		return refuse("the subscription has been started again already")
	case s.StatusReason == Completed:
		return refuse("the subscription has had all of its orders")
	case s.ParentID != "":
		return refuse("the subscription went with another, so it cannot start again by itself")
	case s.Debts != nil:
		return refuse("the subscription's last usage has to be paid first")
	}
	return nil
}

// StartAgainAt returns when a subscription that follows this one starts: now, unless a period of service is still paid for.
func (s *Subscription) StartAgainAt(items []*SubscriptionItem, now time.Time) time.Time {
	if s.PaidThroughAt.After(now) && slices.ContainsFunc(items, func(i *SubscriptionItem) bool { return i.GivesTime() && !i.OneOff }) {
		return s.PaidThroughAt
	}
	return now
}

// ComesBack reports whether a subscription that starts again has the item too. It leaves out what was added for a few orders, and what the merchant had given.
func (i *SubscriptionItem) ComesBack() bool {
	return (i.Lasts() || i.Plan().Length > 0) && (!i.FixedPrice || i.Unit > 0)
}
