package transfer

import (
	"cmp"
	"time"

	"rondo/resources"
	"rondo/resources/schedule"
	"rondo/service/intake"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// readDates sets a subscription's schedule. A date that has passed needs the job's choice of what to do with it.
func (job *importJob) readDates(c *change.Change, form intake.Form, s *resources.Subscription) {
	model := catalogue.ModelOf(c, s)
	s.TimeZone = cmp.Or(form.Text("time_zone"), job.TimeZone)
	if s.TimeZone == model.TimeZone {
		s.TimeZone = ""
	}
	zone, err := schedule.Zone(s.Zone(model))
	if err != nil {
		form.Refuse("time_zone", "is not an IANA time zone such as Europe/Rome")
		return
	}
	at := func(name string) time.Time { return form.Time(name, zone) }
	s.NextRunAt, s.StartsAt, s.ExpiresAt, s.PaidThroughAt = at("next_run_at"), at("starts_at"), at("expires_at"), at("paid_through_at")
	s.PauseAt, s.ResumeAt, s.CancelAt = at("pause_at"), at("resume_at"), at("cancel_at")
	if s.Status == resources.Cancelled {
		s.CancelledAt = at("cancelled_at")
		s.NextRunAt, s.PauseAt, s.ResumeAt = time.Time{}, time.Time{}, time.Time{}
		s.StartsAt = cmp.Or(s.StartsAt, c.Now)
		return
	}
	job.endPassedPause(form, s)
	switch {
	case s.NextRunAt.IsZero():
		form.Refuse("next_run_at", "must be filled in, unless the status is cancelled")
		return
	case s.Status == resources.Active && s.NextRunAt.Before(job.began) && job.Overdue == "":
		form.Refuse("next_run_at", "has passed; give a later date, or say what to do with --overdue run or --overdue skip")
	case s.StartsAt.After(s.NextRunAt) && form.Text("anchor_at") == "":
		form.Refuse("starts_at", "is after next_run_at; correct one of them")
	case resources.Reached(s.ExpiresAt, job.began):
		form.Refuse("expires_at", "has passed; give a later date, or the status cancelled")
	}
	_ = s.Carry(model, at("anchor_at"), job.Overdue == "skip", job.began) // Only a frequency that has its fault already can fail it.
}

func (job *importJob) endPassedPause(form intake.Form, s *resources.Subscription) {
	switch {
	case !resources.Reached(s.ResumeAt, job.began):
	case s.Status == resources.Inactive && s.PauseAt.IsZero() && job.Overdue != "":
		s.Status, s.StatusReason, s.ResumeAt = resources.Active, "", time.Time{}
	default:
		form.Refuse("resume_at", "has passed; give a later date, or have it resumed with --overdue run or --overdue skip")
	}
}
