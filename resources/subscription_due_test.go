package resources

import "testing"

func TestWhatFallsDueFirst(t *testing.T) {
	for _, c := range []struct {
		story string
		s     *Subscription
		now   string
		step  Step
		since string
	}{
		{"nothing until an hour before the run", dueInFebruary(), "2027-02-01 07:59", NoStep, ""},
		{"the notice an hour before the run", dueInFebruary(), "2027-02-01 08:00", NoticeStep, "2027-02-01 08:00"},
		{"no second notice", dueInFebruary(announced), "2027-02-01 08:59", NoStep, ""},
		{"the run on the minute", dueInFebruary(announced), "2027-02-01 09:00", RunStep, "2027-02-01 09:00"},
		{"a late run goes before its notice", dueInFebruary(), "2027-02-03 12:00", RunStep, "2027-02-01 09:00"},
		{"a run goes before a later ending", dueInFebruary(cancelsAt("2027-02-02 09:00")), "2027-02-03 12:00", RunStep, "2027-02-01 09:00"},
		{"no run at the time of cancel_at", dueInFebruary(cancelsAt("2027-02-01 09:00")), "2027-02-01 09:00", EndStep, "2027-02-01 09:00"},
		{"no run after expires_at", dueInFebruary(expiresAt("2027-01-20 00:00")), "2027-02-01 09:00", EndStep, "2027-01-20 00:00"},
		{"no notice of a run that will not happen", dueInFebruary(cancelsAt("2027-02-01 09:00")), "2027-02-01 08:30", NoStep, ""},
		{"no run at the time of a pause", dueInFebruary(pausesAt("2027-02-01 09:00")), "2027-02-01 09:00", PauseStep, "2027-02-01 09:00"},
		{"a pause goes before a later ending", dueInFebruary(pausesAt("2027-01-10 00:00"), cancelsAt("2027-01-20 00:00")), "2027-01-25 00:00", PauseStep, "2027-01-10 00:00"},
		{"an ending goes before a pause at the same time", dueInFebruary(pausesAt("2027-01-10 00:00"), cancelsAt("2027-01-10 00:00")), "2027-01-10 00:00", EndStep, "2027-01-10 00:00"},
		{"a paused subscription does not run", dueInFebruary(stopped(Paused)), "2027-02-01 09:00", NoStep, ""},
		{"a pause ends at resume_at", dueInFebruary(stopped(Paused), resumesAt("2027-02-10 00:00")), "2027-02-10 00:00", ResumeStep, "2027-02-10 00:00"},
		{"a draft does not run", dueInFebruary(withStatus(Draft)), "2027-02-01 09:00", NoStep, ""},
		{"a cancelled subscription does not end again", dueInFebruary(withStatus(Cancelled), cancelsAt("2027-01-10 00:00")), "2027-02-01 09:00", NoStep, ""},
		{"an unanswered charge holds the next run back", dueInFebruary(beingCharged), "2027-02-01 09:00", NoStep, ""},
		{"a declined order waits for its retry", dueInFebruary(pastDue("2027-01-02 09:00")), "2027-01-02 08:59", NoStep, ""},
		{"a declined order is retried", dueInFebruary(pastDue("2027-01-02 09:00")), "2027-01-02 09:00", RetryStep, "2027-01-02 09:00"},
		{"an ending goes before a retry", dueInFebruary(pastDue("2027-01-02 09:00"), cancelsAt("2027-01-03 00:00")), "2027-01-04 00:00", EndStep, "2027-01-03 00:00"},
		{"a cycle still comes round while past due", dueInFebruary(pastDue("")), "2027-02-01 09:00", RunStep, "2027-02-01 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			step, since := c.s.Due(at(c.now))
			wantEqual(t, "step", step, c.step)
			wantTime(t, "due since", since, c.since)
		})
	}
}

func TestWhenAWorkerNextLooksAtASubscription(t *testing.T) {
	byHand := func(s *Subscription) { s.ParkedBy = "model" }
	threeDaysNotice := func(s *Subscription) { s.RenewalAlertPeriod = 72 }
	for _, c := range []struct {
		story string
		s     *Subscription
		want  string
	}{
		{"for the notice", dueInFebruary(), "2027-02-01 08:00"},
		{"for a notice three days ahead", dueInFebruary(threeDaysNotice), "2027-01-29 09:00"},
		{"for the run, once it is announced", dueInFebruary(announced), "2027-02-01 09:00"},
		{"for a retry", dueInFebruary(pastDue("2027-01-02 09:00")), "2027-01-02 09:00"},
		{"for a planned pause", dueInFebruary(pausesAt("2027-01-10 00:00")), "2027-01-10 00:00"},
		{"for the end of a pause", dueInFebruary(stopped(Paused), resumesAt("2027-03-10 00:00")), "2027-03-10 00:00"},
		{"never during an open-ended pause", dueInFebruary(stopped(Paused)), ""},
		{"never for a run or a retry that is started by hand", dueInFebruary(byHand, announced, pastDue("2027-01-02 09:00")), ""},
		{"for an ending, even if runs are started by hand", dueInFebruary(byHand, announced, cancelsAt("2027-03-10 00:00")), "2027-03-10 00:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.s.Derive()
			wantTime(t, "due at", c.s.DueAt, c.want)
		})
	}
}

