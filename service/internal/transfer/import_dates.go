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

const day = 24 * time.Hour

// readDates sets a subscription's schedule. A date that has passed needs the job's choice of what to do with it.
func (job *importJob) readDates(c *change.Change, im *imported) {
	form, s, model := im.form, im.s, catalogue.ModelOf(c, im.s)
	s.TimeZone = cmp.Or(form.Text("time_zone"), job.TimeZone)
	if job.isForeign() && job.file.Layout.InUTC {
		s.TimeZone = cmp.Or(s.TimeZone, "UTC")
	}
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
	s.PauseAt, s.ResumeAt, s.CancelAt, s.CancelledAt = at("pause_at"), at("resume_at"), at("cancel_at"), at("cancelled_at")
	trialEnd := at("trial_ends_at")
	inTrial := trialEnd.After(job.began)
	if inTrial {
		s.NextRunAt = cmp.Or(s.NextRunAt, trialEnd)
	}
	im.nextCharge = s.NextRunAt
	lastPaid, newestPaid := im.lastPaid(zone)
	if !lastPaid.IsZero() && trialEnd.Sub(lastPaid) > day && s.NextRunAt.After(job.began) {
		inTrial = true // It has been made longer.
	}
	job.readEnd(im)
	if s.Status == resources.Cancelled {
		s.NextRunAt, s.PauseAt, s.ResumeAt = time.Time{}, time.Time{}, time.Time{}
		s.StartsAt = cmp.Or(s.StartsAt, c.Now)
		return
	}
	if job.isForeign() && s.Status != resources.Active && s.NextRunAt.IsZero() {
		// Its schedule goes on from its last payment, or else from its start.
		s.NextRunAt = cmp.Or(job.endOfPeriodFrom(im, model, newestPaid), s.StartsAt, job.began)
	}
	job.endPassedPause(form, s)
	if s.NextRunAt.IsZero() {
		form.Refuse("next_run_at", "must be filled in, unless the status is cancelled")
		return
	}
	job.checkDates(form, s, trialEnd)
	job.carry(im, model, at)
	job.fitEnds(im, model)
	job.readPaidTime(im, model, inTrial, lastPaid)
}

// readEnd has a subscription end with its period if its file says so, and cancels one whose end has come.
func (job *importJob) readEnd(im *imported) {
	form, s := im.form, im.s
	if s.Status == resources.Cancelled {
		return
	}
	lastPeriod := form.Flag("cancel_at_period_end", false)
	if lastPeriod {
		s.CancelAt = resources.Earliest(s.CancelAt, cmp.Or(s.NextRunAt, job.began))
	}
	// An export's subscription may have usage left to bill, so the workers end it.
	switch end := s.EndsAt(); {
	case resources.Reached(end, job.began) && job.isForeign(), resources.Reached(s.CancelAt, job.began) && im.RondoID == "":
		s.Status, s.StatusReason, s.CancelledAt = resources.Cancelled, s.Ending(), end
		return
	case !s.CancelledAt.IsZero() && s.CancelAt.IsZero() && !resources.Reached(end, s.NextRunAt):
		form.Refuse("cancelled_at", "says that it has been cancelled, and its status does not; give the status cancelled, or the date that it ends in cancel_at")
	}
	s.CancelledAt = time.Time{}
}

func (job *importJob) checkDates(form intake.Form, s *resources.Subscription, trialEnd time.Time) {
	switch {
	case s.Status == resources.Active && s.NextRunAt.Before(job.began) && job.Overdue == "":
		form.Refuse("next_run_at", "has passed; give a later date, or say what to do with --overdue run or --overdue skip")
	case s.StartsAt.After(s.NextRunAt) && form.Text("anchor_at") == "":
		form.Refuse("starts_at", "is after next_run_at; correct one of them")
	case resources.Reached(s.ExpiresAt, job.began):
		form.Refuse("expires_at", "has passed; give a later date, or the status cancelled")
	case trialEnd.After(job.began) && trialEnd.Sub(s.NextRunAt) >= day && !s.Stopping(s.NextRunAt):
		form.Refuse("trial_ends_at", "is after next_run_at, so the trial would be charged for; correct one of them")
	}
}

// carry chooses the anchor. Only a frequency that has its fault already can fail that.
func (job *importJob) carry(im *imported, model *resources.SubscriptionModel, at func(column string) time.Time) {
	form, s, skip := im.form, im.s, job.Overdue == "skip"
	wanted := im.dayOfMonth()
	if anchor := at("anchor_at"); !anchor.IsZero() || form.Text("day_of_month") == "" && !job.isForeign() {
		_ = s.Carry(model, anchor, skip, job.began)
		return
	}
	if wanted != 0 && !s.FallsOnDay(model, wanted) && s.Status == resources.Active {
		form.Refuse("day_of_month", "is not the day of its next charge; correct one of them, or empty this cell to go on from that charge")
	}
	_ = s.CarryOnDay(model, cmp.Or(at("counted_from"), s.StartsAt), wanted, skip, job.began)
}

// dayOfMonth is zero if the file names none.
func (im *imported) dayOfMonth() int {
	return int(*cmp.Or(im.form.Amount("day_of_month", ""), new(int64)))
}

// fitEnds keeps another system's subscription from being charged a whole period for its last hours. Rondo's own layout is taken at its word.
func (job *importJob) fitEnds(im *imported, model *resources.SubscriptionModel) {
	s := im.s
	for _, end := range []*time.Time{&s.ExpiresAt, &s.CancelAt} {
		onTime, cutShort := s.EndOnTime(model, *end)
		switch {
		case im.RondoID != "":
		case !job.isForeign():
			if onTime.Before(*end) {
				im.notice("ends within a day after a run, which Rondo charges in full. To leave that run out, give its time as the end")
			}
		case cutShort:
			im.notice("ends in the middle of a period that is still to be charged, and Rondo charges that in full")
		default:
			if onTime.Equal(s.NextRunAt) && end.After(onTime) {
				im.notice("ends within a day after its next charge, so Rondo does not make that charge")
			}
			*end = onTime
		}
	}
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
