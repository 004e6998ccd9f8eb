package payments

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestOnlyAChargeThatWasNeverSentCanBeWithdrawn(t *testing.T) {
	for _, row := range []struct {
		story   string
		arrange func(*attempt)
		want    bool
	}{
		{"no call has been made", func(*attempt) {}, true},
		{"no call has connected", func(a *attempt) { a.Calls = 3 }, true},
		{"one may have arrived", func(a *attempt) { a.Calls, a.Sent = 1, 1 }, false},
		{"it is a refund", func(a *attempt) { a.Operation = resources.Refunding }, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, a := checkOut(shop)
			row.arrange(a)
			c := shop.Begin()
			o = ct.In(c, o)
			ct.Want(t, "withdrawn", Withdraw(c, o), row.want)
			ct.Want(t, "the order is unlocked", !o.Paying(), row.want)
			ct.Want(t, "the attempt is gone", ct.In(c, a) == nil, row.want)
		})
	}
}

func TestARepeatedRequestAsksAgainUnlessAnAnswerIsOnItsWay(t *testing.T) {
	for _, row := range []struct {
		story   string
		arrange func(*attempt)
		atOnce  bool
	}{
		{"the last call timed out", func(*attempt) {}, true},
		{"a callback is promised", func(a *attempt) { a.ActionID = "act_17" }, false},
		{"a call is in flight", func(a *attempt) { a.LeasedUntil = ct.At("2027-04-21 09:00:10") }, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			o, a := checkOut(shop)
			a.DueAt = ct.At("2027-04-21 09:15")
			row.arrange(a)
			c := shop.Begin()
			JoinAttempt(c, ct.In(c, o))
			ct.Want(t, "due", resources.Reached(ct.In(c, a).DueAt, c.Now), row.atOnce)
			ct.Want(t, "the request waits", c.Paying != nil, true)
		})
	}
}

func TestSettlingAnAttemptByHand(t *testing.T) {
	for _, row := range []struct {
		story   string
		attempt *attempt
		want    string
	}{
		{"as declined", &attempt{AskOutcome: resources.Declined}, ""},
		{"as succeeded, with the transaction's id", &attempt{AskOutcome: resources.Succeeded, AskToken: "tx_81"}, ""},
		{"as succeeded, without it", &attempt{AskOutcome: resources.Succeeded}, "_token - a success needs"},
		{"during a call", &attempt{AskOutcome: resources.Declined, LeasedUntil: ct.At("2027-04-21 09:00:10")}, "_settle_as - the gateway is being asked"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			answer, err := SaveAttempt(shop.Begin(), row.attempt)
			ct.WantRefusal(t, err, row.want)
			ct.Want(t, "answered", answer != nil, row.want == "")
		})
	}
}

func TestRetryOnAnAttemptEndsItsGatewaysRest(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Gateway.HeldUntil = ct.At("2027-04-22 09:00")
	a := &attempt{GatewayID: "bank", Renewal: true, DueAt: ct.At("2027-04-22 09:00"), AskNow: true}
	c := shop.Begin()
	_, err := SaveAttempt(c, a)
	ct.Must(t, err)
	ct.Want(t, "may call", MayCall(c, a, shop.Now), true)
}
