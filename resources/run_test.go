package resources

import "testing"

func TestARunKeepsEveryFailureAndItsFirstDecline(t *testing.T) {
	run := &Run{}
	run.Fail(PaymentFailed, "Not enough funds", at("2027-02-01 09:00"))
	run.Fail(PaymentFailed, "Card expired", at("2027-02-02 09:00"))
	wantEqual(t, "run", run, &Run{
		Status: RunFailed, ErrorsCount: 2, DeclinedAt: at("2027-02-01 09:00"), FailedAt: at("2027-02-02 09:00"),
		ErrorsLog: map[string][]string{"payment_failed": {"Not enough funds", "Card expired"}},
	})
}

func TestARunThatIsOutOfStockWasNotDeclined(t *testing.T) {
	run := &Run{}
	run.Fail(Unfulfillable, "COFFEE is out of stock", at("2027-02-01 09:00"))
	wantTime(t, "declined at", run.DeclinedAt, "")
}
