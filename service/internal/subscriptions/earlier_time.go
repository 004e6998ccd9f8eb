package subscriptions

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/unit"
)

// lastToPay returns a subscription, or if it has been started again and has bought no time yet, the one before it that has. It is nil if that is gone.
func lastToPay(c *change.Change, s *resources.Subscription) *resources.Subscription {
	for s != nil && s.AwaitsFirstOrderAgain() {
		s = unit.Get[*resources.Subscription](c, s.FollowsID)
	}
	return s
}

// servedUntil returns when the service that has been paid for ends, as that stands today. It is zero for goods.
func servedUntil(c *change.Change, s *resources.Subscription) time.Time {
	s = lastToPay(c, s)
	if s == nil || !slices.ContainsFunc(items.Of(c, s), func(item *resources.SubscriptionItem) bool { return item.GivesTime() && !item.OneOff }) {
		return time.Time{}
	}
	return s.PaidThroughAt
}

// permitDespiteDispute leaves it to the merchant to start what follows a disputed payment, whose time comes back if the dispute is won.
func permitDespiteDispute(c *change.Change, s *resources.Subscription, field string) error {
	s = lastToPay(c, s)
	if s == nil || !c.Who.IsShopper() {
		return nil
	}
	for _, o := range ledger.Read(c, s).Orders {
		if o.Disputed {
			return problem.New(problem.Unauthorized, "the payment of order %s is disputed, so only the shop can start this subscription", o.Number).At(field)
		}
	}
	return nil
}

// checkFirstOrder keeps a subscription that has started again from being brought forward into time that the earlier one has paid for.
func checkFirstOrder(c *change.Change, s *resources.Subscription) error {
	was, _ := c.Before(s, "next_run_at").(time.Time)
	field, at := "next_run_at", s.NextRunAt
	if s.Ask.RunNow {
		field, at = "_run_now", c.Now
	}
	if !s.AwaitsFirstOrderAgain() || at.IsZero() || !at.Before(was) {
		return nil
	}
	if until := servedUntil(c, s); at.Before(until.Truncate(time.Minute)) {
		day := until.In(s.Location(catalogue.ModelOf(c, s))).Format(time.DateOnly)
		return problem.Invalid(field, "the earlier subscription is paid for until %s, so the first order cannot come sooner", day)
	}
	return permitDespiteDispute(c, s, field)
}
