package resources

import (
	"time"

	"rondo/resources/problem"
)

// maxSkips is how many skips in a row can be undone.
const maxSkips = 60

// SkippedRun is what a skip replaced, and the schedule that it left. It can be undone for as long as that schedule stands.
type SkippedRun struct {
	RunAt     time.Time `json:"run_at"`
	Anchor    time.Time `json:"anchor"`
	CountedIn string    `json:"counted_in"`
	Owes      bool      `json:"owes,omitempty"`
	Restarted bool      `json:"restarted,omitempty"`
	Arrears   bool      `json:"arrears,omitempty"`
	// ByShop is false if the customer skipped it.
	ByShop bool `json:"by_shop,omitempty"`
	// Left is the schedule after the skip, and Zone the time zone that it had from its model or by itself.
	Left ScheduleMark `json:"left"`
	Zone string       `json:"zone"`
}

// ScheduleMark changes whenever a subscription runs, or its dates move.
type ScheduleMark struct {
	NextRun   int64  `json:"next_run"`
	Anchor    int64  `json:"anchor"`
	Frequency string `json:"frequency"`
	Cycles    int64  `json:"cycles"`
}

func (s *Subscription) mark() ScheduleMark {
	return ScheduleMark{s.NextRunAt.UnixMilli(), s.Anchor.UnixMilli(), s.Frequency, s.Cycles}
}

// SkipForNow is Skip, with a note of how to undo it.
func (s *Subscription) SkipForNow(m *SubscriptionModel, byShop bool) error {
	s.forgetOvertakenSkips()
	skipped := SkippedRun{
		RunAt: s.NextRunAt, Anchor: s.Anchor, CountedIn: s.CountedIn, Owes: s.Owes, Restarted: s.Restarted, Arrears: s.Arrears,
		ByShop: byShop, Zone: s.Zone(m),
	}
	if err := s.Skip(m); err != nil {
		return err
	}
	skipped.Left = s.mark()
	s.Skips = append(s.Skips[max(len(s.Skips)-maxSkips+1, 0):], skipped)
	return nil
}

// LastSkip returns the newest skip, or nil if there is none or the schedule has changed since.
func (s *Subscription) LastSkip() *SkippedRun {
	if len(s.Skips) == 0 || s.Skips[len(s.Skips)-1].Left != s.mark() {
		return nil
	}
	return &s.Skips[len(s.Skips)-1]
}

func (s *Subscription) forgetOvertakenSkips() {
	if s.LastSkip() == nil {
		s.Skips = nil
	}
}

// CheckUndoSkip says why the newest skip cannot be undone.
func (s *Subscription) CheckUndoSkip(m *SubscriptionModel, byShop bool, now time.Time) error {
	const field = "_undo_skip"
	skipped := s.LastSkip()
	switch {
	case s.Status != Active:
		return problem.Invalid(field, "only an active subscription can have a skip undone; this one is %s", s.Status)
	case skipped == nil || skipped.Zone != s.Zone(m):
		return problem.Invalid(field, "there is no skip to undo: none was made, or the schedule has changed since")
	case !skipped.RunAt.After(now):
		return problem.Invalid(field, "the date that was skipped has passed")
	case skipped.ByShop && !byShop:
		return problem.New(problem.Unauthorized, "the shop skipped that order, so only the shop can bring it back").At(field)
	}
	dates, err := s.dates(m)
	if err != nil {
		return err
	}
	if open, _ := dates.Open(skipped.RunAt); !open.Equal(skipped.RunAt) {
		return problem.Invalid(field, "the shop is now closed on the date that was skipped")
	}
	return nil
}

// UndoSkip brings back the run that was skipped last. That run is announced afresh, as its customer no longer expects it.
func (s *Subscription) UndoSkip(m *SubscriptionModel, byShop bool, now time.Time) error {
	if err := s.CheckUndoSkip(m, byShop, now); err != nil {
		return err
	}
	was := *s.LastSkip()
	s.NextRunAt, s.Anchor, s.CountedIn = was.RunAt, was.Anchor, was.CountedIn
	s.Owes, s.Restarted, s.Arrears = was.Owes, was.Restarted, was.Arrears
	s.NoticeFor = time.Time{}
	s.Skips = s.Skips[:len(s.Skips)-1]
	s.forgetOvertakenSkips()
	return nil
}
