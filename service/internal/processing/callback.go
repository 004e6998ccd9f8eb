package processing

import (
	"cmp"
	"context"
	"errors"
	"time"

	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// callbackPatience is how long a callback waits for the answer that it has overtaken to be stored.
const callbackPatience = 2 * time.Second

// Callback settles an external gateway's report on an asynchronous payment, or hears its notice. A repeat changes nothing.
func (p Processor) Callback(ctx context.Context, gatewayID string, body []byte, signature string) error {
	report, notice, err := payments.ReadCallback(p.Shop.Look(ctx), gatewayID, body, signature)
	if err != nil {
		return err
	}
	if notice != nil {
		return p.hear(ctx, gatewayID, *notice)
	}
	return p.patiently(ctx, payments.ErrNoSuchAction, func() error {
		var refusal error
		err := p.Shop.Commit(ctx, access.System, func(c *change.Change) error {
			answer, err := payments.HearReport(c, gatewayID, report)
			if answer != nil {
				Settle(c, *answer)
				c.Wake()
			}
			refusal = nil
			if noted, ok := errors.AsType[payments.Noted](err); ok {
				refusal, err = noted.Refusal, nil
			}
			return err
		})
		return cmp.Or(err, refusal)
	})
}

// patiently does something again for a little while, for as long as it fails as it has come too early.
func (p Processor) patiently(ctx context.Context, tooEarly error, do func() error) error {
	patience := p.Shop.DB.RealTime().Add(callbackPatience)
	for {
		if err := do(); !errors.Is(err, tooEarly) || p.Shop.DB.RealTime().After(patience) {
			return err
		}
		if err := unit.Pause(ctx, 50*time.Millisecond); err != nil {
			return err
		}
	}
}
