package service

import (
	"context"
	"errors"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

// callbackPatience is how long a callback waits for the 202 that it has overtaken to be stored.
const callbackPatience = 2 * time.Second

var errNoSuchAction = problem.New(problem.NotFound, "no payment of this gateway has that action_id; if its 202 was only just sent, send this again")

// Callback takes an external gateway's report on an asynchronous payment. A repeat changes nothing.
func (s *Service) Callback(ctx context.Context, gatewayID string, body []byte, signature string) error {
	c := s.look(ctx)
	gateway := unit.Get[*resources.ExternalGateway](c, gatewayID)
	if gateway == nil {
		return c.Result(notFound(resources.ExternalGateways, gatewayID))
	}
	report, err := payment.ReadCallback(gateway, body, signature)
	if errors.Is(err, payment.ErrForged) {
		return problem.New(problem.Unauthorized, "%v", err)
	} else if err != nil {
		return problem.New(problem.BadRequest, "%v", err)
	}
	for patience := s.db.RealTime().Add(callbackPatience); ; {
		err := s.commit(ctx, access.System, func(c *change) error { return c.takeReport(gatewayID, report) })
		if !errors.Is(err, errNoSuchAction) || s.db.RealTime().After(patience) {
			return err
		}
		if err := unit.Pause(ctx, 50*time.Millisecond); err != nil {
			return err
		}
	}
}

func (c *change) takeReport(gatewayID string, report payment.Report) error {
	action := store.Eq("action_id", report.ActionID())
	if open := unit.Where[*resources.PaymentAttempt](c, store.And{action, store.Eq("payment_gateway_id", gatewayID)}); len(open) > 0 {
		a := open[0]
		verdict := report.Verdict(a)
		if !verdict.Definite() {
			return problem.New(problem.Validation, "%s", verdict.Message)
		}
		c.settle(a, verdict)
		c.wake = true
		return nil
	}
	for _, ledger := range resources.Ledgers {
		for _, settled := range c.Query(store.Query{Kind: ledger.Kind, Where: action}) {
			order, _ := c.follow(settled, "order").(*resources.Order)
			if order == nil || order.GatewayID != gatewayID {
				continue
			}
			if movement, _ := settled.(resources.Movement); report.Success != nil && *report.Success != movement.Result().Succeeded {
				c.service.log.Error("a gateway's callback contradicts a recorded outcome; put it right at the gateway", "order", order.Number, "type", ledger.Kind.Type)
				return problem.New(problem.Validation, "this payment was recorded with the opposite outcome, which stands; put it right on your side")
			}
			return nil
		}
	}
	return errNoSuchAction
}
