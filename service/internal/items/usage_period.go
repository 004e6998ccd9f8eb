package items

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// CloseOvertaken bills the usage that a run waits for by itself, if that run will no longer be made: it has been skipped or
// moved, the subscription has stopped, or the next cycle has come. So two whole periods never share one free quantity.
func CloseOvertaken(c *change.Change, s *resources.Subscription) {
	end := s.AwaitedUntil()
	if end.IsZero() {
		return
	}
	if s.Status != resources.Active || !s.NextRunAt.Truncate(time.Minute).Equal(end) || s.MissesRun(catalogue.ModelOf(c, s), c.Now) {
		closePeriod(c, s, end)
	}
}

// closePeriod bills what was used before a time without the run of that time: at once, or as each answer comes.
// ending are items that are leaving their plans, or copies of them as they were. They keep what was used since.
func closePeriod(c *change.Change, s *resources.Subscription, end time.Time, ending ...*resources.SubscriptionItem) {
	staying := slices.DeleteFunc(slices.Clone(Of(c, s)), func(item *resources.SubscriptionItem) bool {
		return slices.ContainsFunc(ending, func(other *resources.SubscriptionItem) bool { return other.ID == item.ID })
	})
	disputed, whole := inDispute(c, s), s.AwaitsWholePeriod(catalogue.ModelOf(c, s), c.Now)
	var known []*resources.SubscriptionItem
	for _, item := range slices.Concat(ending, staying) {
		if !isMetered(item) {
			continue
		}
		part := *item
		part.Usage -= usedSince(c, item, end)
		if item != unit.Get[*resources.SubscriptionItem](c, item.ID) {
			item.Usage -= part.Usage // The stored one loses it to the question or to the bill.
		}
		if s.DetachQuestion(&part, disputed, c.Now) {
			leaveToQuestion(c, &part)
		} else {
			known = append(known, &part)
		}
	}
	orderID := billInPeriod(c, s, usageLines(known), disputed)
	s.ShareBill(orderID, func(q resources.UsageQuestion) bool { return q.PeriodEnd.IsZero() && q.To.Equal(end) })
	if whole {
		s.EndUsagePeriod(end)
	}
}

// LaterUsage returns, by item, what has been recorded for the time after the date of a run that a usage_url may have held up. That is the next period's.
func LaterUsage(c *change.Change, s *resources.Subscription) map[string]int64 {
	if c.Now.Sub(s.NextRunAt) < time.Minute || !AsksForUsage(c, s) {
		return nil
	}
	later := map[string]int64{}
	for _, item := range Of(c, s) {
		later[item.ID] = usedSince(c, item, s.NextRunAt)
	}
	return later
}

// usedSince returns how much of an item's unbilled usage has occurred at or after a time.
func usedSince(c *change.Change, item *resources.SubscriptionItem, since time.Time) (used int64) {
	if item.Usage <= 0 {
		return 0
	}
	where := store.And{store.Eq("order_subscription_item_id", item.ID), store.Compare{Field: "occurred_at", Op: store.AtLeast, Value: since}}
	for _, record := range unit.Where[*resources.UsageRecord](c, where) {
		used = min(used+record.Quantity, item.Usage)
	}
	return used
}
