package items

import (
	"errors"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/unit"
)

// TakeUsage records the answers that a subscription's questions have, and bills the items that have ended. The other questions stay.
// An answer commits together with the end of its question, under the subscription's version, so it is recorded once.
func TakeUsage(c *change.Change, s *resources.Subscription) {
	var failed *resources.Plan
	var cause error
	settleUsage(c, s, func(q resources.UsageQuestion, item *resources.SubscriptionItem) (int64, bool) {
		plan := unit.Get[*resources.Plan](c, q.PlanID)
		if plan == nil || plan.UsageURL == "" {
			return 0, true // There is nobody to ask any more.
		}
		switch reply := hooks.UsageOf(c, plan, s, item, q.Span); {
		case reply == nil:
		case reply.Failure != nil:
			failed, cause = plan, reply.Failure
		case !billable(*item, reply.Usage):
			failed, cause = plan, errors.New("its answer would make the usage too large to bill")
		default:
			c.Insert(&resources.UsageRecord{ItemID: item.ID, Quantity: reply.Usage, OccurredAt: q.To.Add(-time.Millisecond)})
			return reply.Usage, true
		}
		return 0, false
	})
	if failed != nil {
		hooks.AwaitUsage(c, failed, s, cause)
	}
}

// AssumeNoUsage has a subscription go on as if each question were answered with nothing. It is for a change that is thrown away.
func AssumeNoUsage(c *change.Change, s *resources.Subscription) {
	settleUsage(c, s, func(resources.UsageQuestion, *resources.SubscriptionItem) (int64, bool) { return 0, true })
}

func settleUsage(c *change.Change, s *resources.Subscription, answer func(resources.UsageQuestion, *resources.SubscriptionItem) (used int64, known bool)) {
	var open []resources.UsageQuestion
	var ended []answered
	for _, q := range s.UsageQuestions {
		stored := unit.Get[*resources.SubscriptionItem](c, q.ItemID)
		item := stored
		if q.Last != nil {
			item = s.EndedItem(q)
		}
		if item == nil {
			continue
		}
		used, known := answer(q, item)
		if !known {
			open = append(open, q)
			continue
		}
		item.Usage += used
		if q.Last == nil {
			continue
		}
		ended = append(ended, answered{q, item})
		if stored != nil { // The bill takes it from there.
			stored.Usage, stored.UsageSet = stored.Usage+item.Usage, stored.UsageSet+q.Last.Unbilled
		}
	}
	s.UsageQuestions = open
	if open == nil {
		s.UsageWait = resources.UsageWait{}
	}
	for len(ended) > 0 {
		ended = billFirstPeriod(c, s, ended)
	}
}

// answered is a question that has a bill of its own, and its item with the usage to bill.
type answered struct {
	resources.UsageQuestion
	item *resources.SubscriptionItem
}

// billFirstPeriod makes one bill of the answers that are of the same period as the first, and returns the others.
func billFirstPeriod(c *change.Change, s *resources.Subscription, all []answered) (rest []answered) {
	first, disputed := all[0], s.StatusReason == resources.Disputed
	samePeriod := func(q resources.UsageQuestion) bool { return q.PeriodEnd.Equal(first.PeriodEnd) }
	var ended []*resources.SubscriptionItem
	for _, a := range all {
		if samePeriod(a.UsageQuestion) {
			ended, disputed = append(ended, a.item), disputed || a.Last.Disputed
		} else {
			rest = append(rest, a)
		}
	}
	orderID := bill(c, s, usageLines(ended), first.Bills, disputed)
	s.ShareBill(orderID, samePeriod)
	if orderID != "" && first.PeriodEnd.IsZero() {
		s.BillIDs = append(s.BillIDs, orderID)
	}
	return rest
}
