package resources

import "testing"

var (
	noFunds     = Verdict{Outcome: Declined, Code: "insufficient_funds"}
	cardExpired = Verdict{Outcome: Declined, Code: "expired_card"}
)

func TestADeclineEndsWhenTheRetriesWouldHave(t *testing.T) {
	for _, c := range []struct {
		story         string
		earlier       int64
		verdict       Verdict
		retry, giveUp string
		again         bool
	}{
		{"the first is retried", 0, noFunds, "2027-02-02", "", true},
		{"so is the third", 2, noFunds, "2027-02-08", "", true},
		{"the fourth is the last", 3, noFunds, "", "", false},
		{"an expired card has the time of all the retries", 0, cardExpired, "", "2027-02-12", true},
		{"or of those that are left", 2, cardExpired, "", "2027-02-08", true},
		{"which may be none", 3, cardExpired, "", "", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			a := Arrear{Declines: c.earlier}
			wantEqual(t, "another chance", a.Declined(newModel().Dunning, c.verdict, at("2027-02-01")), c.again)
			wantTime(t, "the retry", a.RetryAt, c.retry)
			wantTime(t, "the end", a.GiveUpAt, c.giveUp)
		})
	}
}

func TestADeclineByHandKeepsTheSchedulesEnd(t *testing.T) {
	terms, a := newModel().Dunning, Arrear{Declines: 1, RetryAt: at("2027-02-02")}
	wantEqual(t, "news of no funds", a.DeclinedByHand(terms, noFunds), false)
	wantEqual(t, "the arrear", a, Arrear{Declines: 1, RetryAt: at("2027-02-02")})
	wantEqual(t, "news of an expired card", a.DeclinedByHand(terms, cardExpired), true)
	wantEqual(t, "the same again", a.DeclinedByHand(terms, cardExpired), false)
	wantEqual(t, "the arrear", a, Arrear{Declines: 1, GiveUpAt: at("2027-02-12"), Remedy: ReplaceCard})
}

func TestUnderTheBrakeACustomersTimeStartsWhenTheyAreTold(t *testing.T) {
	var a Arrear
	a.DeclinedUnderBrake(cardExpired, at("2027-02-01"))
	a.Told(newModel().Dunning, at("2027-02-10"))
	wantEqual(t, "the arrear", a, Arrear{Declines: 1, GiveUpAt: at("2027-02-21"), Remedy: ReplaceCard})
}
