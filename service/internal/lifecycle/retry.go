package lifecycle

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// retryPause is how long a retry stands back for a payment of the same order that is in flight, or that the customer has begun.
const retryPause = 15 * time.Minute

// occasion is why an order is charged again.
type occasion bool

const (
	onSchedule occasion = false
	byHand     occasion = true
)

// RetryOnSchedule is a retry that has fallen due.
func RetryOnSchedule(c *change.Change, s *resources.Subscription) error {
	if o := unit.Get[*resources.Order](c, s.UnpaidOrderID); o != nil && standsBack(c, s, o) {
		s.NextRetryAt = c.Now.Add(retryPause)
		return nil
	}
	return retry(c, s)
}

// standsBack reports whether what is due for an order waits, as the customer has only just begun to pay it. It waits only once.
func standsBack(c *change.Change, s *resources.Subscription, o *resources.Order) bool {
	s.StoodBack = !s.StoodBack && beingPaidByHand(c, o)
	return s.StoodBack
}

func beingPaidByHand(c *change.Change, o *resources.Order) bool {
	justNow := func(t time.Time) bool { return t.Add(retryPause).After(c.Now) }
	own := payments.CardSourceOf(c, o)
	return own != nil && own.Payment().WalletEntryID == "" && own.Payment().SessionID == "" && justNow(own.Head().UpdatedAt) ||
		slices.ContainsFunc(unit.All[*resources.PaymentSession](c, "order_id", o.ID), func(s *resources.PaymentSession) bool {
			return s.Status == resources.SessionOpen && justNow(s.CreatedAt)
		})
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
	card := s.DeclinedOn(payments.SavedToken(c, s))
	barred := card != nil && card.Barred && !payments.TooSmall(c, o)
	if payments.Chargeable(c, s) && !barred {
		s.NextRetryAt = time.Time{}
		return chargeAgain(c, o, s, onSchedule)
	}
	arrear := s.Arrear()
	arrear.Remedy, arrear.Barred, arrear.RetryAt = resources.ReplaceCard, barred, c.Now
	arrear.AwaitCustomer(catalogue.ModelOf(c, s).Dunning)
	s.FallBehind(arrear)
	return nil
}

// chargeAgain asks for an order's money with a new key, from the subscription's present card.
func chargeAgain(c *change.Change, o *resources.Order, s *resources.Subscription, why occasion) error {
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
	ledger.CarryIfSmall(c, o, s)
	Follow(c, orders.ChargeRenewal(c, o))
	if attempt := payments.AttemptOf(c, o); attempt != nil {
		attempt.ByHand = why == byHand
	}
	return nil
}
