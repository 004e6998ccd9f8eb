package renewals

import (
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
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
		anchor := s.Anchor
		next, err := openCycle(c, s)
		if err != nil {
			return err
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
