package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
)

// settleWithin is how long an answer waits for the rest of its batch, so that they can share a commit.
const settleWithin = 250 * time.Millisecond

var orderParts = []string{"order.line_items", "order.customer", "order.shipping_address", "order.billing_address", "order.payment_source"}

type answered struct {
	payment.Call
	verdict resources.Verdict
}

// workGateway is callGateway at the gateway's pace. Each batch in hand has an
// even share of the rate, so the limit holds however many processes there are.
func (s *Service) workGateway(ctx context.Context, ids []string) error {
	began := s.db.RealTime()
	calls, err := s.callGateway(ctx, ids)
	if len(calls) > 0 {
		limits := calls[0].Gateway.Limits()
		share := time.Duration(len(calls)*limits.Width().Batches) * time.Second / time.Duration(limits.PerSecond)
		_ = unit.Pause(ctx, began.Add(share).Sub(s.db.RealTime())) // A process that is stopping need not wait.
	}
	return err
}

// callGateway leases the attempts that are due, makes their calls outside any
// transaction, and settles the answers. It returns the calls that it made.
func (s *Service) callGateway(ctx context.Context, ids []string) ([]payment.Call, error) {
	// The time runs from before the lease, so a process that stalls makes no call once it has lapsed.
	inHand := context.WithoutCancel(ctx)
	calling, cancel := context.WithTimeout(inHand, payment.Timeout)
	defer cancel()
	var calls []payment.Call
	err := s.inBatch(ctx, ids, func(c *change, ids []string) error {
		leased, err := c.lease(ids)
		c.committed = func() { calls = append(calls, leased...) }
		return err
	})
	answers := make(chan answered, len(calls))
	for _, call := range calls {
		go func() { answers <- answered{call, s.ask(calling, call)} }()
	}
	for left := len(calls); left > 0; {
		wave := gather(answers, left)
		left -= len(wave)
		err = errors.Join(err, s.settleAll(inHand, wave))
	}
	return calls, err
}

func (s *Service) ask(ctx context.Context, call payment.Call) resources.Verdict {
	began, a := s.db.RealTime(), call.Attempt
	verdict := s.payments.Ask(ctx, call)
	outcome := cmp.Or(string(verdict.Outcome), "unknown")
	s.Metrics.Gateway.WithLabelValues(a.GatewayID, string(a.Operation), outcome).Observe(s.db.RealTime().Sub(began).Seconds())
	if verdict.Outcome == resources.Unknown && a.Calls == 1 {
		s.log.Warn("a gateway gave no clear answer, and will be asked again", "gateway", a.GatewayID, "operation", a.Operation, "order", call.Order.Number)
	}
	return verdict
}

// gather waits for one answer, and then briefly for the others.
func gather(answers <-chan answered, most int) []answered {
	wave := []answered{<-answers}
	for late := time.After(settleWithin); len(wave) < most; {
		select {
		case next := <-answers:
			wave = append(wave, next)
		case <-late:
			return wave
		}
	}
	return wave
}

func (c *change) lease(ids []string) ([]payment.Call, error) {
	now := c.service.db.RealTime()
	attempts := slices.DeleteFunc(unit.All[*resources.PaymentAttempt](c, "id", ids...), func(a *resources.PaymentAttempt) bool { return !c.mayCall(a, now) })
	var orders []schema.Record
	for _, o := range c.ordersOf(attempts) {
		orders = append(orders, o)
	}
	c.preload(orders, "payment_source")
	if len(attempts) > 0 && c.gateway(attempts[0].GatewayID).Kind() == resources.ExternalGateways {
		c.preload(orders, "line_items", "customer", "shipping_address", "billing_address")
	}
	calls := make([]payment.Call, len(attempts))
	for i, a := range attempts {
		a.Lease(now)
		var err error
		if calls[i], err = c.call(a); err != nil {
			return nil, err
		}
	}
	return calls, nil
}

// mayCall lets the first call of a request through a hold, as someone is waiting for it.
func (c *change) mayCall(a *resources.PaymentAttempt, realTime time.Time) bool {
	gateway, awaited := c.gateway(a.GatewayID), a.Calls == 0 && a.Actor != access.System.Actor() && !a.Renewal
	return gateway != nil && (awaited || !gateway.Brake().HeldUntil.After(c.Now)) && resources.Reached(a.DueAt, c.Now) && !a.Leased(realTime)
}

func (c *change) ordersOf(attempts []*resources.PaymentAttempt) []*resources.Order {
	ids := make([]string, len(attempts))
	for i, a := range attempts {
		ids[i] = a.OrderID
	}
	return unit.All[*resources.Order](c, "id", ids...)
}

func (c *change) call(a *resources.PaymentAttempt) (call payment.Call, err error) {
	call = payment.Call{Gateway: c.gateway(a.GatewayID), Attempt: a, Order: unit.Get[*resources.Order](c, a.OrderID)}
	if call.Order != nil {
		call.Source = c.cardSourceOf(call.Order)
	}
	var subject schema.Record = call.Source
	if prior := a.Operation.ActsOn(); prior != nil {
		subject = nil
		for _, record := range c.Find(prior, "order_id", a.OrderID) {
			if movement, _ := record.(resources.Movement); movement.Result().Succeeded {
				subject, call.Prior = movement, movement.Result()
			}
		}
	}
	if subject == nil {
		return call, fmt.Errorf("payment attempt %s has nothing to act on", a.ID)
	}
	if call.Gateway.Kind() == resources.ExternalGateways {
		call.Body, err = c.document(subject, orderParts, schema.Admin)
	}
	return call, err
}

// settleAll commits a wave of answers. If that fails, the leases lapse and the same questions are asked again.
func (s *Service) settleAll(ctx context.Context, wave []answered) error {
	byID, ids := map[string]answered{}, make([]string, len(wave))
	for i, answer := range wave {
		byID[answer.Attempt.ID], ids[i] = answer, answer.Attempt.ID
	}
	return s.inBatch(ctx, ids, func(c *change, ids []string) error {
		attempts := unit.All[*resources.PaymentAttempt](c, "id", ids...)
		var runs, subscriptions, counting []string
		for _, o := range c.ordersOf(attempts) {
			runs = append(runs, o.OpenRuns...)
		}
		for _, run := range unit.All[*resources.Run](c, "id", runs...) {
			if subscriptions = append(subscriptions, run.SubscriptionID); run.Counted != nil {
				counting = append(counting, run.SubscriptionID)
			}
		}
		c.Fetch(resources.Subscriptions, "id", subscriptions...)
		c.Fetch(resources.SubscriptionItems, "order_subscription_id", counting...)
		for _, a := range attempts {
			c.hear(a, byID[a.ID])
		}
		return nil
	})
}

func (c *change) hear(a *resources.PaymentAttempt, answer answered) {
	v := answer.verdict
	if v.Definite() {
		c.settle(a, v)
		return
	}
	a.StaysOpen(answer.Attempt.Calls, v, c.Now)
	if a.Calls >= resources.StallsAfter && !a.Stalled {
		a.Stalled = true
		c.emit(a, "stall").Because(a.Message)
	}
	if gateway := c.gateway(a.GatewayID); gateway != nil && v.RetryAfter > 0 {
		gateway.Brake().HeldUntil = c.Now.Add(v.RetryAfter)
	}
	// A customer at the checkout is better told no than charged hours later.
	if a.Sent == 0 && a.Operation == resources.Authorizing && !a.Renewal {
		c.settle(a, resources.Verdict{Outcome: resources.Declined, Code: "gateway_unreachable", Message: "the payment gateway cannot be reached; nothing was charged"})
	}
}
