package resources

import "testing"

func TestAPaymentNeverShortensAMembership(t *testing.T) {
	for _, c := range []struct {
		story, status, expires, paidUntil string
		extended                          bool
		want                              string
	}{
		{"a new member", "", "", "2027-03-01 09:00", true, "2027-03-01 09:00"},
		{"a renewal", Member, "2027-02-01 09:00", "2027-03-01 09:00", true, "2027-03-01 09:00"},
		{"a lapsed member pays again", Lapsed, "2027-01-01 09:00", "2027-03-01 09:00", true, "2027-03-01 09:00"},
		{"a member buys a life membership", Member, "2027-02-01 09:00", "", true, ""},
		{"it already lasts as long", Member, "2027-03-01 09:00", "2027-03-01 09:00", false, "2027-03-01 09:00"},
		{"it already lasts longer", Member, "2027-12-01 09:00", "2027-03-01 09:00", false, "2027-12-01 09:00"},
		{"a life member pays for a month", Member, "", "2027-03-01 09:00", false, ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := &Membership{Status: c.status, ExpiresAt: at(c.expires)}
			wantEqual(t, "extended", m.Extend(dueInFebruary(), at(c.paidUntil)), c.extended)
			wantEqual(t, "status", m.Status, "active")
			wantTime(t, "expires", m.ExpiresAt, c.want)
		})
	}
}

func TestACancelledMembershipFollowsTheSubscriptionThatNextPays(t *testing.T) {
	m := &Membership{
		Status: Member, SubscriptionID: "old",
		ExpiresAt: at("2027-02-01 09:00"), CancelledAt: at("2027-01-10 09:00"), WaitsUntil: at("2027-02-01 10:00"),
	}
	m.Extend(dueInFebruary(), at("2027-03-01 09:00"))
	wantEqual(t, "membership", m, &Membership{Status: "active", SubscriptionID: "sub", ExpiresAt: at("2027-03-01 09:00")})
}

func TestAMembershipLapsesWhenItsTimeIsUp(t *testing.T) {
	for _, c := range []struct {
		story, status, expires string
		lapses                 bool
		want                   string
	}{
		{"a minute is left", Member, "2027-02-01 09:01", false, "active"},
		{"it ends this minute", Member, "2027-02-01 09:00", true, "lapsed"},
		{"it is for life", Member, "", false, "active"},
		{"it has lapsed before", Lapsed, "2027-01-01 09:00", false, "lapsed"},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := &Membership{Status: c.status, ExpiresAt: at(c.expires)}
			wantEqual(t, "lapses", m.Lapse(at("2027-02-01 09:00")), c.lapses)
			wantEqual(t, "status", m.Status, c.want)
		})
	}
}

func TestWhenAWorkerNextLooksAtAMembership(t *testing.T) {
	for _, c := range []struct{ story, status, expires, waitsUntil, want string }{
		{"when it expires", Member, "2027-02-01 09:00", "", "2027-02-01 09:00"},
		{"later, while its renewal is being charged", Member, "2027-02-01 09:00", "2027-02-01 10:00", "2027-02-01 10:00"},
		{"never if it is for life", Member, "", "2027-02-01 10:00", ""},
		{"never once it has lapsed", Lapsed, "2027-02-01 09:00", "", ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := &Membership{Status: c.status, ExpiresAt: at(c.expires), WaitsUntil: at(c.waitsUntil)}
			m.Derive()
			wantTime(t, "due at", m.DueAt, c.want)
		})
	}
}
