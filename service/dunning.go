package service

import (
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// retryPause is how long a retry stands back for a payment of the same order that is in flight, or that the customer has begun.
const retryPause = 15 * time.Minute

func (c *change) openRuns(o *resources.Order) []*resources.Run {
	return unit.All[*resources.Run](c, "id", o.OpenRuns...)
}

// subscriptionsOwing returns the subscriptions whose cycle waits for the order to be paid.
func (c *change) subscriptionsOwing(o *resources.Order) []*resources.Subscription {
	var ids []string
	for _, run := range c.openRuns(o) {
		ids = append(ids, run.SubscriptionID)
	}
	return unit.All[*resources.Subscription](c, "id", ids...)
}

// closeRuns returns the runs that waited for an order, which then has none.
func (c *change) closeRuns(o *resources.Order) []*resources.Run {
	runs := c.openRuns(o)
	o.OpenRuns = nil
	return runs
}

func (c *change) completeRuns(o *resources.Order) {
	for _, run := range c.closeRuns(o) {
		run.Complete(c.Now)
		c.emit(run, "complete")
		if s := unit.Get[*resources.Subscription](c, run.SubscriptionID); s != nil {
			c.renewed(s, run)
		}
	}
}

// abandon ends a cycle whose order will not be paid.
func (c *change) abandon(run *resources.Run) {
	s := unit.Get[*resources.Subscription](c, run.SubscriptionID)
	if run.Status == resources.RunInProgress {
		c.reportFailure(s, run, "cancelled", "the order was cancelled before it was paid")
	}
	if s != nil {
		if s.CloseCycle(); s.Status == resources.Cancelled {
			c.billUsage(s, c.itemsOf(s)...)
		}
	}
}

// renewalDeclined schedules the next retry, or after the last one gives the order up.
func (c *change) renewalDeclined(o *resources.Order, v resources.Verdict) {
	var exhausted []*resources.Subscription
	for _, run := range c.openRuns(o) {
		s := unit.Get[*resources.Subscription](c, run.SubscriptionID)
		c.failRun(s, run, resources.PaymentFailed, v.Explain())
		if s != nil && s.Status == resources.Active {
			c.tell(s, resources.Email{Letter: resources.PaymentFailedLetter, OrderID: o.ID})
		}
		if run.Counted != nil {
			c.lapse(unit.All[*resources.Membership](c, "order_subscription_id", run.SubscriptionID)...)
		}
		switch {
		case s == nil || s.Status != resources.Active:
		case s.NewCard:
			s.RetryAfresh(c.Now)
		case !s.Declined(c.termsOf(s).Dunning, v, c.Now):
			s.StopRetrying()
			exhausted = append(exhausted, s)
		}
	}
	c.keepOwing(o, isPastDue)
	for _, s := range exhausted {
		switch c.termsOf(s).AfterLastRetry {
		case resources.EndByCancelling:
			c.cancel(s, resources.PaymentFailed)
		case resources.EndByDeactivating:
			c.Fail(c.deactivate(s, resources.PaymentFailed, c.Now))
		}
	}
}

func isPastDue(s *resources.Subscription) bool { return s.PastDue }

// termsOf returns a subscription's model, or the defaults if it has none.
func (c *change) termsOf(s *resources.Subscription) *resources.SubscriptionModel {
	if model := unit.Get[*resources.SubscriptionModel](c, s.ModelID); model != nil {
		return model
	}
	return usualTerms
}

var usualTerms = schema.New[*resources.SubscriptionModel]()

func (c *change) askToRetry(s *resources.Subscription) error {
	if c.held() {
		return ErrHeld
	}
	if !s.PastDue {
		return problem.Invalid("_retry", "subscription %s is not past due, so there is no payment to try again", s.Number)
	}
	return c.retry(s)
}

// retryOnSchedule leaves alone a payment source that the customer has only just put on the order.
func (c *change) retryOnSchedule(s *resources.Subscription) error {
	if o := unit.Get[*resources.Order](c, s.UnpaidOrderID); o != nil {
		own := c.cardSourceOf(o)
		if own != nil && own.Payment().WalletEntryID == "" && own.Head().UpdatedAt.Add(retryPause).After(c.Now) {
			s.NextRetryAt = c.Now.Add(retryPause)
			return nil
		}
	}
	return c.retry(s)
}

// retry charges the unpaid order again, with a new key, to the subscription's present card.
func (c *change) retry(s *resources.Subscription) error {
	o := unit.Get[*resources.Order](c, s.UnpaidOrderID)
	if o == nil {
		return notFound(resources.Orders, s.UnpaidOrderID)
	}
	if c.held() {
		s.RetryAfresh(c.Now)
		return nil
	}
	if o.Paying() {
		if c.paying = o; s.RetryDue(c.Now) {
			s.NextRetryAt = c.Now.Add(retryPause)
		}
		return nil
	}
	if s.NextRetryAt = (time.Time{}); !c.chargeable(s) {
		return nil // It waits for a new card.
	}
	if o.PaymentMethodID != s.PaymentMethodID {
		o.PaymentMethodID = s.PaymentMethodID
		if err := c.price(o, c.linesOf(o)); err != nil {
			return err
		}
	}
	for _, run := range c.openRuns(o) {
		run.Status = resources.RunInProgress
	}
	o.PlatformFee, s.NewCard = resources.PlatformFeeOf(c.subscriptionsOwing(o)), false
	c.payAs(o, s)
	c.chargeRenewal(o)
	return nil
}

// dropUnpaid ends the retries of a subscription that has stopped. A charge that
// may have reached the gateway is seen through, and its answer decides the order.
func (c *change) dropUnpaid(s *resources.Subscription) {
	s.StopRetrying()
	o := unit.Get[*resources.Order](c, s.UnpaidOrderID)
	switch {
	case o == nil || o.OpenRuns == nil:
	case !o.Paying():
		c.keepOwing(o, isPastDue)
	case c.withdraw(o):
		c.keepOwing(o, func(other *resources.Subscription) bool { return other.Status == resources.Active })
		if rest := c.subscriptionsOwing(o); len(rest) > 0 {
			c.Fail(c.retry(rest[0]))
		}
	default:
		c.Touch(o) // So that the answer, if it is being settled now, sees this change.
	}
}
