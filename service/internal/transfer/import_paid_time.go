package transfer

import (
	"time"

	"rondo/resources"
)

// lastPaid returns the oldest and the newest of its rows' last payments, which are zero without any.
func (im *imported) lastPaid(zone *time.Location) (oldest, newest time.Time) {
	for _, row := range im.rows {
		paid := row.Time("last_paid_at", zone)
		oldest = resources.Earliest(oldest, paid)
		if paid.After(newest) {
			newest = paid
		}
	}
	return oldest, newest
}

// endOfPeriodFrom returns the end of the period that a payment has bought, or zero if that is over.
func (job *importJob) endOfPeriodFrom(im *imported, model *resources.SubscriptionModel, paid time.Time) time.Time {
	s := *im.s
	s.NextRunAt = paid
	if paid.IsZero() || s.CarryOnDay(model, s.StartsAt, im.dayOfMonth(), false, paid) != nil {
		return time.Time{}
	}
	seconds, _ := s.NextPeriod(model) // Its frequency has just been read.
	if end := time.Unix(s.NextRunAt.Unix()+seconds, 0).UTC(); end.After(job.began) {
		return end
	}
	return time.Time{}
}

// readPaidTime says whether the time until a subscription's next run was paid for, was given, or is not the customer's.
func (job *importJob) readPaidTime(im *imported, model *resources.SubscriptionModel, inTrial bool, lastPaid time.Time) {
	s := im.s
	im.unpaid = im.form.Text("unpaid") != ""
	switch {
	case im.unpaid:
		s.PaidThroughAt = time.Time{}
		return
	case inTrial:
		s.CarryTrial()
	case !job.isForeign():
	case job.Overdue == "skip" && s.Status == resources.Active && im.nextCharge.Before(job.began):
		// The old system is said to have charged it, and no file shows that.
		s.CarrySkipped(model)
		im.given = true
	case im.form.Text("given") != "":
		im.given = true
	case lastPaid.IsZero():
		// The period that the next charge ends has not begun.
		im.given = im.nextCharge.Add(-day).Unix()-job.began.Unix() > s.Period
	default:
		// A renewal can be paid early, but hardly by a whole period.
		im.given = im.nextCharge.Unix()-lastPaid.Unix() > s.Period*19/10
	}
	if job.isForeign() && s.Status == resources.Inactive && s.NextRunAt.After(job.began) {
		s.PausedAt = job.began // No file says when.
	}
}
