package lifecycle

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// billDeclined schedules the next retry of a bill for usage. After the last, the bill stays for someone to pay, and a live subscription meets after_last_retry.
func billDeclined(c *change.Change, news orders.BillDeclined) {
	s := unit.Get[*resources.Subscription](c, news.Order.SubscriptionID)
	if s == nil || s.Debt(news.Order.ID) == nil || carriedAsTooSmall(c, news.Order, news.Verdict) {
		return
	}
	if !dun(c, s, &s.Debt(news.Order.ID).Arrear, orders.RenewalDeclined(news)) && isActive(s) {
		afterLastRetry(c, s)
	}
}

// RetryDebts charges again those of a subscription's unpaid bills that are wanted, from its present card, as their schedule has it.
func RetryDebts(c *change.Change, s *resources.Subscription, wanted func(resources.Debt) bool) error {
	for _, debt := range slices.Clone(s.Debts) {
		if !wanted(debt) {
			continue
		}
		var next time.Time
		o := unit.Get[*resources.Order](c, debt.OrderID)
		switch {
		case o == nil:
			return change.NotFound(resources.Orders, debt.OrderID)
		case c.Held():
			next = c.Now
		case o.Paying() || standsBack(c, s, o):
			next = c.Now.Add(retryPause)
		}
		s.Debt(o.ID).RetryAt = next
		if !next.IsZero() || !payments.CanPay(c, s, o) {
			continue
		}
		if err := chargeAgain(c, o, s, onSchedule); err != nil {
			return err
		}
	}
	return nil
}

// retryDebtsAfresh charges every unpaid bill to a new card, with all of its retries still to come.
func retryDebtsAfresh(c *change.Change, s *resources.Subscription) error {
	for i := range s.Debts {
		s.Debts[i].Arrear = resources.Arrear{}
	}
	return RetryDebts(c, s, func(resources.Debt) bool { return s.PlaceTargetOrder })
}

// withdrawLastBills cancels the unpaid bills that ended subscriptions have for the usage of an order which counts again,
// as credit would be of no use to them. It returns those subscriptions, whose other usage has to be billed again.
func withdrawLastBills(c *change.Change, o *resources.Order, lines []*resources.LineItem) (ended []*resources.Subscription) {
	sameMeter := func(billed *resources.LineItem) bool {
		return billed.MeterID != "" && slices.ContainsFunc(lines, func(l *resources.LineItem) bool { return l.MeterID == billed.MeterID })
	}
	itemIsGone := func(billed *resources.LineItem) bool {
		return unit.Get[*resources.SubscriptionItem](c, billed.MeterID) == nil
	}
	for _, s := range boughtBy(c, o, lines) {
		if s.Status != resources.Cancelled {
			continue
		}
		before := len(s.Debts)
		for _, debt := range slices.Clone(s.Debts) {
			bill := unit.Get[*resources.Order](c, debt.OrderID)
			if bill != nil && bill.Open() && slices.ContainsFunc(orders.Lines(c, bill), sameMeter) && !slices.ContainsFunc(orders.Lines(c, bill), itemIsGone) {
				Follow(c, orders.GiveUp(c, bill))
			}
		}
		if len(s.Debts) < before {
			ended = append(ended, s)
		}
	}
	return ended
}
