package lifecycle

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// billDeclined schedules the next retry of a bill for usage. After the last, the bill stays for someone to pay, and a live subscription meets after_last_retry.
func billDeclined(c *change.Change, news orders.BillDeclined) {
	s := unit.Get[*resources.Subscription](c, news.Order.SubscriptionID)
	if s == nil || s.Debt(news.Order.ID) == nil {
		return
	}
	again := s.Debt(news.Order.ID).Declined(catalogue.ModelOf(c, s).Dunning, news.Verdict, c.Now)
	c.EmailAbout(s, resources.Email{Letter: resources.PaymentFailedLetter, OrderID: news.Order.ID})
	if !again && isActive(s) {
		afterLastRetry(c, s)
	}
}

// RetryDebts charges again those of a subscription's unpaid bills that are wanted, from its present card.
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
		case o.Paying() || beingPaidByHand(c, o):
			next = c.Now.Add(retryPause)
		}
		s.Debt(o.ID).RetryAt = next
		if !next.IsZero() || !payments.CanPay(c, s, o) {
			continue
		}
		if err := chargeAgain(c, o, s); err != nil {
			return err
		}
	}
	return nil
}

// retryDebtsAfresh charges every unpaid bill to a new card, with all of its retries still to come.
func retryDebtsAfresh(c *change.Change, s *resources.Subscription) error {
	for i := range s.Debts {
		s.Debts[i].Declines = 0
	}
	return RetryDebts(c, s, func(resources.Debt) bool { return s.PlaceTargetOrder })
}
