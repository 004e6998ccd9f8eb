package resources

import "testing"

func TestTheFirstRunOfANewSubscription(t *testing.T) {
	for _, c := range []struct {
		story, sourceOrder    string
		orderIsFirstRun       bool
		startsAt              string
		firstRun, paidThrough string
	}{
		{"the order is the first run, so the next is a month on", "order", true, "", "2027-02-15 09:00", "2027-02-15 09:00"},
		{"without an order it runs at once", "", true, "", "2027-01-15 09:00", ""},
		{"without an order it waits for starts_at", "", true, "2027-03-10 12:00", "2027-03-10 12:00", ""},
		{"an order that is only a template pays for nothing", "order", false, "2027-03-10 12:00", "2027-03-10 12:00", ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := &Subscription{Frequency: "monthly", SourceOrderID: c.sourceOrder, ActivateBySourceOrder: c.orderIsFirstRun, StartsAt: at(c.startsAt)}
			must(t, s.Begin(newModel(), at("2027-01-15 09:00")))
			wantTime(t, "next run", s.NextRunAt, c.firstRun)
			wantTime(t, "paid through", s.PaidThroughAt, c.paidThrough)
		})
	}
}

func TestTheDatesOfAMonthlySubscription(t *testing.T) {
	weekdays := []string{"mon", "tue", "wed", "thu", "fri"}
	for _, c := range []struct {
		story      string
		calendar   Calendar
		firstOrder string
		want       []string
	}{
		{"the 31st comes back after a short month", Calendar{},
			"2027-01-31 09:00", []string{"2027-02-28 09:00", "2027-03-31 09:00", "2027-04-30 09:00"}},
		{"a weekend moves one run to Monday", Calendar{RunWeekdays: weekdays},
			"2027-04-01 09:00", []string{"2027-05-03 09:00", "2027-06-01 09:00"}},
		{"a blackout moves one run", Calendar{BlackoutDates: []string{"2027-02-01"}},
			"2027-01-01 09:00", []string{"2027-02-02 09:00", "2027-03-01 09:00"}},
		{"a blackout moves them all if the anchor shifts", Calendar{BlackoutDates: []string{"2027-02-01"}, ShiftAnchor: true},
			"2027-01-01 09:00", []string{"2027-02-02 09:00", "2027-03-02 09:00"}},
		{"a weekend never shifts the anchor", Calendar{RunWeekdays: weekdays, ShiftAnchor: true},
			"2027-04-01 09:00", []string{"2027-05-03 09:00", "2027-06-01 09:00"}},
		{"the shop ships on the 1st and the 15th", Calendar{RunMonthDays: []int64{1, 15}},
			"2027-01-10 09:00", []string{"2027-02-15 09:00", "2027-03-15 09:00"}},
		{"dates in closed months merge into one run", Calendar{RunMonths: []int64{3, 9}},
			"2027-02-01 09:00", []string{"2027-03-01 09:00", "2027-09-01 09:00", "2028-03-01 09:00"}},
		{"ten o'clock in Rome stays ten in summer", Calendar{TimeZone: "Europe/Rome"},
			"2027-02-01 09:00", []string{"2027-03-01 09:00", "2027-04-01 08:00"}},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := &SubscriptionModel{Calendar: c.calendar}
			s := monthly("", "")
			must(t, s.Begin(m, at(c.firstOrder)))
			wantRuns(t, s, m, c.want...)
		})
	}
}

func TestASubscriptionsOwnZoneGoesBeforeItsModels(t *testing.T) {
	for _, c := range []struct{ story, own, want string }{
		{"it has none", "", "Europe/Rome"},
		{"it has its own", "Asia/Tokyo", "Asia/Tokyo"},
		{"its own is no longer known", "Mars/Olympus", "UTC"},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := &SubscriptionModel{Calendar: Calendar{TimeZone: "Europe/Rome"}}
			s := &Subscription{TimeZone: c.own}
			wantEqual(t, "zone", s.Location(m).String(), c.want)
		})
	}
}

func TestANewZoneDoesNotRepeatARun(t *testing.T) {
	// 09:00 UTC in July is 05:00 in New York, which in December is 10:00 UTC: an hour after the run that is set.
	s := monthly("2027-07-01 09:00", "2027-12-01 09:00")
	s.TimeZone = "America/New_York"
	wantRuns(t, s, newModel(), "2027-12-01 09:00", "2028-01-01 10:00", "2028-02-01 10:00")
}

func TestLeavingAZoneDoesNotRepeatARun(t *testing.T) {
	// 09:00 UTC in January is 04:00 in New York, which in April is 08:00 UTC.
	s := monthly("2027-01-01 09:00", "2027-03-01 09:00")
	s.TimeZone = "America/New_York"
	must(t, s.Skip(newModel()))
	s.TimeZone = "UTC"
	wantRuns(t, s, newModel(), "2027-04-01 08:00", "2027-05-01 09:00")
}

func TestATrialPutsOffTheRegularSchedule(t *testing.T) {
	s := dueInFebruary()
	must(t, s.StartTrial(newModel(), "14 days", at("2027-01-01 09:00:38")))
	wantEqual(t, "in trial", s.InTrial, true)
	wantTime(t, "paid through", s.PaidThroughAt, "2027-01-15 09:00")
	wantRuns(t, s, newModel(), "2027-01-15 09:00", "2027-02-15 09:00")
}

