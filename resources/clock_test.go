package resources

import "testing"

func TestATestClockStopsForWorkOnItsWay(t *testing.T) {
	for _, c := range []struct{ story, target, work, wantNow, wantTarget string }{
		{"it stands still without a target", "", "2027-02-01 09:00", "2027-01-01 09:00", ""},
		{"it waits for work that is due now", "2027-03-01 09:00", "2027-01-01 09:00", "2027-01-01 09:00", "2027-03-01 09:00"},
		{"it never goes back for overdue work", "2027-03-01 09:00", "2026-12-01 09:00", "2027-01-01 09:00", "2027-03-01 09:00"},
		{"it stops at work on the way", "2027-03-01 09:00", "2027-02-01 09:00", "2027-02-01 09:00", "2027-03-01 09:00"},
		{"it is not done until work at the target is", "2027-03-01 09:00", "2027-03-01 09:00", "2027-03-01 09:00", "2027-03-01 09:00"},
		{"it arrives if the work lies beyond", "2027-03-01 09:00", "2027-04-01 09:00", "2027-03-01 09:00", ""},
		{"it arrives if there is no work", "2027-03-01 09:00", "", "2027-03-01 09:00", ""},
	} {
		t.Run(c.story, func(t *testing.T) {
			clock := &Clock{Now: at("2027-01-01 09:00"), Target: at(c.target)}
			clock.Step(at(c.work))
			wantTime(t, "now", clock.Now, c.wantNow)
			wantTime(t, "target", clock.Target, c.wantTarget)
		})
	}
}
