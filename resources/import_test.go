package resources

import "testing"

func TestTheScheduleOfAnImportedSubscription(t *testing.T) {
	for _, c := range []struct {
		story                     string
		status                    Status
		startsAt, anchor, nextRun string
		skipOverdue               bool
		next, after               string
	}{
		{"it counts from its next run", Active, "", "", "2027-02-28 09:00", false, "2027-02-28 09:00", "2027-03-28 09:00"},
		{"it counts from a start that fits", Active, "2026-10-31 09:00", "", "2027-02-28 09:00", false, "2027-02-28 09:00", "2027-03-31 09:00"},
		{"it ignores a start that does not fit", Active, "2026-10-05 09:00", "", "2027-02-28 09:00", false, "2027-02-28 09:00", "2027-03-28 09:00"},
		{"it counts from an anchor that is given", Active, "", "2026-10-05 09:00", "2027-02-28 09:00", false, "2027-02-28 09:00", "2027-03-05 09:00"},
		{"overdue for months, it gets one order now", Active, "", "", "2026-11-10 09:00", false, "2027-02-10 09:00", "2027-03-10 09:00"},
		{"overdue and told to skip, it waits", Active, "", "", "2026-11-10 09:00", true, "2027-03-10 09:00", "2027-04-10 09:00"},
		{"paused, it keeps its old date for the resume policy", Inactive, "", "", "2026-11-10 09:00", true, "2026-11-10 09:00", "2026-12-10 09:00"},
	} {
		t.Run(c.story, func(t *testing.T) {
			s := &Subscription{Status: c.status, Frequency: "monthly", StartsAt: at(c.startsAt), NextRunAt: at(c.nextRun)}
			must(t, s.Carry(newModel(), at(c.anchor), c.skipOverdue, at("2027-02-15 12:00")))
			wantRuns(t, s, newModel(), c.next, c.after)
		})
	}
}
