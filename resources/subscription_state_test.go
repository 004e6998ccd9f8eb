package resources

import "testing"

// pausedOn22December is the manual's example: monthly, due on 1 January, and paused ten days before.
func pausedOn22December(t *testing.T) *Subscription {
	t.Helper()
	s := monthly("2026-12-01 09:00", "2027-01-01 09:00")
	_, err := s.Deactivate(Paused, at("2026-12-22 09:00"))
	must(t, err)
	return s
}

func TestEachResumePolicy(t *testing.T) {
	for _, c := range []struct {
		story                string
		policy               ResumePolicy
		resumed, next, after string
	}{
		{"next_on_schedule waits for the next date", NextOnSchedule, "2027-01-15 09:00", "2027-02-01 09:00", "2027-03-01 09:00"},
		{"next_on_schedule passes over every paused date", NextOnSchedule, "2027-04-15 09:00", "2027-05-01 09:00", "2027-06-01 09:00"},
		{"next_on_schedule runs a date that is this very minute", NextOnSchedule, "2027-03-01 09:00", "2027-03-01 09:00", "2027-04-01 09:00"},
		{"keep orders now and keeps the dates", Keep, "2027-01-15 09:00", "2027-01-15 09:00", "2027-02-01 09:00"},
		{"keep orders once on the day of a regular run", Keep, "2027-02-01 07:00", "2027-02-01 09:00", "2027-03-01 09:00"},
		{"keep does nothing if no date fell in the pause", Keep, "2026-12-27 09:00", "2027-01-01 09:00", "2027-02-01 09:00"},
		{"reset orders now and counts from now", Reset, "2027-01-15 09:00", "2027-01-15 09:00", "2027-02-15 09:00"},
		{"reset does nothing if no date fell in the pause", Reset, "2026-12-27 09:00", "2027-01-01 09:00", "2027-02-01 09:00"},
		{"extend gives back the ten days that were left", Extend, "2027-01-15 09:00", "2027-01-25 09:00", "2027-02-25 09:00"},
		{"extend gives them back after a short pause too", Extend, "2026-12-27 09:00", "2027-01-06 09:00", "2027-02-06 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := newModel()
			m.ResumePolicy = c.policy
			s := pausedOn22December(t)
			must(t, s.Activate(m, true, at(c.resumed)))
			wantRuns(t, s, m, c.next, c.after)
		})
	}
}

func TestTheOrderOnResumingWaitsForAnOpenDay(t *testing.T) {
	for _, c := range []struct {
		story  string
		policy ResumePolicy
		after  string
	}{
		{"keep holds on to its dates, though blackouts shift anchors", Keep, "2027-02-01 09:00"},
		{"reset counts from the open day, as blackouts shift anchors", Reset, "2027-02-16 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := newModel()
			m.ResumePolicy, m.BlackoutDates, m.ShiftAnchor = c.policy, []string{"2027-01-15"}, true
			s := pausedOn22December(t)
			must(t, s.Activate(m, true, at("2027-01-15 09:00")))
			wantRuns(t, s, m, "2027-01-16 09:00", c.after)
		})
	}
}

func TestExtendMovesThePaidTimeWithTheRun(t *testing.T) {
	m := newModel()
	m.ResumePolicy = Extend
	s := pausedOn22December(t)
	must(t, s.Activate(m, true, at("2027-01-15 09:00")))
	wantTime(t, "paid through", s.PaidThroughAt, "2027-01-25 09:00")
}

func TestExtendDoesNotCountASkippedMonthAsPaid(t *testing.T) {
	m := newModel()
	m.ResumePolicy = Extend
	s := dueInFebruary()
	must(t, s.Skip(m))
	_, err := s.Deactivate(Paused, at("2027-02-10 09:00"))
	must(t, err)
	must(t, s.Activate(m, true, at("2027-02-15 09:00")))
	wantTime(t, "next run", s.NextRunAt, "2027-03-06 09:00")
	wantTime(t, "paid through", s.PaidThroughAt, "2027-02-01 09:00")
}

func TestExtendCountsEachPauseFromItsOwnStart(t *testing.T) {
	m := newModel()
	m.ResumePolicy = Extend
	s := pausedOn22December(t)
	must(t, s.Activate(m, true, at("2027-01-15 09:00")))
	_, err := s.Deactivate(Paused, at("2027-01-20 09:00"))
	must(t, err)
	must(t, s.Activate(m, true, at("2027-01-22 09:00")))
	wantTime(t, "next run", s.NextRunAt, "2027-01-27 09:00")
}

