package resources

import "testing"

func TestAnEmailIsSentOnlyWhileItIsTrue(t *testing.T) {
	const (
		cancelled = "the subscription has been cancelled since"
		moved     = "the run that it announces has been done, moved or stopped"
	)
	declined := func(s *Subscription) { s.SucceededOnLastRun = false }
	for _, c := range []struct {
		story, letter string
		s             *Subscription
		want          string
	}{
		{"a welcome", StartedLetter, dueInFebruary(), ""},
		{"a welcome after a cancellation", StartedLetter, dueInFebruary(withStatus(Cancelled)), cancelled},
		{"a card's expiry after a cancellation", CardExpiringLetter, dueInFebruary(withStatus(Cancelled)), cancelled},
		{"a receipt after a cancellation", RenewedLetter, dueInFebruary(withStatus(Cancelled)), ""},
		{"a goodbye after a cancellation", CancelledLetter, dueInFebruary(withStatus(Cancelled)), ""},
		{"a receipt after a deletion", RenewedLetter, nil, "the subscription has been deleted"},
		{"a notice of the next run", RenewalComingLetter, dueInFebruary(), ""},
		{"a notice of a run that was skipped", RenewalComingLetter, monthly("2027-01-01 09:00", "2027-03-01 09:00"), moved},
		{"a notice after a pause", RenewalComingLetter, dueInFebruary(stopped(Paused)), moved},
		{"a notice of a run that an ending will stop", RenewalComingLetter, dueInFebruary(cancelsAt("2027-02-01 09:00")), moved},
		{"a decline that still stands", PaymentFailedLetter, dueInFebruary(declined), ""},
		{"a decline that was paid since", PaymentFailedLetter, dueInFebruary(), "the payment has gone through since"},
		{"a decline after a cancellation", PaymentFailedLetter, dueInFebruary(declined, withStatus(Cancelled)), cancelled},
	} {
		t.Run(c.story, func(t *testing.T) {
			e := &Email{Letter: c.letter, SubscriptionID: "sub", RunAt: at("2027-02-01 09:00")}
			e.CreatedAt = at("2027-02-01 08:00")
			wantEqual(t, "outdated", e.Outdated(c.s, at("2027-02-01 08:30")), c.want)
		})
	}
}

func TestAnEmailWaitsAWeekAndASignInLinkADay(t *testing.T) {
	for _, c := range []struct{ story, letter, now, want string }{
		{"a receipt after a week", RenewedLetter, "2027-02-08 09:00", ""},
		{"a receipt a minute later", RenewedLetter, "2027-02-08 09:01", "it has waited too long"},
		{"a link after a day", SignInLetter, "2027-02-02 09:00", ""},
		{"a link a minute later", SignInLetter, "2027-02-02 09:01", "it has waited too long"},
	} {
		t.Run(c.story, func(t *testing.T) {
			e := &Email{Letter: c.letter}
			e.CreatedAt = at("2027-02-01 09:00")
			wantEqual(t, "outdated", e.Outdated(nil, at(c.now)), c.want)
		})
	}
}

func TestAnEmailAfterAnAttempt(t *testing.T) {
	for _, c := range []struct {
		story               string
		earlier             int64
		handover, status    string
		attempts            int64
		nextAttempt, inLane string
	}{
		{"the server takes it", 0, "delivered", "delivered", 1, "", FinishedLane},
		{"the server refuses it for good", 0, "failed", "failed", 1, "", FinishedLane},
		{"skipping it is no attempt", 0, "skipped", "skipped", 0, "", FinishedLane},
		{"the server is down", 0, "pending", "pending", 1, "2027-02-01 09:00:30", MailLane},
		{"it is down for the tenth time", 9, "pending", "pending", 10, "2027-02-02 10:00", MailLane},
		{"it is down for the last retry", 10, "pending", "failed", 11, "", FinishedLane},
	} {
		t.Run(c.story, func(t *testing.T) {
			e := &Email{Status: "pending", Attempts: c.earlier, NextAttemptAt: at("2027-02-01 09:00")}
			e.Attempted(Handover{Status: c.handover}, 0, at("2027-02-01 09:00"))
			e.Derive()
			wantEqual(t, "status", e.Status, c.status)
			wantEqual(t, "attempts", e.Attempts, c.attempts)
			wantTime(t, "next attempt", e.NextAttemptAt, c.nextAttempt)
			wantEqual(t, "lane", e.Lane, c.inLane)
		})
	}
}

func TestWhenAnEmailIsSent(t *testing.T) {
	for _, c := range []struct {
		story string
		email Email
		want  bool
	}{
		{"a new one at once", Email{Status: "pending"}, true},
		{"a retry on time", Email{Status: "pending", NextAttemptAt: at("2027-02-01 09:00")}, true},
		{"not before its time", Email{Status: "pending", NextAttemptAt: at("2027-02-01 09:01")}, false},
		{"not again once it is delivered", Email{Status: "delivered", DueAt: at("2027-02-01 08:00")}, false},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.email.Derive()
			wantEqual(t, "due", c.email.Due(at("2027-02-01 09:00")), c.want)
		})
	}
}
