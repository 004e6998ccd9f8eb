package subscriptions

import (
	"slices"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// planDates works out pause_at, resume_at and cancel_at from a request, and checks them.
func planDates(c *change.Change, s *resources.Subscription, edit change.Edit) (problems problem.List) {
	for name, at := range map[string]time.Time{"pause_at": s.PauseAt, "resume_at": s.ResumeAt, "cancel_at": s.CancelAt} {
		if c.Changed(s, name) && resources.Reached(at, c.Now) {
			problems.Add(problem.Invalid(name, "must be in the future"))
		}
	}
	problems.Add(planPause(c, s, edit)...)
	if s.Ask.CancelAtPeriodEnd && s.Status != resources.Cancelled {
		s.CancelAt = s.PeriodEnd()
		if !s.CancelAt.After(c.Now) {
			s.CancelAt, s.Ask.Cancel = time.Time{}, true
		}
	}
	if !c.Who.IsShopper() {
		noteShopEnds(c, s, edit)
	}
	noteNotice(c, s)
	slices.SortFunc(problems, func(a, b *problem.Problem) int { return strings.Compare(a.Field, b.Field) })
	return problems
}

// noteNotice keeps when a cancellation that is still to come was asked for.
func noteNotice(c *change.Change, s *resources.Subscription) {
	switch asked := s.Ask.CancelAtPeriodEnd || !s.CancelAt.Equal(s.ShopCancelAt); {
	case !c.Changed(s, "cancel_at"):
	case s.CancelAt.IsZero() || !asked:
		s.NoticeGivenAt = time.Time{}
	case s.NoticeGivenAt.IsZero():
		s.NoticeGivenAt = c.Now
	}
}

// noteShopEnds keeps the end dates that the merchant has just set or cleared.
func noteShopEnds(c *change.Change, s *resources.Subscription, edit change.Edit) {
	if edit.Mentions("expires_at") {
		s.ShopExpiresAt = s.ExpiresAt
	}
	if edit.Mentions("cancel_at") || c.Changed(s, "cancel_at") {
		s.ShopCancelAt = s.CancelAt
	}
}

// planPause drops the dates of a pause that a request has replaced or called off, and sets those of _pause_for.
func planPause(c *change.Change, s *resources.Subscription, edit change.Edit) (problems problem.List) {
	if s.Ask.Suspend && !edit.Gives("pause_at") {
		s.PauseAt = time.Time{}
	}
	calledOff := s.Status != resources.Inactive && s.PauseAt.IsZero() && c.Changed(s, "pause_at")
	if (s.Ask.Suspend || calledOff) && !edit.Gives("resume_at") {
		s.ResumeAt = time.Time{}
	}
	if s.Ask.PauseFor != "" {
		from := c.Now
		if edit.Gives("pause_at") {
			from = s.PauseAt
		} else {
			s.Ask.Deactivate = true
		}
		problems.Add(problem.Of(s.CheckEditable("_pause_for"))...)
		problems.Add(problem.Of(s.PauseFor(catalogue.ModelOf(c, s), s.Ask.PauseFor, from))...)
	}
	if !s.Ask.Deactivate && !s.Ask.Suspend && c.Changed(s, "pause_at", "resume_at") {
		problems.Add(problem.Of(s.CheckResumeAt())...)
	}
	return problems
}

// checkSchedule checks a new next run, frequency or expiry. It spells a shopper's frequency as the market does.
func checkSchedule(c *change.Change, s *resources.Subscription, edit change.Edit) (problems problem.List) {
	if edit.Creates() && edit.Gives("next_run_at") {
		problems.Add(problem.Invalid("next_run_at", "follows from starts_at on a new subscription; set that instead"))
	}
	if edit.Creates() && edit.Gives(paidThroughField) {
		problems.Add(problem.Invalid(paidThroughField, "is for a subscription that exists; give a new one _paid_through_at"))
	}
	if c.Who.IsShopper() && c.Changed(s, "frequency") {
		offered, err := catalogue.MarketModel(c, s.MarketID).Offered(s.Frequency)
		problems.Add(problem.Of(err)...)
		s.Frequency = offered
	}
	if c.Changed(s, "expires_at", "starts_at") {
		problems.Add(problem.Of(s.CheckExpiry(c.Now))...)
	}
	return problems
}

// reschedule follows a change of starts_at, next_run_at or frequency. A new frequency keeps the next run and counts from it.
func reschedule(c *change.Change, s *resources.Subscription) error {
	if !c.Changed(s, "starts_at", "next_run_at", "frequency") {
		return nil
	}
	switch model := catalogue.ModelOf(c, s); {
	case c.Changed(s, "starts_at") && s.Status != resources.Draft:
		return problem.Invalid("starts_at", "can only change while the subscription is a draft; set next_run_at instead")
	case c.Changed(s, "starts_at") && s.AwaitsGivenTime():
		return s.BeginPaid(model, s.GivenUntil, c.Now)
	case c.Changed(s, "next_run_at"):
		if from, _ := c.Before(s, "next_run_at").(time.Time); c.Who.IsShopper() {
			s.BringForward(from, c.Now)
		} else if s.Status == resources.Active {
			s.Arrears = false // The merchant's date stands, whatever is owed.
		}
		return s.Reschedule(model, s.NextRunAt, c.Now)
	case c.Changed(s, "starts_at"):
		paidThrough := s.PaidThroughAt
		err := s.Begin(model, c.Now)
		s.PaidThroughAt = paidThrough // What the source order bought stays as it was.
		return err
	default:
		return s.CountFromNextRun(model)
	}
}
