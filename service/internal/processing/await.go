package processing

import (
	"cmp"
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// paymentPatience is how long a request waits for the answers of a gateway.
const paymentPatience = resources.PaymentLease

// Await makes the calls that a committed edit has left an order with, and returns the
// saved record as they leave it, or why the edit came to nothing. The workers go on if it cannot.
func (p Processor) Await(ctx context.Context, orderID string, saved schema.Record, edit change.Edit) (schema.Record, error) {
	order, open, err := p.seeThrough(ctx, orderID)
	if err != nil {
		return nil, err
	}
	if order.Change != nil {
		if err := shortfall(order, open, resources.AskPlace, "_prorate"); err != nil {
			return nil, err
		}
	}
	if edit.Kind == resources.Captures && asksRefund(edit) {
		return saved, shortfall(order, open, resources.AskRefund, resources.AskRefund)
	}
	if edit.Kind != resources.Orders {
		if found := p.Shop.Look(ctx).Find(edit.Kind, "id", saved.Head().ID); len(found) > 0 {
			return found[0], nil
		}
		return saved, nil
	}
	for _, trigger := range triggersOf(edit) {
		if err := shortfall(order, open, trigger, trigger); err != nil {
			return nil, err
		}
	}
	return order, nil
}

// shortfall says why an order has not come as far as a trigger asks, blaming field.
// open is the attempt that it still has, if any. A promised answer counts as done, and so does a wait for a hook.
func shortfall(order *resources.Order, open *resources.PaymentAttempt, trigger, field string) error {
	switch {
	case order.Did(trigger) || open != nil && open.ActionID != "":
		return nil
	case trigger == resources.AskCreateSubscriptions && !order.AskAgainAt.IsZero():
		return nil
	case open == nil:
		return problem.Invalid(field, "%s", cmp.Or(order.Refusal, "the order is "+string(order.Status)))
	}
	unsure := problem.New(problem.Unavailable, "the payment gateway has not given a clear answer yet; "+
		"Rondo keeps asking and will then finish this request, which is safe to send again")
	if order.WantedRefund != nil && order.WantedRefund.Amount > 0 {
		unsure.Detail += " with the same Idempotency-Key; without one, it may be a second refund"
	}
	unsure.RetryAfter = 5 * time.Second
	return unsure
}

// Finish waits until the orders have no call that is due or in flight, in this process or in another.
func (p Processor) Finish(ctx context.Context, orderIDs []string) error {
	for _, id := range orderIDs {
		if _, _, err := p.seeThrough(ctx, id); err != nil {
			return err
		}
	}
	return nil
}

// seeThrough returns an order once it has no attempt that is due or in flight, and the one that it still has, if any.
func (p Processor) seeThrough(ctx context.Context, orderID string) (*resources.Order, *resources.PaymentAttempt, error) {
	patience := p.Shop.DB.RealTime().Add(paymentPatience)
	for {
		c, now := p.Shop.Look(ctx), p.Shop.DB.RealTime()
		order := unit.Get[*resources.Order](c, orderID)
		if order == nil {
			return nil, nil, c.Result(change.NotFound(resources.Orders, orderID))
		}
		var err error
		switch a := payments.AttemptOf(c, order); {
		case !order.Paying() || now.After(patience):
			return order, a, c.Result(nil)
		case a == nil || a.Leased(now):
			err = c.Result(unit.Pause(ctx, 20*time.Millisecond))
		case payments.MayCall(c, a, now):
			_, err = p.call(ctx, []string{a.ID})
			err = cmp.Or(err, ctx.Err())
		default:
			return order, a, c.Result(nil)
		}
		if err != nil {
			return nil, nil, err
		}
	}
}
