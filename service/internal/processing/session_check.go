package processing

import (
	"context"
	"errors"
	"slices"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/problem"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// CheckSession reads from its gateway what has come of a payment session, applies that once, and sees through the
// payment that follows. The customer's return, an event and the workers all come here, in any order.
func (p Processor) CheckSession(ctx context.Context, id string) (*resources.PaymentSession, error) {
	s, paying, err := p.lookAt(ctx, id)
	if err == nil && s.Status == resources.SessionVoiding {
		s, _, err = p.lookAt(ctx, id)
	}
	if err == nil && paying != "" {
		_, _, err = p.seeThrough(ctx, paying)
	}
	return s, err
}

// CheckDueSessions is the workers' look at sessions that nobody has come back from.
func (p Processor) CheckDueSessions(ctx context.Context, ids []string) error {
	due, err := change.Collect(ctx, p.Shop, ids, func(c *change.Change, ids []string) (due []string, _ error) {
		for _, s := range unit.All[*resources.PaymentSession](c, "id", ids...) {
			if !resources.Reached(s.DueAt, c.Now) {
				continue
			}
			if !s.LookLater(c.Now) {
				expire(c, s)
			}
			due = append(due, s.ID)
		}
		return due, nil
	})
	for _, id := range due {
		// A gateway that cannot be asked now is asked at the next look.
		if _, checkErr := p.CheckSession(ctx, id); problem.Of(checkErr) == nil {
			err = errors.Join(err, checkErr)
		}
	}
	return err
}

// lookAt makes one call about a session, and commits what it shows. It returns the order that this leaves with a payment under way, if any.
func (p Processor) lookAt(ctx context.Context, id string) (s *resources.PaymentSession, paying string, err error) {
	c := p.Shop.Look(ctx)
	s = unit.Get[*resources.PaymentSession](c, id)
	if s == nil {
		return nil, "", c.Result(change.NotFound(resources.PaymentSessions, id))
	}
	if s.Status == resources.SessionCompleted || s.Status == resources.SessionVoided {
		return s, s.OrderID, nil
	}
	call, err := payments.SessionCall(c, s)
	if err := c.Result(err); err != nil {
		return s, "", err
	}
	var result resources.SessionResult
	verdict := resources.Verdict{Message: "it has been deleted"}
	if s.Status != resources.SessionVoiding {
		result, verdict = p.ReadSession(ctx, call)
	} else if call.Gateway != nil {
		verdict = p.Client.VoidSession(ctx, call)
	}
	err = p.Shop.Commit(context.WithoutCancel(ctx), access.System, func(c *change.Change) error {
		s, paying = unit.Get[*resources.PaymentSession](c, id), ""
		switch {
		case s == nil:
		case verdict.Fault:
			payments.ReportFault(c, s.GatewayID, verdict)
			awaitMending(c, s)
		case verdict.Outcome != resources.Succeeded:
		case call.Session.Status == resources.SessionVoiding:
			voided(c, s)
		default:
			takeResult(c, s, result)
		}
		if c.Paying != nil {
			paying = c.Paying.ID
			c.Wake()
		}
		return nil
	})
	if err == nil && verdict.Outcome != resources.Succeeded {
		err = unreadable(verdict)
	}
	return s, paying, err
}

// awaitMending has an open session looked at within an hour of the mending of its gateway's fault, for as long as a payment in it could be held.
func awaitMending(c *change.Change, s *resources.PaymentSession) {
	const (
		longestHold     = 7 * 24 * time.Hour
		looksInHalfHour = 4
	)
	if s.Status == resources.SessionOpen && s.Looks > looksInHalfHour && c.Now.Before(s.CreatedAt.Add(longestHold)) {
		s.Looks = looksInHalfHour
		s.LookLater(c.Now)
	}
}

// GiveTestCard has the customer of a session on a test shop's own page give a card of a kind.
func (p Processor) GiveTestCard(ctx context.Context, id, kind string) error {
	return p.Shop.Commit(ctx, access.System, func(c *change.Change) error {
		s := unit.Get[*resources.PaymentSession](c, id)
		if _, known := resources.TestCardCodes[kind]; !known || s == nil || !s.BuiltIn {
			return problem.New(problem.Validation, "there is no such test card")
		}
		if s.Awaited() && s.Card.Token == "" && s.ExpiresAt.After(c.RealTime()) {
			s.Card = resources.NewTestCard(kind, s.ID, c.Now)
		}
		return nil
	})
}

// checkGivenBack alerts the merchant if every refund of a voided session's payment has failed.
func (p Processor) checkGivenBack(ctx context.Context, id string, refunds []payment.Refund) error {
	if len(refunds) == 0 || slices.ContainsFunc(refunds, func(r payment.Refund) bool { return r.Failure == "" }) {
		return nil
	}
	return p.Shop.Commit(ctx, access.System, func(c *change.Change) error {
		s, last := unit.Get[*resources.PaymentSession](c, id), refunds[len(refunds)-1]
		if s == nil || s.Status != resources.SessionVoided || s.FailedRefund == last.Token {
			return nil
		}
		s.FailedRefund = last.Token
		c.Alert("A payment that came too late could not be refunded", money.Format(last.Amount, s.CurrencyCode)+" was to go back to a customer, as "+s.Message+
			". The refund has failed ("+last.Failure+"). Please refund "+s.PaymentToken+" at your gateway, or pay them another way.", s.OrderID)
		return nil
	})
}
