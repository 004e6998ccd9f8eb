package payments

import (
	"context"
	"errors"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// ErrNoSuchAction is the refusal of a callback that names no known payment.
var ErrNoSuchAction = problem.New(problem.NotFound, "no payment of this gateway has that action_id; if its 202 was only just sent, send this again")

// Noted is the refusal of a callback whose change is to commit all the same, as it tells the merchant.
type Noted struct{ Refusal *problem.Problem }

func (n Noted) Error() string { return n.Refusal.Error() }

// ReadCallback checks that a callback comes from an external gateway. It reads its notice, or if it has none its report.
func ReadCallback(c *change.Change, gatewayID string, body []byte, signature string) (report payment.Report, notice *payment.Notice, err error) {
	gateway := unit.Get[*resources.ExternalGateway](c, gatewayID)
	if gateway == nil {
		return report, nil, c.Result(change.NotFound(resources.ExternalGateways, gatewayID))
	}
	if previous := gateway.Overlapping(c.RealTime()); previous != "" && payment.Signed(previous, body, signature) {
		gateway = &resources.ExternalGateway{SharedSecret: previous}
	}
	notice, err = payment.ReadExternalNotice(gateway, body, signature)
	if notice == nil && err == nil {
		report, err = payment.ReadCallback(gateway, body, signature)
	}
	return report, notice, refusalToRead(err)
}

// ReadStripeEvent checks that an event comes from Stripe, and reads it.
func (g Caller) ReadStripeEvent(ctx context.Context, gatewayID string, body []byte, signature string) (payment.Notice, error) {
	c := g.Shop.Look(ctx)
	gateway := unit.Get[*resources.StripeGateway](c, gatewayID)
	if gateway == nil {
		return payment.Notice{}, c.Result(change.NotFound(resources.StripeGateways, gatewayID))
	}
	notice, err := g.Client.ReadStripeEvent(gateway, body, signature)
	return notice, refusalToRead(err)
}

func refusalToRead(err error) error {
	switch {
	case errors.Is(err, payment.ErrForged), errors.Is(err, payment.ErrForgedEvent):
		return problem.New(problem.Unauthorized, "%v", err)
	case err != nil:
		return problem.New(problem.BadRequest, "%v", err)
	}
	return nil
}

// HearReport returns the answer in a gateway's report on an asynchronous payment, or nil if it repeats one that is settled.
func HearReport(c *change.Change, gatewayID string, report payment.Report) (*Answer, error) {
	action := store.Eq("action_id", report.ActionID())
	open := unit.Where[*resources.PaymentAttempt](c, store.And{action, store.Eq("payment_gateway_id", gatewayID)})
	if len(open) == 0 {
		return nil, checkRepeat(c, gatewayID, action, report)
	}
	a := open[0]
	verdict := report.VerdictAt(unit.Get[*resources.ExternalGateway](c, gatewayID), a, unit.Get[*resources.Order](c, a.OrderID))
	if verdict.Definite() {
		noteMended(c, a)
		return &Answer{a, verdict}, nil
	}
	refusal := problem.New(problem.Validation, "%s", verdict.Message)
	if verdict.Fault && verdict.Outcome == resources.Unknown {
		noteFault(c, a, verdict)
		a.Fault, a.Message = true, verdict.Message
		return nil, Noted{refusal}
	}
	return nil, refusal
}

func checkRepeat(c *change.Change, gatewayID string, action store.Cond, report payment.Report) error {
	for _, recorded := range resources.Ledgers {
		for _, settled := range schema.Typed[resources.Movement](c.Query(store.Query{Kind: recorded.Kind, Where: action})) {
			order := unit.Get[*resources.Order](c, settled.Result().OrderID)
			if order == nil || order.GatewayID != gatewayID {
				continue
			}
			if report.Success != nil && *report.Success != settled.Result().Succeeded {
				c.Shop.Log.Error("a gateway's callback contradicts a recorded outcome; put it right at the gateway", "order", order.Number, "type", recorded.Kind.Type)
				return problem.New(problem.Validation, "this payment was recorded with the opposite outcome, which stands; put it right on your side")
			}
			return nil
		}
	}
	return ErrNoSuchAction
}
