package subscriptions

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestAPauseThatIsPlannedForAugustIsReplacedOrWithdrawn(t *testing.T) {
	for _, row := range []struct {
		story                string
		values               fields
		state, pause, resume string
	}{
		{"for two weeks from now, instead of August", fields{"_pause_for": "2 weeks", "pause_at": nil}, "inactive paused", "", "2027-05-05 09:00"},
		{"for two weeks from a date", fields{"_pause_for": "2 weeks", "pause_at": ct.At("2027-06-01")}, "active", "2027-06-01", "2027-06-15"},
		{"calling it off withdraws its end", fields{"pause_at": nil}, "active", "", ""},
		{"a suspension withdraws both", fields{"_suspend": true}, "inactive suspended", "", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.PauseAt, s.ResumeAt = ct.At("2027-08-01"), ct.At("2027-09-01")
			s, err := patch(shop.Begin(), row.values)
			ct.Must(t, err)
			ct.Want(t, "state", state(s), row.state)
			ct.Want(t, "pause_at", s.PauseAt, ct.At(row.pause))
			ct.Want(t, "resume_at", s.ResumeAt, ct.At(row.resume))
		})
	}
}

func TestCancellingAtThePeriodsEnd(t *testing.T) {
	for _, row := range []struct{ story, now, state, cancelAt string }{
		{"in April it waits for 1 May", "2027-04-21 09:00", "active", "2027-05-01 09:00"},
		{"once that has passed it is now", "2027-05-02 09:00", "cancelled requested", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Now = ct.At(row.now)
			shop.Subscribe("sub")
			s, err := patch(shop.Begin(), fields{"_cancel_at_period_end": true})
			ct.Must(t, err)
			ct.Want(t, "state", state(s), row.state)
			ct.Want(t, "cancel_at", s.CancelAt, ct.At(row.cancelAt))
		})
	}
}

func TestLaterRunsCountFromAMovedSchedule(t *testing.T) {
	for _, row := range []struct {
		story       string
		values      fields
		next, after string
	}{
		{"a new date is the anchor", fields{"next_run_at": ct.At("2027-05-15 09:00")}, "2027-05-15 09:00", "2027-06-15 09:00"},
		{"a new frequency keeps the next run", fields{"frequency": "weekly"}, "2027-05-01 09:00", "2027-05-08 09:00"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Subscribe("sub")
			s, err := patch(shop.Begin(), row.values)
			ct.Must(t, err)
			ct.Want(t, "next run", s.NextRunAt, ct.At(row.next))
			ct.Must(t, s.Skip(shop.Model))
			ct.Want(t, "the one after", s.NextRunAt, ct.At(row.after))
		})
	}
}
