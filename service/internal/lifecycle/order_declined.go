package lifecycle

import (
	"slices"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// renewalDeclined schedules the next retry, or after the last one gives the order up and does what the model says.
func renewalDeclined(c *change.Change, news orders.RenewalDeclined) {
	o, v := news.Order, news.Verdict
	if carriedAsTooSmall(c, o, v) {
		return
	}
	if o.Unfilled == "" && slices.ContainsFunc(openRuns(c, o), func(run *resources.Run) bool { return run.DeclinedAt.IsZero() && !run.Early() }) {
		payments.CountDecline(c, o, v)
	}
	braked := payments.Braked(c, o)
	var exhausted []*resources.Subscription
	for _, run := range openRuns(c, o) {
		s := unit.Get[*resources.Subscription](c, run.SubscriptionID)
		failRun(c, s, run, failure{cause: resources.PaymentFailed, message: v.Explain(), plain: v.Plain().Explain(), quiet: braked || news.ByHand})
		if run.Counted != nil {
			memberships.LapseUnpaid(c, run.SubscriptionID)
		}
		switch {
		case s == nil:
		case !isActive(s):
			if !run.Early() {
				s.NoteFailedCycle()
			}
		case run.Early(): // Nothing is owed yet, so the order is only dropped.
			tellOfDecline(c, s, o)
		case s.NewCard:
			tellOfDecline(c, s, o)
			s.RetryAfresh(c.Now)
		default:
			arrear := s.Arrear()
			again := dun(c, s, &arrear, news)
			s.FallBehind(arrear)
			if !again {
				s.StopRetrying()
				exhausted = append(exhausted, s)
			}
		}
	}
	keepOwing(c, o, isPastDue)
	followMoves(c, o)
	reason := resources.PaymentFailed
	if o.Unfilled != "" {
		reason = resources.Unfulfillable
	}
	for _, s := range exhausted {
		endRetries(c, s, reason)
		s.NoteFailedCycle()
	}
}

// dun counts a decline against an unpaid order, and tells the customer. It reports false if the order has had its last chance.
func dun(c *change.Change, s *resources.Subscription, arrear *resources.Arrear, news orders.RenewalDeclined) (again bool) {
	terms := catalogue.ModelOf(c, s).Dunning
	s.StoodBack = false
	noteDecline(c, s, news.Order, news.Verdict)
	switch {
	case news.ByHand:
		if arrear.DeclinedByHand(terms, news.Verdict) && !payments.Braked(c, news.Order) {
			tellOfDecline(c, s, news.Order)
		}
		return true
	case payments.Braked(c, news.Order):
		arrear.DeclinedUnderBrake(news.Verdict, c.Now)
		return true
	}
	tellOfDecline(c, s, news.Order)
	return arrear.Declined(terms, news.Verdict, c.Now) || terms.AfterLastRetry == resources.EndByHolding
}

func noteDecline(c *change.Change, s *resources.Subscription, o *resources.Order, v resources.Verdict) {
	if source := payments.CardSourceOf(c, o); source != nil {
		s.NoteDecline(source.Card().Token, v)
	}
}

func tellOfDecline(c *change.Change, s *resources.Subscription, o *resources.Order) {
	c.EmailAbout(s, resources.Email{Letter: resources.PaymentFailedLetter, OrderID: o.ID})
}

// carriedAsTooSmall places an order that its gateway will not charge as it is for too little, and leaves its amount to the next.
func carriedAsTooSmall(c *change.Change, o *resources.Order, v resources.Verdict) bool {
	payer := unit.Get[*resources.Subscription](c, o.SubscriptionID)
	if payer == nil || !v.Says(resources.CodeTooSmall) || payments.SetsTotal(c, o.PaymentMethodID) {
		return false
	}
	ledger.CarryAll(c, o, payer)
	Follow(c, orders.Charge(c, o))
	return true
}

func afterLastRetry(c *change.Change, s *resources.Subscription) {
	endRetries(c, s, resources.PaymentFailed)
}

func endRetries(c *change.Change, s *resources.Subscription, reason resources.Reason) {
	switch catalogue.ModelOf(c, s).AfterLastRetry {
	case resources.EndByCancelling:
		Cancel(c, s, reason)
	case resources.EndByDeactivating:
		c.Fail(Deactivate(c, s, reason, c.Now))
	}
}

// stillUnpaid uses up no retry. It lets go of the subscriptions that stopped while the payment was in flight.
func stillUnpaid(c *change.Change, news orders.StillUnpaid) {
	for _, s := range owing(c, news.Order) {
		c.Touch(s) // It may be being cancelled.
		noteDecline(c, s, news.Order, news.Verdict)
	}
	keepOwing(c, news.Order, isPastDue)
	followMoves(c, news.Order)
}
