package resources

import "testing"

func TestAVerdictIsRecordedAsATransaction(t *testing.T) {
	o := &Order{Total: 2300, TotalWithTaxes: 2449, CurrencyCode: "USD"}
	o.ID = "order"
	approved := Verdict{Outcome: Succeeded, Token: "tx_81"}
	success := Transaction{Succeeded: true, Amount: 2449, CurrencyCode: "USD", Token: "tx_81", OrderID: "order"}
	for _, c := range []struct {
		story   string
		op      Operation
		verdict Verdict
		want    Movement
	}{
		{"an authorization", Authorizing, approved, &Authorization{success}},
		{"a capture", Capturing, approved, &Capture{Transaction: success}},
		{"a void", Voiding, approved, &Void{success}},
		{"a refund", Refunding, approved, &Refund{Transaction: success}},
		{"a decline that came by callback", Authorizing, Verdict{Outcome: Declined, Code: "lost_card", Message: "Declined", ActionID: "act_17"},
			&Authorization{Transaction{Amount: 2449, CurrencyCode: "USD", ErrorCode: "lost_card", Message: "Declined", ActionID: "act_17", OrderID: "order"}}},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "transaction", Ledgers[c.op].Record(o, c.verdict), c.want)
		})
	}
}