func TestTheEarlierEndingGivesTheReason(t *testing.T) {
	for _, c := range []struct {
		story, cancelAt, expiresAt string
		want                       Reason
	}{
		{"only a cancellation", "2027-03-01 00:00", "", Requested},
		{"only an expiry", "", "2027-03-01 00:00", Expired},
		{"cancelled before it would expire", "2027-03-01 00:00", "2027-04-01 00:00", Requested},
		{"expired before it would be cancelled", "2027-04-01 00:00", "2027-03-01 00:00", Expired},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary(cancelsAt(c.cancelAt), expiresAt(c.expiresAt))
			wantTime(t, "ends at", s.EndsAt(), "2027-03-01 00:00")
			wantEqual(t, "reason", s.Ending(), c.want)
		})
	}
}

func TestARunIsAnnouncedOnce(t *testing.T) {
	s := dueInFebruary()
	wantEqual(t, "first notice", s.Notify(at("2027-02-01 08:00")), true)
	wantEqual(t, "second notice", s.Notify(at("2027-02-01 08:30")), false)
	wantTime(t, "last notified", s.LastNotifiedAt, "2027-02-01 08:00")
}

func TestARunThatIsMovedIsAnnouncedAgain(t *testing.T) {
	s := dueInFebruary(announced)
	must(t, s.Reschedule(newModel(), at("2027-02-05 09:00"), at("2027-02-01 08:30")))
	wantEqual(t, "notice", s.Notify(at("2027-02-05 08:00")), true)
}

func TestWhetherAParentWillHaveEnded(t *testing.T) {
	forEver := &SubscriptionItem{}
	oneLeft := &SubscriptionItem{RunsRemaining: new(int64(1))}
	twoLeft := &SubscriptionItem{RunsRemaining: new(int64(2))}
	for _, c := range []struct {
		story string
		s     *Subscription
		item  *SubscriptionItem
		by    string
		want  bool
	}{
		{"it has no end", dueInFebruary(), forEver, "2027-02-01 09:00", false},
		{"it is cancelled by then", dueInFebruary(cancelsAt("2027-01-20 00:00")), forEver, "2027-01-20 00:00", true},
		{"its last run is due by then", dueInFebruary(runsLeft(1)), forEver, "2027-02-01 09:00", true},
		{"its last run comes later", dueInFebruary(runsLeft(1)), forEver, "2027-02-01 08:59", false},
		{"it has two runs left", dueInFebruary(runsLeft(2)), forEver, "2027-02-01 09:00", false},
		{"its last order is being charged", dueInFebruary(runsLeft(1), beingCharged), forEver, "2027-01-02 00:00", true},
		{"its last order was declined", dueInFebruary(runsLeft(1), pastDue("")), forEver, "2027-02-01 09:00", false},
		{"its only item has one run left", dueInFebruary(), oneLeft, "2027-02-01 09:00", true},
		{"its only item has two runs left", dueInFebruary(), twoLeft, "2027-02-01 09:00", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			items := func() []*SubscriptionItem { return []*SubscriptionItem{c.item} }
			wantEqual(t, "ended", c.s.EndsBy(at(c.by), items), c.want)
		})
	}
}

func TestWhatCanRunEarly(t *testing.T) {
	for _, c := range []struct {
		story string
		s     *Subscription
		want  string
	}{
		{"an active subscription", dueInFebruary(), ""},
		{"one whose pause is still to come", dueInFebruary(pausesAt("2027-01-20 00:00")), ""},
		{"one that ends after its next run", dueInFebruary(cancelsAt("2027-02-02 00:00")), ""},
		{"not a paused one", dueInFebruary(stopped(Paused)), "_run_now - only an active subscription can run; this one is inactive"},
		{"not one that is past due", dueInFebruary(pastDue("")), "_run_now - the last order is unpaid"},
		{"not one that is being charged", dueInFebruary(beingCharged), "_run_now - the last order is still being charged"},
		{"not one that ends at its next run", dueInFebruary(cancelsAt("2027-02-01 09:00")), "_run_now - the subscription ends or pauses"},
		{"not one that should have paused by now", dueInFebruary(pausesAt("2027-01-14 00:00")), "_run_now - the subscription ends or pauses"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.s.CheckRunNow(at("2027-01-15 12:00")), c.want)
		})
	}
}

