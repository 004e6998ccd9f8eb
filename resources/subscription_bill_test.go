package resources

import "testing"

func TestABillIsRetriedAfterEachDelay(t *testing.T) {
	debt, terms := &Debt{OrderID: "bill"}, Dunning{RetryDelays: []int64{24, 72}}
	for _, c := range []struct {
		declined, retry string
		again           bool
	}{
		{"2027-02-01 09:00", "2027-02-02 09:00", true},
		{"2027-02-02 09:00", "2027-02-05 09:00", true},
		{"2027-02-05 09:00", "", false},
	} {
		wantEqual(t, "again after "+c.declined, debt.Declined(terms, Verdict{}, at(c.declined)), c.again)
		wantTime(t, "the retry", debt.RetryAt, c.retry)
	}
}

func TestTheEarliestOfTheUnpaidBillsIsRetriedNext(t *testing.T) {
	s := dueInFebruary()
	s.Debts = []Debt{{OrderID: "waits"}, {OrderID: "later", Arrear: Arrear{RetryAt: at("2027-02-09 09:00")}}, {OrderID: "sooner", Arrear: Arrear{RetryAt: at("2027-02-03 09:00")}}}
	wantTime(t, "of three", s.NextDebtRetry(), "2027-02-03 09:00")
	s.ClearDebt("sooner")
	wantEqual(t, "the paid one", s.Debt("sooner"), nil)
	wantTime(t, "of two", s.NextDebtRetry(), "2027-02-09 09:00")
	s.ClearDebt("later")
	wantTime(t, "of one that waits for a card", s.NextDebtRetry(), "")
	s.ClearDebt("waits")
	wantEqual(t, "the bills", s.Debts, nil)
}
