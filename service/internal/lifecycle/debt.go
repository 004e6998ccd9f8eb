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
