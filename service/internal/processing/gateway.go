package processing

import (
	"context"
	"errors"
	"slices"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// Processor does the steps that wait on a gateway. Unlike a rule, each of its methods makes several commits.
type Processor struct{ payments.Caller }

// Work calls one gateway about some attempts, at its pace. Each batch in hand has
// an even share of the rate, so the limit holds however many processes there are. A capture that needs no call uses none of it.
func (p Processor) Work(ctx context.Context, ids []string) error {
	began := p.Shop.DB.RealTime()
	calls, err := p.call(ctx, ids)
	calls = slices.DeleteFunc(calls, func(call payment.Call) bool { return call.Attempt.Taken })
	if len(calls) > 0 {
		limits := calls[0].Gateway.Limits()
		share := time.Duration(len(calls)*limits.Width().Batches) * time.Second / time.Duration(limits.PerSecond)
		_ = unit.Pause(ctx, began.Add(share).Sub(p.Shop.DB.RealTime())) // A process that is stopping need not wait.
	}
	return err
}

// call leases the attempts that are due, makes their calls outside any
// transaction, and settles the answers. It returns the calls that it made.
func (p Processor) call(ctx context.Context, ids []string) ([]payment.Call, error) {
	// The time runs from before the lease, so a process that stalls makes no call once it has lapsed.
	inHand := context.WithoutCancel(ctx)
	calling, cancel := context.WithTimeout(inHand, payment.Timeout)
	defer cancel()
	calls, err := change.Collect(ctx, p.Shop, ids, payments.Lease)
	for wave := range p.Ask(calling, calls) {
		err = errors.Join(err, p.settleAll(inHand, wave))
	}
	return calls, err
}

// settleAll commits a wave of replies. If that fails, the leases lapse and the same questions are asked again.
func (p Processor) settleAll(ctx context.Context, wave []payments.Reply) error {
	replies, ids := map[string]payments.Reply{}, make([]string, len(wave))
	for i, reply := range wave {
		ids[i] = reply.Call.Attempt.ID
		replies[ids[i]] = reply
	}
	return p.Shop.InBatch(ctx, ids, func(c *change.Change, ids []string) error {
		attempts := unit.All[*resources.PaymentAttempt](c, "id", ids...)
		lifecycle.FetchOwing(c, payments.OrdersOf(c, attempts))
		for _, a := range attempts {
			if answer := payments.Hear(c, a, replies[a.ID]); answer != nil {
				Settle(c, *answer)
			}
		}
		return nil
	})
}
