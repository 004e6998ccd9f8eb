package service

import (
	"cmp"
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
)

// paymentPatience is how long a request waits for the answers of a gateway.
const paymentPatience = resources.PaymentLease

// rehearse runs an edit as if the gateway said yes to everything, and commits
// nothing. So a trigger that would be refused after a charge is refused before it.
func (s *Service) rehearse(ctx context.Context, who access.Caller, edit Edit) error {
	c := s.trial(ctx, who)
	_, err := c.save(edit)
	return c.Result(err)
}

// awaitPayment makes the calls that a request has left an order with, and
// returns the saved record as they leave it. The workers go on if it cannot.
func (s *Service) awaitPayment(ctx context.Context, orderID string, saved schema.Record, edit Edit) (schema.Record, error) {
	order, open, err := s.seeThrough(ctx, orderID)
	if err != nil {
		return nil, err
	}
	if order.Change != nil {
		if err := outcomeOf(order, open, resources.AskPlace, "_prorate"); err != nil {
			return nil, err
		}
	}
	if edit.Kind != resources.Orders {
		if found := s.look(ctx).Find(edit.Kind, "id", saved.Head().ID); len(found) > 0 {
			saved = found[0]
		}
		return saved, nil
	}
	for _, trigger := range edit.triggers() {
		if err := outcomeOf(order, open, trigger, trigger); err != nil {
			return nil, err
		}
	}
	return order, nil
}

// outcomeOf says why an order has not come as far as a trigger asks, blaming field. A promised answer counts as done.
func outcomeOf(order *resources.Order, open *resources.PaymentAttempt, trigger, field string) error {
	switch {
	case order.Did(trigger) || open != nil && open.ActionID != "":
		return nil
	case open == nil:
		return problem.Invalid(field, "%s", cmp.Or(order.Refusal, "the order is "+string(order.Status)))
	}
	unsure := problem.New(problem.Unavailable, "the payment gateway has not given a clear answer yet; "+
		"Rondo keeps asking and will then finish this request, which is safe to send again")
	unsure.RetryAfter = 5 * time.Second
	return unsure
}

// seeThrough returns an order once it has no attempt that is due or in flight, and the one that it still has, if any.
func (s *Service) seeThrough(ctx context.Context, orderID string) (*resources.Order, *resources.PaymentAttempt, error) {
	for patience := s.db.RealTime().Add(paymentPatience); ; {
		c, now := s.look(ctx), s.db.RealTime()
		order := unit.Get[*resources.Order](c, orderID)
		if order == nil {
			return nil, nil, c.Result(notFound(resources.Orders, orderID))
		}
		a := unit.Get[*resources.PaymentAttempt](c, order.AttemptID)
		var err error
		switch {
		case !order.Paying() || now.After(patience):
			return order, a, c.Result(nil)
		case a == nil || a.Leased(now):
			err = c.Result(unit.Pause(ctx, 20*time.Millisecond))
		case c.mayCall(a, now):
			if _, err = s.callGateway(ctx, []string{a.ID}); err == nil {
				err = ctx.Err()
			}
		default:
			return order, a, c.Result(nil)
		}
		if err != nil {
			return nil, nil, err
		}
	}
}
