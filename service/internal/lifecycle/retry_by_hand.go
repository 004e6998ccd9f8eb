package lifecycle

import (
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// RetryNow is a request's _retry. It leaves the scheduled retries as they are.
func RetryNow(c *change.Change, s *resources.Subscription) error {
	const trigger = "_retry"
	switch {
	case c.Held():
		return change.ErrHeld
	case !s.PastDue && s.Debts == nil:
		return problem.Invalid(trigger, "subscription %s is not past due, so there is no payment to try again", s.Number)
	}
	return retryByHand(c, s, trigger)
}

// retryByHand charges the unpaid renewal, or else every unpaid bill. A charge that is in flight is waited for.
func retryByHand(c *change.Change, s *resources.Subscription, field string) error {
	ids := []string{s.UnpaidOrderID}
	if !s.PastDue {
		ids = nil
		for _, debt := range s.Debts {
			ids = append(ids, debt.OrderID)
		}
	}
	counted := false
	for _, o := range unit.All[*resources.Order](c, "id", ids...) {
		if o.Paying() {
			c.Paying = o
			continue
		}
		if !payments.CanPay(c, s, o) {
			return problem.Invalid(field, "subscription %s has no card to charge; give it one", s.Number)
		}
		if err := permitTry(c, o, payments.SavedToken(c, s), field, !counted); err != nil {
			return err
		}
		counted = true
		if err := chargeAgain(c, o, s, byHand); err != nil {
			return err
		}
	}
	return nil
}

// permitTry says why the card with a token cannot be tried again for an order now. It counts a customer's try, if asked to.
// An order that is shared has its tries counted once, on the subscription that it belongs to.
func permitTry(c *change.Change, o *resources.Order, token, field string, count bool) error {
	s := unit.Get[*resources.Subscription](c, o.SubscriptionID)
	if s == nil {
		return nil
	}
	card, debt := s.DeclinedOn(token), s.Debt(o.ID)
	barred := card != nil && card.Barred || card == nil && debt != nil && debt.Barred
	doubted := !c.Who.IsShopper() && (s.Untold || payments.Braked(c, o)) // That advice may have been the gateway's own fault.
	if barred && !doubted {
		return problem.Invalid(field, "the bank has asked us not to try this card again; please use another")
	}
	if !count || !c.Who.IsShopper() {
		return nil
	}
	return s.CountTry(field, c.Now)
}

// PermitPlacing holds _place on an unpaid order to the limits of _retry, if it would charge a card that has been declined for it.
func PermitPlacing(c *change.Change, o *resources.Order) error {
	s, source := unit.Get[*resources.Subscription](c, o.SubscriptionID), payments.CardSourceOf(c, o)
	if s == nil || source == nil || !o.Open() || s.DeclinedOn(source.Card().Token) == nil {
		return nil
	}
	return permitTry(c, o, source.Card().Token, resources.AskPlace, true)
}
