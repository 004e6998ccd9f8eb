package resources

import (
	"strings"
	"testing"
)

func TestOnlySuccessOrADeclineSettlesAPayment(t *testing.T) {
	for outcome, want := range map[Outcome]bool{Succeeded: true, Declined: true, Promised: false, Unknown: false} {
		wantEqual(t, "outcome "+string(outcome), Verdict{Outcome: outcome}.Definite(), want)
	}
}

func TestWhichDeclinesOnlyTheCustomerCanMend(t *testing.T) {
	for _, c := range []struct {
		story, codes string
		want         bool
	}{
		{"those that the manual lists", `authentication_required card_expired expired_card fraudulent incorrect_number
			invalid_account invalid_number lost_card pickup_card resource_missing restricted_card
			revocation_of_all_authorizations revocation_of_authorization stolen_card stop_payment_order transaction_not_allowed`, true},
		{"in capitals too", "STOLEN_CARD", true},
		{"not those that may pass", "insufficient_funds do_not_honor processing_error", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			for code := range strings.FieldsSeq(c.codes) {
				wantEqual(t, code, Verdict{Outcome: Declined, Code: code}.NeedsCustomer(), c.want)
			}
		})
	}
}

func TestADeclineIsExplainedWithItsCode(t *testing.T) {
	wantEqual(t, "with a code", Verdict{Code: "lost_card", Message: "Declined"}.Explain(), "Declined (lost_card)")
	wantEqual(t, "without one", Verdict{Message: "Declined"}.Explain(), "Declined")
}
