package renewals

import (
	"errors"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/memberships"
)

// errAwaitsHook ends a step that has changed nothing but its wait.
var errAwaitsHook = errors.New("the order waits for its hook")

// takeStep does one thing that fell due for a subscription at a time.
func takeStep(c *change.Change, s *resources.Subscription, step resources.Step, at time.Time) error {
	switch step {
	case resources.RunStep:
		return run(c, s)
	case resources.EndStep:
		lifecycle.Cancel(c, s, s.Ending())
	case resources.PauseStep:
		s.PauseAt = time.Time{}
		if s.Status != resources.Draft {
			return lifecycle.Deactivate(c, s, resources.Paused, at)
		}
	case resources.ResumeStep:
		s.ResumeAt = time.Time{}
		if s.Status == resources.Inactive {
			return lifecycle.Activate(c, s, at)
		}
	case resources.RetryStep:
		return lifecycle.RetryOnSchedule(c, s)
	case resources.DebtStep:
		return lifecycle.RetryDebts(c, s, func(d resources.Debt) bool { return resources.Reached(d.RetryAt, c.Now) })
	case resources.GiveUpStep:
		return lifecycle.GiveUp(c, s)
	case resources.RestockStep:
		return restock(c, s)
	case resources.GrantStep:
		memberships.Recount(c, s)
	case resources.NoticeStep:
		notify(c, s)
	}
	return nil
}

func run(c *change.Change, s *resources.Subscription) error {
	if !s.PastDue && !items.AskBeforeRun(c, s) { // One that is past due misses the cycle.
		return nil
	}
	cycles, err := openCycles(c, s)
	if err != nil {
		return err
	}
	if goOn, failure := consult(c, cycles, false); !goOn {
		awaitHook(c, cycles, failure)
		return errAwaitsHook
	}
	return apply(c, fill(c, cycles, catalogue.CheckStock))
}

// notify gives the advance notice of the next run, once, and only if that run will happen.
func notify(c *change.Change, s *resources.Subscription) {
	tooEarly := s.NextRunAt.Add(-time.Duration(s.RenewalAlertPeriod) * time.Hour).After(c.Now)
	switch {
	case tooEarly:
	case lifecycle.AncestorEnds(c, s, s.NextRunAt):
		s.NoticeFor = s.NextRunAt
	case s.Notify(c.Now):
		c.Emit(s, "renewal").Because("at " + schema.FormatTime(s.NextRunAt))
		c.EmailAbout(s, resources.Email{Letter: noticeOf(c, s), RunAt: s.NextRunAt})
		items.WarnOfTodaysPrices(c, s)
	}
}

// noticeOf names the email that announces a subscription's next run.
func noticeOf(c *change.Change, s *resources.Subscription) string {
	if s.InTrial && c.Sends(resources.TrialEndingEmail) {
		return resources.TrialEndingEmail
	}
	return resources.RenewalComingLetter
}