func TestTheStatusAfterActivating(t *testing.T) {
	for _, c := range []struct {
		story      string
		s          *Subscription
		chargeable bool
		want       Status
		refusal    string
	}{
		{"a draft with a card starts", dueInFebruary(withStatus(Draft)), true, Active, ""},
		{"a draft without one waits", dueInFebruary(withStatus(Draft)), false, Pending, ""},
		{"a paused one resumes", dueInFebruary(stopped(Paused)), true, Active, ""},
		{"a paused one without a card waits", dueInFebruary(stopped(Paused)), false, Pending, ""},
		{"an active one is left alone", dueInFebruary(), false, Active, ""},
		{"a cancelled one stays so", dueInFebruary(withStatus(Cancelled)), true, Cancelled, "_activate - subscription 1001 is cancelled, which is final"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.s.Activate(newModel(), c.chargeable, at("2027-01-15 09:00")), c.refusal)
			wantEqual(t, "status", c.s.Status, c.want)
			wantEqual(t, "reason", c.s.StatusReason, "")
		})
	}
}

func TestALateStartBillsOnlyAFirstRunThatIsOverdue(t *testing.T) {
	for _, c := range []struct {
		story, sourceOrder string
		cycles             int64
		now, want          string
	}{
		{"in time, the date stands", "order", 0, "2027-01-15 09:00", "2027-02-01 09:00"},
		{"after a paid first order, it waits for the next date", "order", 0, "2027-03-15 09:00", "2027-04-01 09:00"},
		{"after a run of its own, it waits too", "", 1, "2027-03-15 09:00", "2027-04-01 09:00"},
		{"with no order yet, the latest date is due at once", "", 0, "2027-03-15 09:00", "2027-03-01 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary(withStatus(Pending))
			s.SourceOrderID, s.Cycles = c.sourceOrder, c.cycles
			must(t, s.Activate(newModel(), true, at(c.now)))
			wantTime(t, "next run", s.NextRunAt, c.want)
		})
	}
}

func TestResumingEarlyWithdrawsOnlyItsOwnResumeAt(t *testing.T) {
	for _, c := range []struct{ story, pauseAt, want string }{
		{"it was to end this pause", "", ""},
		{"it ends a pause that is still to come", "2027-03-01 00:00", "2027-04-01 00:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary(stopped(Paused), pausesAt(c.pauseAt), resumesAt("2027-04-01 00:00"))
			must(t, s.Activate(newModel(), true, at("2027-01-15 09:00")))
			wantTime(t, "resume at", s.ResumeAt, c.want)
		})
	}
}

func TestDeactivating(t *testing.T) {
	pausedEarlier := func(s *Subscription) { s.PausedAt = at("2027-01-10 09:00") }
	for _, c := range []struct {
		story      string
		s          *Subscription
		why, shown Reason
		changed    bool
		pausedAt   string
	}{
		{"a pause starts now", dueInFebruary(), Paused, Paused, true, "2027-01-15 09:00"},
		{"a pending one can be suspended", dueInFebruary(withStatus(Pending)), Suspended, Suspended, true, "2027-01-15 09:00"},
		{"a failed payment is not a pause", dueInFebruary(), PaymentFailed, PaymentFailed, true, ""},
		{"a second pause changes nothing", dueInFebruary(stopped(Paused), pausedEarlier), Paused, Paused, false, "2027-01-10 09:00"},
		{"a suspension takes over a pause", dueInFebruary(stopped(Paused), pausedEarlier), Suspended, Suspended, true, "2027-01-10 09:00"},
		{"a pause does not lift a suspension", dueInFebruary(stopped(Suspended), pausedEarlier), Paused, Suspended, false, "2027-01-10 09:00"},
		{"a second suspension changes nothing", dueInFebruary(stopped(Suspended), pausedEarlier), Suspended, Suspended, false, "2027-01-10 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			changed, err := c.s.Deactivate(c.why, at("2027-01-15 09:00"))
			must(t, err)
			wantEqual(t, "changed", changed, c.changed)
			wantEqual(t, "status", c.s.Status, Inactive)
			wantEqual(t, "reason", c.s.StatusReason, c.shown)
			wantTime(t, "paused at", c.s.PausedAt, c.pausedAt)
		})
	}
}

func TestWhatCannotBeDeactivated(t *testing.T) {
	for _, c := range []struct {
		story  string
		status Status
		why    Reason
		want   string
	}{
		{"pausing a draft", Draft, Paused, "_deactivate - only an active or pending subscription"},
		{"suspending a cancelled one", Cancelled, Suspended, "_suspend - only an active or pending subscription"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary(withStatus(c.status))
			_, err := s.Deactivate(c.why, at("2027-01-15 09:00"))
			wantRefusal(t, err, c.want)
			wantEqual(t, "status", s.Status, c.status)
		})
	}
}

