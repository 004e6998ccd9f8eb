package lifecycle

import (
	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// renewalDeclined schedules the next retry, or after the last one gives the order up and does what the model says.
func renewalDeclined(c *change.Change, news orders.RenewalDeclined) {
	var exhausted []*resources.Subscription
	for _, run := range openRuns(c, news.Order) {
		s := unit.Get[*resources.Subscription](c, run.SubscriptionID)
		FailRun(c, s, run, resources.PaymentFailed, news.Verdict.Explain())
		if run.Counted != nil {
			memberships.LapseUnpaid(c, run.SubscriptionID)
		}
		if s == nil || !isActive(s) {
			continue
		}
		c.EmailAbout(s, resources.Email{Letter: resources.PaymentFailedLetter, OrderID: news.Order.ID})
		switch {
		case run.Early(): // Nothing is owed yet, so the order is only dropped.
		case s.NewCard:
			s.RetryAfresh(c.Now)
		case !s.Declined(catalogue.ModelOf(c, s).Dunning, news.Verdict, c.Now):
			s.StopRetrying()
			exhausted = append(exhausted, s)
		}
	}
	keepOwing(c, news.Order, isPastDue)
	followMoves(c, news.Order)
	for _, s := range exhausted {
		afterLastRetry(c, s)
	}
}

func afterLastRetry(c *change.Change, s *resources.Subscription) {
	switch catalogue.ModelOf(c, s).AfterLastRetry {
	case resources.EndByCancelling:
		Cancel(c, s, resources.PaymentFailed)
	case resources.EndByDeactivating:
		c.Fail(Deactivate(c, s, resources.PaymentFailed, c.Now))
	}
}

// stillUnpaid uses up no retry. It lets go of the subscriptions that stopped while the payment was in flight.
func stillUnpaid(c *change.Change, news orders.StillUnpaid) {
	for _, s := range owing(c, news.Order) {
		c.Touch(s) // It may be being cancelled.
	}
	keepOwing(c, news.Order, isPastDue)
	followMoves(c, news.Order)
}
