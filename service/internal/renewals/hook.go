package renewals

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
)

// leaderPause is how long a subscription leaves the question of a shared order to another, before it looks again.
const leaderPause = time.Minute

// consult gives some open cycles what their model's before_run_url has ruled, and reports whether they can go on.
// If not, the failure says why, unless the hook is still to be asked. early is true for a run on request.
func consult(c *change.Change, cycles []*cycle, early bool) (goOn bool, failure *hooks.Failure) {
	model := catalogue.ModelOf(c, cycles[0].s)
	if model.BeforeRunURL == "" {
		return true, nil
	}
	asked := slices.DeleteFunc(slices.Clone(cycles), func(cy *cycle) bool { return cy.missed() || len(cy.items) == 0 || cy.run.Ruling != nil })
	if len(asked) == 0 {
		return true, nil
	}
	for _, cy := range asked {
		cy.leaveOutShortOneOffs(c, nil, catalogue.CheckStock)
	}
	q := newQuestion(c, asked)
	reply := hooks.ReplyTo(c, q.digest)
	if reply == nil {
		if leaderOf(c, cycles) == cycles[0] {
			hooks.Ask(c, q.digest, func() hooks.Question { return q.put(c, model, early) })
		}
		return false, nil
	}
	err := reply.Failure
	if err == nil {
		err = rule(c, q, reply)
	}
	if err == nil {
		return true, nil
	}
	failure = &hooks.Failure{Model: model, Field: "before_run_url", Cause: err}
	if !model.Proceeds() {
		return false, failure
	}
	for _, cy := range asked {
		cy.run.Ruling = &resources.Ruling{Draft: q.drafts[cy]}
		failure.Report(c, cy.s)
	}
	return true, nil
}

// leaderOf returns the cycle that asks for a shared order: the oldest subscription's, of those that are due. The others may be in another batch.
func leaderOf(c *change.Change, cycles []*cycle) *cycle {
	leader := cycles[0]
	for _, cy := range cycles[1:] {
		if cy.s.ID < leader.s.ID && !cy.missed() && resources.Reached(cy.run.ScheduledAt, c.Now) {
			leader = cy
		}
	}
	return leader
}

// awaitHook takes some cycles back, and leaves those that are due in their model's lane.
func awaitHook(c *change.Change, cycles []*cycle, failure *hooks.Failure) {
	leader := leaderOf(c, cycles)
	for _, cy := range cycles {
		cy.takeBack()
	}
	for _, cy := range cycles {
		if s := cy.s; s.OrderDue(c.Now) && (failure != nil || cy == cycles[0]) {
			s.FollowHook(catalogue.ModelOf(c, s))
			s.AwaitHook(c.Now)
			if failure != nil {
				failure.Wait(c, s, &s.HookWait)
			}
		}
	}
	if failure == nil && leader != cycles[0] {
		cycles[0].s.AskAgainAt = slices.MaxFunc([]time.Time{leader.s.AskAgainAt, c.Now}, time.Time.Compare).Add(leaderPause)
	}
	c.Wake()
}

// snapshot is a subscription and its items before a cycle was opened.
type snapshot struct {
	s     resources.Subscription
	items map[*resources.SubscriptionItem]resources.SubscriptionItem
}

// remember lets a cycle be taken back.
func (cy *cycle) remember() {
	cy.before = &snapshot{s: *cy.s, items: map[*resources.SubscriptionItem]resources.SubscriptionItem{}}
	for _, item := range cy.items {
		cy.before.items[item] = *item
	}
}

func (cy *cycle) takeBack() {
	*cy.s = cy.before.s
	for item, was := range cy.before.items {
		*item = was
	}
}
