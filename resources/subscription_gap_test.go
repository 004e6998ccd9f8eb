package resources

import (
	"testing"
	"time"
)

// cyclesUntil opens every cycle that is due, and returns their runs.
func cyclesUntil(t *testing.T, s *Subscription, m *SubscriptionModel, now time.Time, passGaps bool) (runs []*Run) {
	for s.RunDue(now) {
		run, err := s.OpenCycle(m, now)
		if err == nil && passGaps && run.Status == RunAborted {
			err = s.PassLongGap(run, m, now)
		}
		if err != nil {
			t.Fatal(err)
		}
		runs = append(runs, run)
	}
	return runs
}

func TestALongGapEndsWhereItsCyclesOneByOneWould(t *testing.T) {
	start, now := at("2027-01-04 09:00"), at("2029-06-17 14:30")
	blackouts := []string{"2027-12-25", "2028-12-25", "2029-06-15"}
	for _, frequency := range []string{"hourly", "3 days", "daily", "weekly", "15 3,22 * * *"} {
		for _, calendar := range []Calendar{{}, {RunWeekdays: []string{"tue"}}, {RunMonths: []int64{1, 2, 3, 4, 5, 12}}, {BlackoutDates: blackouts}, {BlackoutDates: blackouts, ShiftAnchor: true}} {
			for _, ends := range []time.Time{{}, at("2029-06-01 00:00")} {
				m := &SubscriptionModel{Calendar: calendar}
				m.TimeZone = "Europe/Rome"
				each := Subscription{Status: Active, Frequency: frequency, Anchor: start, NextRunAt: start, ExpiresAt: ends}
				passing := each
				all, few := cyclesUntil(t, &each, m, now, false), cyclesUntil(t, &passing, m, now, true)
				wantEqual(t, "next run", passing.NextRunAt, each.NextRunAt)
				wantEqual(t, "the last cycle", few[len(few)-1].ScheduledAt, all[len(all)-1].ScheduledAt)
				wantEqual(t, "its status", few[len(few)-1].Status, all[len(all)-1].Status)
				wantEqual(t, "few runs", len(few) <= longGap+2, true)
				for i, run := range few[1:] {
					wantEqual(t, "each run starts where the last ended", run.ScheduledAt, few[i].Covers)
				}
			}
		}
	}
}

func TestOnlyALongGapSharesARun(t *testing.T) {
	start := at("2027-01-04 09:00")
	for hours, want := range map[int64]int{3: 4, 100: 101, 103: 3, 60_000_000: 3} {
		s := Subscription{Status: Active, Frequency: "hourly", Anchor: start, NextRunAt: start}
		wantEqual(t, "runs", len(cyclesUntil(t, &s, &SubscriptionModel{}, time.Unix(start.Unix()+hours*3600, 0).UTC(), true)), want)
	}
}
