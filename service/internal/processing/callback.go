package processing

import (
	"context"
	"errors"
	"time"

	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// callbackPatience is how long a callback waits for the 202 that it has overtaken to be stored.
const callbackPatience = 2 * time.Second

// Callback settles an external gateway's report on an asynchronous payment. A repeat changes nothing.
func (p Processor) Callback(ctx context.Context, gatewayID string, body []byte, signature string) error {
	report, err := payments.ReadCallback(p.Shop.Look(ctx), gatewayID, body, signature)
	if err != nil {
		return err
	}
	patience := p.Shop.DB.RealTime().Add(callbackPatience)
	for {
		err := p.Shop.Commit(ctx, access.System, func(c *change.Change) error {
			answer, err := payments.HearReport(c, gatewayID, report)
			if answer != nil {
				Settle(c, *answer)
				c.Wake()
			}
			return err
		})
		if !errors.Is(err, payments.ErrNoSuchAction) || p.Shop.DB.RealTime().After(patience) {
			return err
		}
		if err := unit.Pause(ctx, 50*time.Millisecond); err != nil {
			return err
		}
	}
}
