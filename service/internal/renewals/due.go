// Package renewals owns what falls due for a subscription: its runs, shared
// orders and notices, and its scheduled pauses, retries and endings. A run takes
// two steps: decide works out what it would do, and apply does that. Previews and
// the forecast decide their runs, and apply none.
package renewals

import (
	"errors"
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// maxSteps is how many steps of one subscription, such as missed cycles, a worker commits at once. It stays due for the rest.
const maxSteps = 50

// Advance does what is due for a batch of subscriptions, as a worker does. Each step changes its
// subscription, so the commit is guarded by that one's version, and a second worker finds nothing due.
func Advance(c *change.Change, ids []string) error { return advanceBatch(c, ids, takeWorkersSteps) }

// AdvanceByHand is Advance for someone who has asked for the runs, so that automatic_runs does not hold them back.
func AdvanceByHand(c *change.Change, ids []string) error { return advanceBatch(c, ids, takeAllSteps) }

// stepper takes the due steps of one subscription.
type stepper func(*change.Change, *resources.Subscription) error

func advanceBatch(c *change.Change, ids []string, take stepper) error {
	batch := unit.All[*resources.Subscription](c, "id", ids...)
	fetchForRuns(c, slices.DeleteFunc(slices.Clone(batch), func(s *resources.Subscription) bool { return !s.RunDue(c.Now) }))
	for _, s := range batch {
		if err := advance(c, s, take); err != nil {
			return err
		}
	}
	return nil
}

func advance(c *change.Change, s *resources.Subscription, take stepper) error {
	if c.Held() {
		return nil
	}
	for _, next := range inTurn(c, s) {
		model := catalogue.ModelOf(c, next)
		if model.AutomaticRuns {
			next.ParkedBy = ""
		}
		if next.Status != resources.Cancelled {
			next.FollowHook(model)
		}
		if err := take(c, next); err != nil {
			return err
		}
	}
	return nil
}

// inTurn puts before a subscription those above it whose end is due, the highest first, so that an ending comes before the runs below it.
func inTurn(c *change.Change, s *resources.Subscription) (turns []*resources.Subscription) {
	for _, above := range slices.Backward(lifecycle.Ancestors(c, s)) {
		if resources.Reached(above.EndsAt(), c.Now) {
			turns = append(turns, above)
		}
	}
	return append(turns, s)
}

func takeWorkersSteps(c *change.Change, s *resources.Subscription) error {
	due := s.Due
	for range maxSteps {
		if s.RestsFromHook(c.Now) {
			due = s.DueBesideOrders
		}
		step, at := due(c.Now)
		if step == resources.NoStep {
			break
		}
		if charges(s, step, c.Now) && !catalogue.ModelOf(c, s).AutomaticRuns {
			s.ParkedBy = s.ModelID // Out of the workers' hands, until someone starts it.
			notify(c, s)
			break
		}
		if err := takeStep(c, s, step, at); errors.Is(err, errAwaitsHook) {
			due = s.DueBesideOrders
		} else if err != nil {
			return err
		}
	}
	return nil
}

// charges reports whether a step would ask for money. A run that is overtaken by a pause or an end does not.
func charges(s *resources.Subscription, step resources.Step, now time.Time) bool {
	return step == resources.RetryStep || step == resources.DebtStep || step == resources.RestockStep || step == resources.RunStep && !s.Stopping(now)
}

func takeAllSteps(c *change.Change, s *resources.Subscription) error {
	for due := s.Due; ; {
		step, at := due(c.Now)
		if step == resources.NoStep {
			return nil
		}
		if err := takeStep(c, s, step, at); errors.Is(err, errAwaitsHook) {
			due = s.DueBesideOrders
		} else if err != nil {
			return err
		}
	}
}
