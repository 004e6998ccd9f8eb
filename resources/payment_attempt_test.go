package resources

import (
	"testing"
	"time"
)

func TestHowLongAnUnansweredPaymentWaits(t *testing.T) {
	for _, c := range []struct {
		story   string
		calls   int64
		verdict Verdict
		want    string
	}{
		{"15 seconds after the first call", 1, Verdict{}, "2027-02-01 09:00:15"},
		{"twice that after the second", 2, Verdict{}, "2027-02-01 09:00:30"},
		{"32 minutes after the eighth", 8, Verdict{}, "2027-02-01 09:32"},
		{"an hour after the ninth", 9, Verdict{}, "2027-02-01 10:00"},
		{"still an hour after the thousandth", 1000, Verdict{}, "2027-02-01 10:00"},
		{"15 minutes if a callback is promised", 1, Verdict{Outcome: Promised}, "2027-02-01 09:15"},
		{"longer if it is promised again and again", 8, Verdict{Outcome: Promised}, "2027-02-01 09:32"},
		{"as long as the gateway asks", 1, Verdict{RetryAfter: 3 * time.Hour}, "2027-02-01 12:00"},
		{"no less because the gateway asks for less", 2, Verdict{RetryAfter: time.Second}, "2027-02-01 09:00:30"},
	} {
		t.Run(c.story, func(t *testing.T) {
			a := &PaymentAttempt{Calls: c.calls}
			a.StaysOpen(c.calls, c.verdict, at("2027-02-01 09:00"))
			wantTime(t, "next call", a.DueAt, c.want)
		})
	}
}

func TestACallKeepsOthersAwayFor25Seconds(t *testing.T) {
	a := &PaymentAttempt{}
	a.Lease(at("2027-02-01 09:00"))
	wantEqual(t, "after 24 seconds", a.Leased(at("2027-02-01 09:00:24")), true)
	wantEqual(t, "after 25 seconds", a.Leased(at("2027-02-01 09:00:25")), false)
}

func TestOnlyTheLatestCallGivesUpTheLease(t *testing.T) {
	for _, c := range []struct {
		story   string
		call    int64
		leased  bool
		message string
	}{
		{"the latest call times out", 2, false, "timed out"},
		{"an earlier call times out late", 1, true, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			a := &PaymentAttempt{}
			a.Lease(at("2027-02-01 09:00"))
			a.Lease(at("2027-02-01 09:01"))
			a.StaysOpen(c.call, Verdict{Message: "timed out"}, at("2027-02-01 09:01:05"))
			wantEqual(t, "leased", a.Leased(at("2027-02-01 09:01:05")), c.leased)
			wantEqual(t, "message", a.Message, c.message)
		})
	}
}

func TestAnAttemptKnowsWhatMayHaveReachedTheGateway(t *testing.T) {
	a := &PaymentAttempt{}
	a.Lease(at("2027-02-01 09:00"))
	a.StaysOpen(1, Verdict{Outcome: Promised, ActionID: "act_17"}, at("2027-02-01 09:00"))
	a.Lease(at("2027-02-01 09:15"))
	a.StaysOpen(2, Verdict{Unsent: true}, at("2027-02-01 09:15"))
	wantEqual(t, "calls", a.Calls, 2)
	wantEqual(t, "calls that got through", a.Sent, 1)
	wantEqual(t, "promised callback", a.ActionID, "act_17")
	wantTime(t, "first call", a.FirstCallAt, "2027-02-01 09:00")
}

func TestAnAttemptIsForTheTotalWithTaxes(t *testing.T) {
	o := &Order{Total: 2300, TotalWithTaxes: 2449, CurrencyCode: "USD", GatewayID: "stripe"}
	o.ID = "order"
	wantEqual(t, "attempt", NewPaymentAttempt(o, Capturing, "system"), &PaymentAttempt{
		Operation: "capture", Amount: 2449, CurrencyCode: "USD", OrderID: "order", GatewayID: "stripe", Actor: "system", DueAt: AtOnce,
	})
}

func TestWhichTransactionAnOperationFollows(t *testing.T) {
	for op, want := range map[Operation]string{
		Authorizing: "", Tokenizing: "", Capturing: "authorizations", Voiding: "authorizations", Refunding: "captures",
	} {
		got := ""
		if op.ActsOn() != nil {
			got = op.ActsOn().Type
		}
		wantEqual(t, string(op), got, want)
	}
}
