package lifecycle

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// GiveUp ends the wait for a customer who has not acted on a decline by the time that its retries would have ended.
func GiveUp(c *change.Change, s *resources.Subscription) error {
	if resources.Reached(s.GiveUpAt, c.Now) {
		return giveUpRenewal(c, s)
	}
	for i := range s.Debts {
		debt := &s.Debts[i]
		if !resources.Reached(debt.GiveUpAt, c.Now) {
			continue
		}
		o := unit.Get[*resources.Order](c, debt.OrderID)
		if o == nil {
			return change.NotFound(resources.Orders, debt.OrderID)
		}
		if waitIsOver(c, s, &debt.Arrear, o) && isActive(s) {
			afterLastRetry(c, s)
		}
		break // That may have changed the debts. Any other is still due.
	}
	return nil
}

// giveUpRenewal goes for all that share the order and have had their time, so that their customer is told of the whole order, once.
func giveUpRenewal(c *change.Change, first *resources.Subscription) error {
	o := unit.Get[*resources.Order](c, first.UnpaidOrderID)
	if o == nil {
		return change.NotFound(resources.Orders, first.UnpaidOrderID)
	}
	others := slices.DeleteFunc(owing(c, o), func(s *resources.Subscription) bool {
		return s == first || !s.GiveUpAt.Equal(first.GiveUpAt) || s.Stopping(s.GiveUpAt)
	})
	var exhausted []*resources.Subscription
	for _, s := range append([]*resources.Subscription{first}, others...) {
		arrear := s.Arrear()
		if !waitIsOver(c, s, &arrear, o) {
			s.FallBehind(arrear)
			continue
		}
		tellOfDecline(c, s, o)
		s.StopRetrying()
		exhausted = append(exhausted, s)
	}
	if exhausted != nil {
		c.Touch(o) // It must not be paid meanwhile.
		keepOwing(c, o, isPastDue)
	}
	for _, s := range exhausted {
		afterLastRetry(c, s)
		s.NoteFailedCycle()
	}
	return nil
}

// waitIsOver reports whether an unpaid order has had all its time. If not, it sets when to look again.
func waitIsOver(c *change.Change, s *resources.Subscription, arrear *resources.Arrear, o *resources.Order) bool {
	terms := catalogue.ModelOf(c, s).Dunning
	switch {
	case o.Paying() || standsBack(c, s, o):
		arrear.GiveUpAt = c.Now.Add(retryPause)
	case payments.Braked(c, o):
		arrear.OutlastBrake(c.Now)
	case arrear.Untold && !arrear.Barred: // The decline may have been the gateway's own.
		*arrear = resources.Arrear{Declines: arrear.Declines, RetryAt: c.Now}
	case arrear.Untold:
		arrear.Told(terms, c.Now)
		tellOfDecline(c, s, o)
	default:
		arrear.GiveUpAt = time.Time{}
		return terms.AfterLastRetry != resources.EndByHolding
	}
	return false
}

// EndHold has those that were left waiting under hold for a subscription's order meet after_last_retry, if their model has another by now.
// They do so in a minute, when each has passed over the cycle that is due.
func EndHold(c *change.Change, due *resources.Subscription) {
	held := func(s *resources.Subscription) bool {
		return s.PastDue && s.NextRetryAt.IsZero() && s.GiveUpAt.IsZero() && catalogue.ModelOf(c, s).AfterLastRetry != resources.EndByHolding
	}
	if !held(due) {
		return
	}
	o := unit.Get[*resources.Order](c, due.UnpaidOrderID)
	if o == nil || o.Paying() {
		return
	}
	for _, s := range owing(c, o) {
		if held(s) {
			s.GiveUpAt = c.Now.Add(time.Minute)
		}
	}
}
