package lifecycle

import (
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

func giveUpRenewal(c *change.Change, s *resources.Subscription) error {
	o := unit.Get[*resources.Order](c, s.UnpaidOrderID)
	if o == nil {
		return change.NotFound(resources.Orders, s.UnpaidOrderID)
	}
	arrear := s.Arrear()
	if !waitIsOver(c, s, &arrear, o) {
		s.FallBehind(arrear)
		return nil
	}
	c.Touch(o) // It must not be paid meanwhile.
	tellOfDecline(c, s, o)
	s.StopRetrying()
	keepOwing(c, o, isPastDue)
	afterLastRetry(c, s)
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
	case arrear.Untold:
		arrear.Told(terms, c.Now)
		tellOfDecline(c, s, o)
	default:
		arrear.GiveUpAt = time.Time{}
		return terms.AfterLastRetry != resources.EndByHolding
	}
	return false
}
