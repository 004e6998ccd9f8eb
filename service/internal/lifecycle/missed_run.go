package lifecycle

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
)

// MissAsStopped marks a run as missed because its subscription stopped first, unless it was missed already.
func MissAsStopped(run *resources.Run) {
	if run.Status != resources.RunAborted {
		run.Miss("the subscription, or one above it, stopped before the cycle was run")
	}
}

// RecordRun stores a run, and counts its turn.
func RecordRun(c *change.Change, s *resources.Subscription, run *resources.Run) {
	c.Fail(s.TakeTurn(catalogue.ModelOf(c, s), run.ScheduledAt))
	c.Insert(run)
}

// RecordMissed stores a run that gets no order.
func RecordMissed(c *change.Change, s *resources.Subscription, run *resources.Run) {
	RecordRun(c, s, run)
	c.Emit(run, "abort")
}

// missOverdue records the cycles that fell due while a subscription was active, now that it stops without having run them.
func missOverdue(c *change.Change, s *resources.Subscription, stopsAt time.Time) {
	for c.Result(nil) == nil && s.RunDue(c.Now) && s.NextRunAt.Before(stopsAt) {
		model := catalogue.ModelOf(c, s)
		run, err := s.OpenCycle(model, c.Now)
		if err != nil {
			c.Fail(err)
			return
		}
		MissAsStopped(run)
		c.Fail(s.PassLongGap(run, model, resources.Earliest(c.Now, stopsAt)))
		RecordMissed(c, s, run)
	}
}