func TestTheNumberOfTheNextInstallment(t *testing.T) {
	for _, c := range []struct {
		story string
		s     Subscription
		want  int64
	}{
		{"the source order was the first", Subscription{SourceOrderID: "order", ActivateBySourceOrder: true}, 2},
		{"three renewals after the source order", Subscription{SourceOrderID: "order", ActivateBySourceOrder: true, Occurrencies: 3}, 5},
		{"without a source order the first is to come", Subscription{ActivateBySourceOrder: true}, 1},
		{"seven before an import, and two since", Subscription{Carried: 7, Occurrencies: 2}, 10},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "installment", c.s.Installment(), c.want)
		})
	}
}

func TestWhereCancellingAtThePeriodsEndFalls(t *testing.T) {
	for _, c := range []struct {
		story             string
		s                 *Subscription
		paidThrough, want string
	}{
		{"paid up to the next run", dueInFebruary(), "2027-02-01 09:00", "2027-02-01 09:00"},
		{"a skipped run was not paid for", dueInFebruary(), "2027-01-01 09:00", "2027-01-01 09:00"},
		{"never beyond the next run", dueInFebruary(), "2027-02-20 09:00", "2027-02-01 09:00"},
		{"a charge in flight counts as paid", dueInFebruary(beingCharged), "2027-01-01 09:00", "2027-02-01 09:00"},
		{"a declined charge does not", dueInFebruary(pastDue("")), "2027-01-01 09:00", "2027-01-01 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.s.PaidThroughAt = at(c.paidThrough)
			wantTime(t, "period end", c.s.PeriodEnd(), c.want)
		})
	}
}

func TestSkippingARunKeepsTheAnchor(t *testing.T) {
	s := monthly("2027-01-31 09:00", "2027-02-28 09:00")
	must(t, s.Skip(newModel()))
	wantRuns(t, s, newModel(), "2027-03-31 09:00", "2027-04-30 09:00", "2027-05-31 09:00")
}

func TestOnlyAnActiveSubscriptionSkips(t *testing.T) {
	for _, status := range []Status{Draft, Pending, Inactive, Cancelled} {
		t.Run(string(status), func(t *testing.T) {
			s := dueInFebruary(withStatus(status))
			wantRefusal(t, s.Skip(newModel()), "_skip - only an active subscription can skip a run")
			wantTime(t, "next run", s.NextRunAt, "2027-02-01 09:00")
		})
	}
}

func TestReschedulingCountsFromANewDateInTheFuture(t *testing.T) {
	for _, c := range []struct{ story, to, refusal, next, after string }{
		{"later", "2027-02-10 14:00", "", "2027-02-10 14:00", "2027-03-10 14:00"},
		{"sooner", "2027-01-20 09:00", "", "2027-01-20 09:00", "2027-02-20 09:00"},
		{"to a closed day", "2027-02-14 09:00", "", "2027-02-15 09:00", "2027-03-14 09:00"},
		{"not to this moment", "2027-01-15 12:00", "next_run_at - must be in the future", "2027-02-01 09:00", "2027-03-01 09:00"},
		{"not to yesterday", "2027-01-14 12:00", "next_run_at - must be in the future", "2027-02-01 09:00", "2027-03-01 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := newModel()
			m.BlackoutDates = []string{"2027-02-14"}
			s := dueInFebruary()
			wantRefusal(t, s.Reschedule(m, at(c.to), at("2027-01-15 12:00")), c.refusal)
			wantRuns(t, s, m, c.next, c.after)
		})
	}
}

func TestResumingDoesNotMoveADateChosenDuringThePause(t *testing.T) {
	m := newModel()
	m.ResumePolicy = Extend
	s := dueInFebruary(stopped(Paused))
	s.PausedAt = at("2027-01-10 09:00")
	must(t, s.Reschedule(m, at("2027-03-05 09:00"), at("2027-01-20 09:00")))
	must(t, s.Activate(m, true, at("2027-02-20 09:00")))
	wantTime(t, "next run", s.NextRunAt, "2027-03-05 09:00")
}

func TestANewFrequencyCountsFromTheNextRun(t *testing.T) {
	for _, c := range []struct{ story, anchor, next, frequency, after string }{
		{"monthly becomes weekly", "2027-01-01 09:00", "2027-02-01 09:00", "weekly", "2027-02-08 09:00"},
		{"monthly becomes yearly", "2027-01-01 09:00", "2027-02-01 09:00", "yearly", "2028-02-01 09:00"},
		{"month ends are kept where the next run fits", "2027-01-31 09:00", "2027-04-30 09:00", "three-month", "2027-07-31 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := monthly(c.anchor, c.next)
			s.Frequency = c.frequency
			must(t, s.CountFromNextRun(newModel()))
			wantRuns(t, s, newModel(), c.next, c.after)
		})
	}
}

func TestTheScheduleStopsAtTheYear9999(t *testing.T) {
	s := monthly("9999-11-01 09:00", "9999-12-01 09:00")
	wantRefusal(t, s.CheckYears(), "")
	must(t, s.Skip(newModel()))
	wantRefusal(t, s.CheckYears(), "next_run_at - this would take the schedule past the year 9999")
}
