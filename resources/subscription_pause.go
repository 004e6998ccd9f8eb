package resources

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schedule"
)

// maxPauseDurations is how many a model can offer.
const maxPauseDurations = 12

// ClockStoppedAt returns since when a pause has held paid time that resuming may give back. It is zero once a date has been chosen for the next run.
func (s *Subscription) ClockStoppedAt() time.Time {
	if s.DateChosen {
		return time.Time{}
	}
	return s.PausedAt
}

// PaidSecondsLeft returns how much paid time lay ahead when the present pause began, or nil without one.
func (s *Subscription) PaidSecondsLeft() *int64 {
	if s.PausedAt.IsZero() {
		return nil
	}
	return new(max(s.PaidThroughAt.Unix()-s.PausedAt.Unix(), 0))
}

func (s *Subscription) forgetStop() {
	s.PausedAt, s.DateChosen, s.FailedCycle = time.Time{}, false, false
}

func (m *SubscriptionModel) checkPauses() (problems problem.List) {
	const field = "pause_durations"
	if len(m.PauseDurations) > maxPauseDurations {
		return problem.List{problem.Invalid(field, "takes up to %d spans", maxPauseDurations)}
	}
	for _, text := range m.PauseDurations {
		if _, err := schedule.ParseSpan(text); err != nil {
			problems.Add(problem.Invalid(field, "%v", err))
		}
	}
	for _, reason := range m.CancellationReasons {
		offered := func(text string) bool { return text == reason.PauseFor || schedule.Same(text, reason.PauseFor) }
		if reason.Offer == PauseOffer && len(m.PauseDurations) > 0 && !slices.ContainsFunc(m.PauseDurations, offered) {
			problems.Add(problem.Invalid(field, "must include %.60q, as the cancellation reason %.60q offers that pause", reason.PauseFor, reason.Text))
		}
	}
	return problems
}

// PermitPause says why a customer may not turn the pause that a subscription had, or had planned, into the one that it has now.
// A pause counts from its start, so editing it while it lasts makes it no longer than the model allows.
func (s *Subscription) PermitPause(was *Subscription, m *SubscriptionModel, now time.Time) *problem.Problem {
	paused, replanned := s.StatusReason == Paused, !s.PauseAt.Equal(was.PauseAt)
	edited := replanned || !s.ResumeAt.Equal(was.ResumeAt) || paused && was.StatusReason != Paused
	onlyResumed := was.Status == Inactive && s.Status != Inactive && !replanned && !was.awaitsPause()
	allowed := true
	switch {
	case len(m.PauseDurations) == 0 || !edited || onlyResumed:
	case paused:
		followedByAnother := !s.PauseAt.IsZero() && (replanned || !s.awaitsPause())
		allowed = !followedByAnother && s.resumesOnTime(m, cmp.Or(s.PausedAt, now))
	case !s.PauseAt.IsZero():
		allowed = s.resumesOnTime(m, s.PauseAt)
	}
	if allowed {
		return nil
	}
	return problem.Invalid("_pause_for", "a pause must last one of these from its start: %s", strings.Join(m.PauseDurations, ", "))
}

// resumesOnTime allows a minute either way, for a client that works out resume_at by its own clock.
func (s *Subscription) resumesOnTime(m *SubscriptionModel, from time.Time) bool {
	calendar := schedule.Calendar{Zone: s.Location(m)}
	return slices.ContainsFunc(m.PauseDurations, func(text string) bool {
		span, err := schedule.ParseSpan(text)
		return err == nil && calendar.Later(from, span).Sub(s.ResumeAt).Abs() <= time.Minute
	})
}
