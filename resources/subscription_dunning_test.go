package resources

import "testing"

func TestEachDeclineWaitsLongerUntilNoRetryIsLeft(t *testing.T) {
	s := dueInFebruary(beingCharged)
	noFunds := Verdict{Outcome: Declined, Code: "insufficient_funds"}
	for _, c := range []struct{ story, now, retry string }{
		{"a day after the first decline", "2027-01-01 09:00", "2027-01-02 09:00"},
		{"three days after the second", "2027-01-02 09:00", "2027-01-05 09:00"},
		{"a week after the third", "2027-01-05 09:00", "2027-01-12 09:00"},
	} {
		wantEqual(t, c.story, s.Declined(newModel().Dunning, noFunds, at(c.now)), true)
		wantTime(t, c.story, s.NextRetryAt, c.retry)
	}
	wantEqual(t, "a retry after the fourth", s.Declined(newModel().Dunning, noFunds, at("2027-01-12 09:00")), false)
}

func TestAShopWithoutRetriesGivesUpAtTheFirstDecline(t *testing.T) {
	s := dueInFebruary(beingCharged)
	wantEqual(t, "a retry is left", s.Declined(Dunning{}, Verdict{Outcome: Declined}, at("2027-01-01 09:00")), false)
}

func TestAStolenCardIsPastDueWithoutARetry(t *testing.T) {
	for _, c := range []struct {
		story string
		s     *Subscription
	}{
		{"on the first charge", dueInFebruary(beingCharged)},
		{"on a retry", dueInFebruary(pastDue("2027-01-02 09:00"))},
	} {
		t.Run(c.story, func(t *testing.T) {
			waits := c.s.Declined(newModel().Dunning, Verdict{Outcome: Declined, Code: "stolen_card"}, at("2027-01-02 09:00"))
			wantEqual(t, "waits", waits, true)
			wantEqual(t, "past due", c.s.PastDue, true)
			wantTime(t, "next retry", c.s.NextRetryAt, "")
		})
	}
}

func TestANewCardIsTriedAtOnceAndTheRetriesStartOver(t *testing.T) {
	s := dueInFebruary(pastDue("2027-01-12 09:00"))
	s.Declines = 3
	s.RetryAfresh(at("2027-01-06 12:00"))
	wantEqual(t, "retry due", s.RetryDue(at("2027-01-06 12:00")), true)
	s.Declined(newModel().Dunning, Verdict{Outcome: Declined}, at("2027-01-06 12:00"))
	wantTime(t, "next retry", s.NextRetryAt, "2027-01-07 12:00")
}

func TestStoppingTheRetriesStillHoldsTheNextCycleBack(t *testing.T) {
	s := dueInFebruary(pastDue("2027-01-02 09:00"))
	s.StopRetrying()
	wantEqual(t, "retry due", s.RetryDue(at("2027-02-01 09:00")), false)
	wantEqual(t, "run due", s.RunDue(at("2027-02-01 09:00")), false)
}

func TestClosingACycleLeavesNoTraceOfItsDeclines(t *testing.T) {
	s := dueInFebruary(pastDue("2027-01-02 09:00"))
	s.NewCard = true
	s.CloseCycle()
	wantEqual(t, "subscription", s, dueInFebruary())
}