func TestCancellingWithdrawsAllThatWasPlanned(t *testing.T) {
	s := dueInFebruary(pausesAt("2027-02-10 00:00"), resumesAt("2027-02-20 00:00"), cancelsAt("2027-06-01 00:00"))
	wantEqual(t, "changed", s.Cancel(Requested, at("2027-01-15 09:00")), true)
	wantEqual(t, "status", s.Status, Cancelled)
	wantTime(t, "next run", s.NextRunAt, "")
	wantTime(t, "pause at", s.PauseAt, "")
	wantTime(t, "resume at", s.ResumeAt, "")
	wantTime(t, "cancel at", s.CancelAt, "")
}

func TestCancellingKeepsTheDateThatCausedIt(t *testing.T) {
	s := dueInFebruary(cancelsAt("2027-01-15 09:00"))
	s.Cancel(Requested, at("2027-01-15 09:00"))
	wantTime(t, "cancel at", s.CancelAt, "2027-01-15 09:00")
}

func TestTheFirstCancellationStands(t *testing.T) {
	s := dueInFebruary()
	s.Cancel(PaymentFailed, at("2027-01-15 09:00"))
	wantEqual(t, "changed", s.Cancel(Requested, at("2027-01-16 09:00")), false)
	wantEqual(t, "reason", s.StatusReason, PaymentFailed)
	wantTime(t, "cancelled at", s.CancelledAt, "2027-01-15 09:00")
}

func TestResumeAtNeedsAPauseToEnd(t *testing.T) {
	tenth := resumesAt("2027-02-10 00:00")
	for _, c := range []struct {
		story string
		s     *Subscription
		want  string
	}{
		{"none is set", dueInFebruary(), ""},
		{"it is paused now", dueInFebruary(tenth, stopped(Paused)), ""},
		{"a pause is planned before it", dueInFebruary(tenth, pausesAt("2027-02-05 00:00")), ""},
		{"there is no pause", dueInFebruary(tenth), "resume_at - needs a pause to end"},
		{"the pause starts at the same time", dueInFebruary(tenth, pausesAt("2027-02-10 00:00")), "resume_at - must be after pause_at"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.s.CheckResumeAt(), c.want)
		})
	}
}

func TestPausingForASpan(t *testing.T) {
	for _, c := range []struct{ story, span, zone, want, refusal string }{
		{"some hours", "36 hours", "", "2027-02-01 21:00", ""},
		{"two weeks", "2 weeks", "", "2027-02-14 09:00", ""},
		{"a month from the 31st ends with February", "1 month", "", "2027-02-28 09:00", ""},
		{"two months in Rome end at the same local time", "2 months", "Europe/Rome", "2027-03-31 08:00", ""},
		{"words that are no span", "a while", "", "", `_pause_for - "a while" is not a span`},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary()
			s.TimeZone = c.zone
			wantRefusal(t, s.PauseFor(newModel(), c.span, at("2027-01-31 09:00")), c.refusal)
			wantTime(t, "resume at", s.ResumeAt, c.want)
		})
	}
}

func TestAnExpiryLiesAfterTheStartAndInTheFuture(t *testing.T) {
	for _, c := range []struct{ story, expiry, want string }{
		{"never", "", ""},
		{"tomorrow", "2027-01-16 09:00", ""},
		{"at the start", "2027-01-01 09:00", "expires_at - must be after starts_at"},
		{"this moment", "2027-01-15 09:00", "expires_at - must be in the future"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := dueInFebruary(expiresAt(c.expiry))
			wantRefusal(t, s.CheckExpiry(at("2027-01-15 09:00")), c.want)
		})
	}
}

func TestTheSubtotalIsWhatARegularRunsItemsCost(t *testing.T) {
	coffee := &SubscriptionItem{Goods: Goods{Quantity: 2, Unit: 1500}}
	box := &SubscriptionItem{Goods: Goods{Quantity: 1, FirstOrder: true, Terms: &PlanTerms{Unit: 900, Adjustment: 500}}}
	calls := &SubscriptionItem{Goods: Goods{Quantity: 1, Terms: &PlanTerms{Unit: 5, Metered: true}}, Usage: 40}
	s := dueInFebruary()
	must(t, s.Retotal([]*SubscriptionItem{coffee, box, calls}))
	wantEqual(t, "totals", []int64{coffee.Total, box.Total, calls.Total}, []int64{3000, 900, 0})
	wantEqual(t, "unit prices", []int64{coffee.Unit, box.Unit, calls.Unit}, []int64{1500, 900, 5})
	wantEqual(t, "subtotal", s.Subtotal, 3900)
}

func TestASubtotalThatIsTooLargeIsRefused(t *testing.T) {
	item := &SubscriptionItem{Goods: Goods{Quantity: 2, Unit: 500_000_000_000_000}}
	wantRefusal(t, dueInFebruary().Retotal([]*SubscriptionItem{item}), "quantity - the total is too large")
}
