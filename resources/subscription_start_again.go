package resources

import (
	"cmp"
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

// PermitStartAgain says why only the merchant can start the subscription again. The model may be nil.
func (s *Subscription) PermitStartAgain(m *SubscriptionModel, items []*SubscriptionItem, now time.Time) error {
	refuse := func(why string) error {
		return problem.New(problem.Unauthorized, "%s, so only the shop can start it again", why).At("_start_again")
	}
	pricedByPeriod := func(i *SubscriptionItem) bool { return i.Plan().Metered && i.Plan().Scale.StartsAfresh() }
	switch {
	case m != nil && !m.AutoActivate:
		return refuse("the shop approves each new subscription")
	case s.EndedOnHold:
		return refuse("the subscription was on hold when it ended")
	case !s.ShopExpiresAt.IsZero():
		return refuse("the shop had set the subscription's end")
	case s.PaidThroughAt.After(now) && slices.ContainsFunc(items, pricedByPeriod):
		return refuse("its usage is priced as one period until " + s.PaidThroughAt.In(s.Location(cmp.Or(m, &SubscriptionModel{}))).Format(time.DateOnly))
	}
	return nil
}

// AwaitsFirstOrderAgain reports whether the subscription has started another again, and has bought no time of its own yet.
func (s *Subscription) AwaitsFirstOrderAgain() bool {
	return s.FollowsID != "" && s.PaidThroughAt.IsZero()
}

// ComesBack reports whether a subscription that starts again has the item too. It leaves out what was added for a few orders, and what the merchant had given.
func (i *SubscriptionItem) ComesBack() bool {
	return (i.Lasts() || i.Plan().Length > 0) && !i.IsGift()
}
