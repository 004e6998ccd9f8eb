package audit

import (
	"rondo/resources"
	"rondo/service/unit"
)

// oneOffs checks that none of a subscription's can come twice, or at a plan's price.
func (in *inspection) oneOffs(s *resources.Subscription) {
	for _, item := range unit.All[*resources.SubscriptionItem](in, "order_subscription_id", s.ID) {
		once := item.Terms == nil && item.RunsRemaining != nil && *item.RunsRemaining <= 1
		in.require(!item.OneOff || once, item, "is a one-off, but is on a plan or has more than one run left")
	}
}

// successor checks that a subscription which was started again no longer runs beside the new one.
func (in *inspection) successor(s *resources.Subscription) {
	if s.SuccessorID == "" {
		return
	}
	next := unit.Get[*resources.Subscription](in, s.SuccessorID)
	in.require(s.Status == resources.Cancelled, s, "has been started again, but is %s", s.Status)
	in.require(next != nil && next.CustomerID == s.CustomerID, s, "has been started again as a subscription that is not its customer's")
}
