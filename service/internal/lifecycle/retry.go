package lifecycle

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// retryPause is how long a retry stands back for a payment of the same order that is in flight, or that the customer has begun.
const retryPause = 15 * time.Minute

// RetryNow is a request's _retry.
func RetryNow(c *change.Change, s *resources.Subscription) error {
	if c.Held() {
		return change.ErrHeld
	}
	if !s.PastDue && s.Debts != nil {
		return RetryDebts(c, s, func(resources.Debt) bool { return true })
	}
	if !s.PastDue {
		return problem.Invalid("_retry", "subscription %s is not past due, so there is no payment to try again", s.Number)
	}
	return retry(c, s)
}

// RetryOnSchedule is a retry that has fallen due.
func RetryOnSchedule(c *change.Change, s *resources.Subscription) error {
	if o := unit.Get[*resources.Order](c, s.UnpaidOrderID); o != nil && beingPaidByHand(c, o) {
		s.NextRetryAt = c.Now.Add(retryPause)
		return nil
	}
	return retry(c, s)
}

// beingPaidByHand reports whether the customer has only just put a payment source on an order. A retry leaves that alone.
func beingPaidByHand(c *change.Change, o *resources.Order) bool {
	own := payments.CardSourceOf(c, o)
	return own != nil && own.Payment().WalletEntryID == "" && own.Head().UpdatedAt.Add(retryPause).After(c.Now)
}

// retry charges the unpaid order again, unless something makes it wait.
func retry(c *change.Change, s *resources.Subscription) error {
	o := unit.Get[*resources.Order](c, s.UnpaidOrderID)
	switch {
	case o == nil:
		return change.NotFound(resources.Orders, s.UnpaidOrderID)
	case c.Held():
		s.RetryAfresh(c.Now)
		return nil
	case o.Paying():
		c.Paying = o
		if s.RetryDue(c.Now) {
			s.NextRetryAt = c.Now.Add(retryPause)
		}
		return nil
	}
	s.NextRetryAt = time.Time{}
	if !payments.Chargeable(c, s) {
		return nil // It waits for a new card.
	}
	return chargeAgain(c, o, s)
}

// chargeAgain asks for an order's money with a new key, from the subscription's present card.
func chargeAgain(c *change.Change, o *resources.Order, s *resources.Subscription) error {
	if o.PaymentMethodID != s.PaymentMethodID {
		o.PaymentMethodID = s.PaymentMethodID
		if err := orders.Price(c, o, orders.Lines(c, o)); err != nil {
			return err
		}
	}
	for _, run := range openRuns(c, o) {
		run.Status = resources.RunInProgress
	}
	if !o.Extra {
		o.PlatformFee, s.NewCard = resources.PlatformFeeOf(owing(c, o)), false
	}
	payments.PayAs(c, o, s)
	Follow(c, orders.ChargeRenewal(c, o))
	return nil
}
