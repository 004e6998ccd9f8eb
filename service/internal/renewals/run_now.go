package renewals

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
)

// RunNow runs a subscription's next cycle early, by itself. If it cannot be filled, whoever asked is told why.
func RunNow(c *change.Change, s *resources.Subscription) error {
	if err := checkRunNow(c, s); err != nil {
		return err
	}
	c.Emit(s, "run_now")
	for {
		if !items.AskBeforeRun(c, s) {
			return usageUnknown(s)
		}
		anchor := s.Anchor
		next := newCycle(c, s)
		if err := next.open(c); err != nil {
			return err
		}
		if goOn, failure := consult(c, []*cycle{next}, next.run.ScheduledAt.After(c.Now)); !goOn {
			return hooks.Unanswered(c, failure)
		}
		if next.run.Skipped() {
			return problem.Invalid("_run_now", "the shop would skip this order, so it was not made")
		}
		if c.Who.IsShopper() && next.run.ScheduledAt.After(c.Now) {
			next.run.AnchorBefore = anchor
		}
		d := fill(c, []*cycle{next}, catalogue.CheckStock)
		if next.obstacle != nil {
			return problem.Invalid("_run_now", "%v", next.obstacle)
		}
		if err := apply(c, d); err != nil || !next.missed() {
			return err
		}
	}
}

func checkRunNow(c *change.Change, s *resources.Subscription) error {
	if c.Held() {
		return change.ErrHeld
	}
	if err := s.CheckRunNow(c.Now); err != nil {
		return err
	}
	if lifecycle.AncestorEnds(c, s, s.NextRunAt) || lifecycle.AncestorEnds(c, s, c.Now) {
		return problem.Invalid("_run_now", "a subscription above this one ends before its next run")
	}
	if unpaid := lifecycle.LeftUnpaid(c, s); unpaid != nil && c.Who.IsShopper() {
		return problem.Invalid("_run_now", "order %s has to be paid first", unpaid.Number)
	}
	if c.Who.IsShopper() && slices.ContainsFunc(items.Of(c, s), func(i *resources.SubscriptionItem) bool { return i.Plan().Metered }) {
		return problem.New(problem.Unauthorized, "only the shop can bill usage early").At("_run_now")
	}
	return nil
}
