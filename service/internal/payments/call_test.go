package payments

import (
	"testing"
	"time"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

var (
	timeout     = resources.Verdict{Message: "no answer"}
	unreachable = resources.Verdict{Message: "connection refused", Unsent: true}
)

// hear makes one more call about an attempt, and returns what comes of its verdict.
func hear(c *change.Change, a *attempt, v resources.Verdict) *Answer {
	a.Lease(c.RealTime())
	return Hear(c, a, Reply{Call: payment.Call{Attempt: a}, Verdict: v})
}

func TestWhichRepliesSettleAnAttempt(t *testing.T) {
	checkout := func(*attempt) {}
	for _, row := range []struct {
		story   string
		arrange func(*attempt)
		reply   resources.Verdict
		want    resources.Outcome
	}{
		{"a success", checkout, ct.Yes, resources.Succeeded},
		{"a decline", checkout, ct.NoFunds, resources.Declined},
		{"not a timeout", checkout, timeout, resources.Unknown},
		{"not a promise", checkout, resources.Verdict{Outcome: resources.Promised, ActionID: "act_17"}, resources.Unknown},
		{"a checkout that cannot connect is given up", checkout, unreachable, resources.Declined},
		{"unless an earlier call may have arrived", func(a *attempt) { a.Lease(time.Time{}) }, unreachable, resources.Unknown},
		{"a renewal that cannot connect waits", func(a *attempt) { a.Renewal = true }, unreachable, resources.Unknown},
		{"so does a capture", func(a *attempt) { a.Operation = resources.Capturing }, unreachable, resources.Unknown},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			_, a := checkOut(shop)
			row.arrange(a)
			c := shop.Begin()
			got := resources.Unknown
			if answer := hear(c, ct.In(c, a), row.reply); answer != nil {
				got = answer.Verdict.Outcome
			}
			ct.Want(t, "outcome", got, row.want)
		})
	}
}

func TestWhenAnUnclearReplyIsAskedAboutAgain(t *testing.T) {
	for _, row := range []struct {
		story           string
		reply           resources.Verdict
		due, restsUntil string
	}{
		{"15 seconds after a timeout", timeout, "2027-04-21 09:00:15", ""},
		{"15 minutes after a promise", resources.Verdict{Outcome: resources.Promised}, "2027-04-21 09:15", ""},
		{"a Retry-After rests the whole gateway", resources.Verdict{RetryAfter: 2 * time.Minute}, "2027-04-21 09:02", "2027-04-21 09:02"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			_, a := checkOut(shop)
			c := shop.Begin()
			a = ct.In(c, a)
			hear(c, a, row.reply)
			ct.Want(t, "due", a.DueAt, ct.At(row.due))
			ct.Want(t, "the gateway rests until", ct.In(c, shop.Gateway).HeldUntil, ct.At(row.restsUntil))
		})
	}
}

func TestAnAttemptStallsOnceAtItsTenthCall(t *testing.T) {
	shop := ct.NewShop(t)
	_, a := checkOut(shop)
	c := shop.Begin()
	a = ct.In(c, a)
	for range 9 {
		hear(c, a, timeout)
	}
	ct.WantEvents(t, c)
	hear(c, a, timeout)
	ct.WantEvents(t, c, "payment_attempts.stall")
	hear(c, a, timeout)
	ct.WantEvents(t, c)
}
