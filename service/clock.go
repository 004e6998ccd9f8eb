package service

import (
	"cmp"
	"context"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// workerPatience is how long setting the clock waits while no worker is alive.
const workerPatience = 30 * time.Second

func (s *Service) mayUseClock(who access.Caller) error {
	switch {
	case !s.Site.TestMode:
		return problem.New(problem.NotFound, "the clock exists only with --test-mode")
	case who.Role != schema.Admin:
		return problem.New(problem.Unauthorized, "%s may not use the clock", who.Role)
	}
	return nil
}

// Clock returns the test clock, showing the shop's time.
func (s *Service) Clock(ctx context.Context, who access.Caller) (*resources.Clock, error) {
	if err := s.mayUseClock(who); err != nil {
		return nil, err
	}
	c := s.shop.Look(ctx)
	clock, err := testClock(c)
	if err == nil {
		clock.Now = c.Now
	}
	return clock, err
}

func testClock(c *change.Change) (*resources.Clock, error) {
	if clock := unit.Get[*resources.Clock](c, resources.ClockID); clock != nil {
		return clock, nil
	}
	return nil, c.Result(change.NotFound(resources.Clocks, resources.ClockID))
}

// SetClock gives the clock a target, and returns when the workers have done all that falls due up to it.
func (s *Service) SetClock(ctx context.Context, who access.Caller, edit Edit) (*resources.Clock, error) {
	if err := cmp.Or(s.mayUseClock(who), who.MustBeUnlimited("set the clock")); err != nil {
		return nil, err
	}
	wanted := &resources.Clock{}
	edit.ID = "" // Read as for a new record, so that now is required.
	if problems := edit.inner().Assign(wanted); len(problems) > 0 {
		return nil, problems
	}
	if err := s.shop.Commit(ctx, who, func(c *change.Change) error { return aimClock(c, wanted) }); err != nil {
		return nil, err
	}
	return s.awaitClock(ctx, wanted.Now)
}

func aimClock(c *change.Change, wanted *resources.Clock) error {
	clock, err := testClock(c)
	if err != nil {
		return err
	}
	back := wanted.Now.Before(c.Now)
	for _, kind := range []*schema.Kind{resources.Orders, resources.Subscriptions} {
		if back && len(c.Query(store.Query{Kind: kind, Limit: 1})) > 0 {
			return problem.Invalid("now", "the clock is at %s, and cannot go back once there are %s", schema.FormatTime(c.Now), kind.Type)
		}
	}
	clock.Now = c.Now
	if back || wanted.AskJump {
		clock.Now = wanted.Now
	}
	clock.Target = wanted.Now
	c.Wake()
	return nil
}

func (s *Service) awaitClock(ctx context.Context, target time.Time) (*resources.Clock, error) {
	seenWorker := s.db.RealTime()
	for pause := 5 * time.Millisecond; ; pause = min(pause+time.Millisecond, 100*time.Millisecond) {
		if err := unit.Pause(ctx, pause); err != nil {
			return nil, err
		}
		clock, err := testClock(s.shop.Look(ctx))
		if err != nil || clock.Target.IsZero() || clock.Now.After(target) {
			return clock, err
		}
		switch waited := s.db.RealTime().Sub(seenWorker); {
		case waited > time.Second && s.queue.HasWorkers(ctx):
			seenWorker = s.db.RealTime()
		case waited > workerPatience:
			return nil, problem.New(problem.Unavailable, "no worker is running; the clock will go on to %s when one starts", schema.FormatTime(target))
		}
	}
}

// StepClock moves the clock on to the next due work, once all that is due now
// is done. It reports whether it moved, and whether it has arrived.
func (s *Service) StepClock(ctx context.Context) (moved, arrived bool, err error) {
	err = s.shop.Commit(ctx, access.System, func(c *change.Change) error {
		clock, err := testClock(c)
		if err != nil {
			return err
		}
		var next time.Time
		// Lanes feed each other both ways, so work can leave one and enter another that has been looked at.
		for _, lane := range slices.Repeat(s.lanes(c), 2) {
			if resources.Reached(next, c.Now) {
				break
			}
			at, err := lane.next(ctx)
			if err != nil {
				return err
			}
			next = resources.Earliest(next, at)
		}
		clock.Step(next)
		moved, arrived = c.Changed(clock, "now"), clock.Target.IsZero()
		return nil
	})
	return moved, arrived, err
}
