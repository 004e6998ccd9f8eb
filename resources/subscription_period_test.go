package resources

import (
	"testing"

	"rondo/resources/holding"
)

func TestTheTimeThatAPaymentBuys(t *testing.T) {
	february := holding.Span{From: at("2027-02-01 09:00"), To: at("2027-03-01 09:00")}
	for _, c := range []struct {
		story, paidThrough string
		payment            Payment
		from, to           string
	}{
		{"on time", "2027-02-01 09:00", Payment{At: at("2027-02-01 09:00:20")}, "2027-02-01 09:00", "2027-03-01 09:00"},
		{"late, it is still for its own period", "2027-02-01 09:00", Payment{At: at("2027-02-10 12:00")}, "2027-02-01 09:00", "2027-03-01 09:00"},
		{"a lapsed membership counts from the payment", "2027-02-01 09:00", Payment{At: at("2027-02-10 12:00:45"), Lapsed: true}, "2027-02-10 12:00", "2027-03-10 12:00"},
		{"but not for a few minutes", "2027-02-01 09:00", Payment{At: at("2027-02-01 09:30"), Lapsed: true}, "2027-02-01 09:00", "2027-03-01 09:00"},
		{"early, it follows what is paid", "2027-02-01 09:00", Payment{At: at("2027-01-20 09:00")}, "2027-02-01 09:00", "2027-03-01 09:00"},
		{"early with nothing paid, it starts now", "2027-01-05 09:00", Payment{At: at("2027-01-20 09:00")}, "2027-01-20 09:00", "2027-02-17 09:00"},
		{"a run that joins a morning's order keeps its time", "2027-01-05 09:00", Payment{At: at("2027-02-01 06:00"), Joined: true}, "2027-02-01 09:00", "2027-03-01 09:00"},
		{"no day is paid twice", "2027-02-15 09:00", Payment{At: at("2027-02-01 09:00")}, "2027-02-15 09:00", "2027-03-15 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := monthly("2027-01-01 09:00", "2027-03-01 09:00")
			s.PaidThroughAt = at(c.paidThrough)
			bought := s.Pay(february, c.payment)
			wantTime(t, "from", bought.From, c.from)
			wantTime(t, "to", bought.To, c.to)
			wantTime(t, "paid through", s.PaidThroughAt, c.to)
		})
	}
}

func TestANewPeriodCountsTheScheduleFromNow(t *testing.T) {
	s := dueInFebruary()
	must(t, s.StartPeriod(newModel(), at("2027-01-12 14:00")))
	wantRuns(t, s, newModel(), "2027-02-12 14:00", "2027-03-12 14:00")
}

func TestACycleThatIsOwedRunsNowAndTheScheduleStays(t *testing.T) {
	s := dueInFebruary()
	must(t, s.RunAgain(newModel(), at("2027-01-12 14:00")))
	wantRuns(t, s, newModel(), "2027-01-12 14:00", "2027-02-01 09:00", "2027-03-01 09:00")
}

func TestACycleThatIsOwedOnTheDayOfARunIsThatRun(t *testing.T) {
	s := dueInFebruary()
	must(t, s.RunAgain(newModel(), at("2027-02-01 07:00")))
	wantRuns(t, s, newModel(), "2027-02-01 09:00", "2027-03-01 09:00")
}

func TestAnEarlyRunIsTakenBackUnlessTheScheduleHasMoved(t *testing.T) {
	run := &Run{ScheduledAt: at("2027-02-01 09:00"), Covers: at("2027-03-01 09:00"), AnchorBefore: at("2027-01-01 09:00")}
	for next, want := range map[string]string{"2027-03-01 09:00": "2027-02-01 09:00", "2027-03-20 09:00": "2027-03-20 09:00"} {
		s := monthly("2027-01-01 09:00", next)
		s.TakeBack(run)
		wantTime(t, "the next run", s.NextRunAt, want)
	}
}