func TestOpeningACycleMovesTheScheduleOn(t *testing.T) {
	s := dueInFebruary()
	s.Cycles = 4
	run, err := s.OpenCycle(newModel(), at("2027-02-01 09:05"))
	must(t, err)
	wantTime(t, "scheduled at", run.ScheduledAt, "2027-02-01 09:00")
	wantEqual(t, "the run's cycle", run.Cycle, 5)
	wantEqual(t, "the run's subscription", run.SubscriptionID, "sub")
	wantEqual(t, "cycles", s.Cycles, 5)
	wantTime(t, "next run", s.NextRunAt, "2027-03-01 09:00")
}

func TestACycleThatComesTooLateIsMissed(t *testing.T) {
	tooLate := []string{"the cycle passed before it could be run"}
	for _, c := range []struct {
		story  string
		s      *Subscription
		now    string
		status RunStatus
		missed []string
	}{
		{"on time", dueInFebruary(), "2027-02-01 09:00", RunPending, nil},
		{"late, but before the next one", dueInFebruary(), "2027-03-01 08:59", RunPending, nil},
		{"the next one is due as well", dueInFebruary(), "2027-03-01 09:00", RunAborted, tooLate},
		{"a pause has overtaken it", dueInFebruary(pausesAt("2027-02-02 00:00")), "2027-02-03 00:00", RunAborted, tooLate},
		{"an ending has overtaken it", dueInFebruary(cancelsAt("2027-02-02 00:00")), "2027-02-03 00:00", RunAborted, tooLate},
		{"an earlier order is unpaid", dueInFebruary(pastDue("")), "2027-02-01 09:00", RunAborted, []string{"the cycle passed while an earlier order was unpaid"}},
	} {
		t.Run(c.story, func(t *testing.T) {
			run, err := c.s.OpenCycle(newModel(), at(c.now))
			must(t, err)
			wantEqual(t, "status", run.Status, c.status)
			wantEqual(t, "missed", run.ErrorsLog["missed"], c.missed)
		})
	}
}

func TestARenewalOnTimePaysUpToTheNextRun(t *testing.T) {
	s := dueInFebruary()
	s.InTrial, s.SucceededOnLastRun = true, false
	run, err := s.OpenCycle(newModel(), at("2027-02-01 09:00"))
	must(t, err)
	s.Renewed(run, at("2027-02-01 09:00"))
	wantTime(t, "paid through", s.PaidThroughAt, "2027-03-01 09:00")
	wantTime(t, "last run", s.LastRunAt, "2027-02-01 09:00")
	wantEqual(t, "paid runs", s.Occurrencies, 1)
	wantEqual(t, "succeeded", s.SucceededOnLastRun, true)
	wantEqual(t, "in trial", s.InTrial, false)
}

func TestARenewalUsesUpOneOfTheRunsLeft(t *testing.T) {
	for _, c := range []struct {
		story string
		s     *Subscription
		left  *int64
		last  bool
	}{
		{"for ever stays for ever", dueInFebruary(), nil, false},
		{"two become one", dueInFebruary(runsLeft(2)), new(int64(1)), false},
		{"the last one is used", dueInFebruary(runsLeft(1)), new(int64(0)), true},
	} {
		t.Run(c.story, func(t *testing.T) {
			run, err := c.s.OpenCycle(newModel(), at("2027-02-01 09:00"))
			must(t, err)
			wantEqual(t, "last", c.s.Renewed(run, at("2027-02-01 09:00")), c.last)
			wantEqual(t, "runs left", c.s.RunsRemaining, c.left)
		})
	}
}

func TestAFailedRunCountsAsAnErrorAndUsesUpNoRun(t *testing.T) {
	s := dueInFebruary(runsLeft(2))
	s.RunFailed(at("2027-02-01 09:00"))
	wantEqual(t, "errors", s.ErrorsCount, 1)
	wantEqual(t, "succeeded", s.SucceededOnLastRun, false)
	wantTime(t, "last run", s.LastRunAt, "2027-02-01 09:00")
	wantEqual(t, "runs left", *s.RunsRemaining, 2)
}

func TestARenewalsOrderHasTheSubscriptionsTerms(t *testing.T) {
	s := dueInFebruary()
	s.CustomerID, s.CustomerEmail, s.LanguageCode = "ada", "ada@example.com", "it"
	s.MarketID, s.CurrencyCode, s.TaxIncluded = "europe", "EUR", true
	s.ShippingAddressID, s.BillingAddressID = "home", "office"
	s.ShippingMethodID, s.PaymentMethodID = "post", "card"
	s.Metadata = `{"gift":true}`
	want := &Order{
		Status: OrderPending, PaymentStatus: Unpaid, SubscriptionID: "sub",
		CustomerID: "ada", CustomerEmail: "ada@example.com", LanguageCode: "it",
		MarketID: "europe", CurrencyCode: "EUR", TaxIncluded: true,
		Destination:      Destination{ShippingAddressID: "home", BillingAddressID: "office"},
		ShippingMethodID: "post", PaymentMethodID: "card",
	}
	want.Metadata = `{"gift":true}`
	wantEqual(t, "order", s.TargetOrder(), want)
}
