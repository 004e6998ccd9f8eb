package processing

import (
	"cmp"
	"context"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// errTooEarly has a gateway send a notice again, as it is about a payment whose last step is not recorded yet.
var errTooEarly = problem.New(problem.Unavailable, "that payment is still being recorded; send this again later")

// StripeEvent checks one of Stripe's events, and follows it. A repeat changes nothing, and neither does one about a payment that is not Rondo's.
func (p Processor) StripeEvent(ctx context.Context, gatewayID string, body []byte, signature string) error {
	notice, err := p.ReadStripeEvent(ctx, gatewayID, body, signature)
	if err != nil {
		return err
	}
	return p.hear(ctx, gatewayID, notice)
}

func (p Processor) hear(ctx context.Context, gatewayID string, notice payment.Notice) error {
	switch {
	case notice.SessionID != "":
		c := p.Shop.Look(ctx)
		if s := unit.Get[*resources.PaymentSession](c, notice.SessionID); s == nil || s.GatewayID != gatewayID {
			return c.Result(nil)
		}
		_, err := p.CheckSession(ctx, notice.SessionID)
		return err
	case notice.Card != nil:
		return p.Shop.Commit(ctx, access.System, func(c *change.Change) error {
			for _, news := range payments.HearOfCard(c, gatewayID, notice) {
				c.Fail(lifecycle.FollowCard(c, news))
				c.Wake()
			}
			return nil
		})
	case notice.Payment != "":
		return p.hearOfPayment(ctx, gatewayID, notice)
	}
	return nil
}

func (p Processor) hearOfPayment(ctx context.Context, gatewayID string, notice payment.Notice) error {
	c := p.Shop.Look(ctx)
	o, _ := payments.OrderAuthorizedAs(c, gatewayID, notice.Payment)
	stripe := unit.Get[*resources.StripeGateway](c, gatewayID)
	if err := c.Result(nil); err != nil {
		return err
	}
	var origin payment.Origin
	verdict := resources.Verdict{Outcome: resources.Succeeded}
	switch {
	case o == nil && stripe == nil:
		return problem.New(problem.NotFound, "no authorization of this gateway has that transaction_token")
	case stripe == nil:
		origin.Captured = notice.Refunds != nil // Only money that was taken can be given back.
	case o == nil || notice.Refunds != nil && o.PaymentStatus == resources.Authorized:
		origin, verdict = p.Client.OriginOf(ctx, stripe, notice.Payment)
	}
	if stripe != nil && verdict.Outcome == resources.Succeeded && notice.Refunds != nil && (o != nil || origin.SessionID != "") {
		notice.Refunds, verdict = p.Client.Refunds(ctx, stripe, notice.Payment)
	}
	switch {
	case verdict.Outcome != resources.Succeeded:
		return unreadable(verdict)
	case o == nil:
		return cmp.Or(p.checkGivenBack(ctx, origin.SessionID, notice.Refunds), p.checkForeign(ctx, gatewayID, notice.Payment, origin))
	}
	return p.patiently(ctx, errTooEarly, func() error {
		return p.Shop.Commit(ctx, access.System, func(c *change.Change) error { return follow(c, gatewayID, notice, origin) })
	})
}

// checkForeign lets go of a payment that no order had, unless one is about to have it, or has by now.
func (p Processor) checkForeign(ctx context.Context, gatewayID, token string, origin payment.Origin) error {
	c := p.Shop.Look(ctx)
	session, order := unit.Get[*resources.PaymentSession](c, origin.SessionID), unit.First[*resources.Order](c, "number", origin.OrderNumber)
	awaited := session != nil && session.Status == resources.SessionOpen || order != nil && order.Paying() && order.PlacedAt.IsZero() ||
		unit.Get[*resources.PaymentAttempt](c, origin.AttemptID) != nil
	if known, _ := payments.OrderAuthorizedAs(p.Shop.Look(ctx), gatewayID, token); awaited || known != nil {
		return c.Result(errTooEarly)
	}
	return c.Result(nil)
}

func unreadable(v resources.Verdict) error {
	return problem.New(problem.Unavailable, "the gateway could not be asked about it (%s); try again later", v.Message)
}

// follow has an order and its subscriptions follow a notice. An order that is waiting for its gateway first has to have that answer.
func follow(c *change.Change, gatewayID string, notice payment.Notice, origin payment.Origin) error {
	o, current := payments.OrderAuthorizedAs(c, gatewayID, notice.Payment)
	switch {
	case o == nil:
		return nil
	case notice.Dispute != nil && orders.WasCharged(o):
		news, err := orders.HearOfDispute(c, o, *notice.Dispute, notice.At)
		lifecycle.Follow(c, news)
		return err
	case !current || o.PaymentStatus == resources.Unpaid:
		return nil
	case o.Paying():
		return errTooEarly
	case notice.Hold != nil:
		lifecycle.Follow(c, orders.HoldEnded(c, o, notice.Payment, notice.Hold.Lapsed))
	case origin.Captured:
		lifecycle.Follow(c, orders.CapturedAtGateway(c, o, notice.Payment, origin.Uncaptured))
	}
	for _, refund := range notice.Refunds {
		lifecycle.Follow(c, orders.HearOfRefund(c, o, refund))
	}
	return nil
}
