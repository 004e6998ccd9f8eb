package payments

import (
	"cmp"
	"context"
	"iter"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/service/internal/change"
)

// settleWithin is how long a reply waits for the rest of its batch, so that they can share a commit.
const settleWithin = 250 * time.Millisecond

// Caller calls gateways, always outside any transaction.
type Caller struct {
	Shop   *change.Shop
	Client *payment.Client
}

// Reply is what came of one call. It need not be definite.
type Reply struct {
	Call    payment.Call
	Verdict resources.Verdict
}

// Ask makes leased calls all at once, and yields their replies in waves of those that came close together.
func (g Caller) Ask(ctx context.Context, calls []payment.Call) iter.Seq[[]Reply] {
	return func(yield func([]Reply) bool) {
		replies := make(chan Reply, len(calls))
		for i := range calls {
			go func() {
				verdict := g.ask(ctx, calls[i])
				calls[i].Body = nil // A thousand bodies would otherwise wait in memory for their commit.
				replies <- Reply{calls[i], verdict}
			}()
		}
		for left := len(calls); left > 0; {
			wave := nextWave(replies, left)
			left -= len(wave)
			if !yield(wave) {
				return
			}
		}
	}
}

func (g Caller) ask(ctx context.Context, call payment.Call) resources.Verdict {
	began, a := g.Shop.DB.RealTime(), call.Attempt
	verdict := g.Client.Ask(ctx, call)
	if a.Taken {
		return verdict // The gateway was not called, so there is nothing to measure.
	}
	outcome := cmp.Or(string(verdict.Outcome), "unknown")
	g.Shop.Metrics.Gateway.WithLabelValues(a.GatewayID, string(a.Operation), outcome).Observe(g.Shop.DB.RealTime().Sub(began).Seconds())
	if verdict.Outcome == resources.Unknown && a.Calls == 1 {
		g.Shop.Log.Warn("a gateway gave no clear answer, and will be asked again", "gateway", a.GatewayID, "operation", a.Operation, "order", call.Order.Number)
	}
	return verdict
}

// nextWave waits for one reply, and then briefly for the others.
func nextWave(replies <-chan Reply, most int) []Reply {
	wave := []Reply{<-replies}
	late := time.After(settleWithin)
	for len(wave) < most {
		select {
		case next := <-replies:
			wave = append(wave, next)
		case <-late:
			return wave
		}
	}
	return wave
}

// Hear returns the answer in a reply. If it has none, Hear notes when to ask again, and returns nil.
func Hear(c *change.Change, a *resources.PaymentAttempt, reply Reply) *Answer {
	v := reply.Verdict
	if v.Definite() {
		noteMended(c, a)
		return &Answer{a, v}
	}
	if v.Fault {
		noteFault(c, a, v)
	}
	a.StaysOpen(reply.Call.Attempt.Calls, v, c.Now)
	if a.Calls >= resources.StallsAfter && !a.Stalled {
		a.Stalled = true
		c.Emit(a, "stall").Because(a.Message)
	}
	if gateway := Gateway(c, a.GatewayID); gateway != nil && v.RetryAfter > 0 {
		gateway.Brake().HeldUntil = c.Now.Add(v.RetryAfter)
	}
	return givenUp(a, v)
}

// noteMended clears a gateway's fault once an attempt that waited for it has an answer, even a decline.
func noteMended(c *change.Change, a *resources.PaymentAttempt) {
	if !a.Fault {
		return
	}
	if gateway := Gateway(c, a.GatewayID); gateway != nil {
		gateway.Brake().Fault = ""
	}
}

// givenUp declines an attempt that has moved no money, if someone waits for it who is better told no than surprised hours later.
func givenUp(a *resources.PaymentAttempt, v resources.Verdict) *Answer {
	no := resources.Verdict{Outcome: resources.Declined, Code: "gateway_fault", Message: v.Explain()}
	switch checkout := a.Operation == resources.Authorizing && !a.Renewal; {
	case a.Sent > 0:
		return nil
	case checkout && v.Fault:
		no.Message = "the shop cannot take payments at the moment; nothing was charged"
	case checkout:
		no.Code, no.Message = "gateway_unreachable", "the payment gateway cannot be reached; nothing was charged"
	case v.Outcome != resources.Rejected || a.Operation != resources.Refunding && a.Operation != resources.Voiding:
		return nil
	}
	return &Answer{a, no}
}
