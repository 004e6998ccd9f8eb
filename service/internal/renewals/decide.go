package renewals

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
)

// decision is what a run would do. Making one moves its subscriptions on in
// memory, to their next date and past the credit and usage that the order takes.
// It makes no record or event, takes no stock and asks for no money.
type decision struct {
	// cycles has the one that is due, and then any that could share its order.
	cycles []*cycle
	// filled are those of them that are in the order. Without any, the draft is empty.
	filled []*cycle
	draft  orders.Draft
}

// cycle is one subscription's part in a decision.
type cycle struct {
	s     *resources.Subscription
	run   *resources.Run
	items []*resources.SubscriptionItem
	// needsNotice is true if it was brought forward before its advance notice had gone out.
	needsNotice bool
	// newPrices are the changes to its items, if its model follows today's prices.
	newPrices resources.Changes
	// later is the usage of each item that the order leaves to the next one.
	later map[string]int64
	// obstacle is why it cannot be filled.
	obstacle error
	// before is set if its model has a hook, which it may have to wait for.
	before *snapshot
}

func newCycle(c *change.Change, s *resources.Subscription) *cycle {
	cy := &cycle{s: s, items: items.Of(c, s), later: items.LaterUsage(c, s)}
	if catalogue.ModelOf(c, s).BeforeRunURL != "" {
		cy.remember()
	}
	return cy
}

func (cy *cycle) missed() bool { return cy.run.Status == resources.RunAborted }

// supply says why some lines cannot be had.
type supply func(*change.Change, []*resources.LineItem) error

// decide works out the cycle that is due for a subscription, with those that can share its order. It asks no hook.
func decide(c *change.Change, s *resources.Subscription, inSupply supply) (decision, error) {
	cycles, err := openCycles(c, s)
	if err != nil {
		return decision{}, err
	}
	return fill(c, cycles, inSupply), nil
}

func openCycles(c *change.Change, s *resources.Subscription) ([]*cycle, error) {
	first := newCycle(c, s)
	if err := first.open(c); err != nil {
		return nil, err
	}
	others, err := joiners(c, first)
	return append([]*cycle{first}, others...), err
}

// open moves a subscription's schedule on, and starts the run of the date that it leaves, unless that is missed.
func (cy *cycle) open(c *change.Change) error {
	s := cy.s
	overtaken := lifecycle.AncestorEnds(c, s, c.Now)
	paysUntil := wholePeriod(c, s)
	run, err := s.OpenCycle(catalogue.ModelOf(c, s), c.Now)
	if err != nil {
		return err
	}
	cy.run = run
	if givesTime := slices.ContainsFunc(cy.items, (*resources.SubscriptionItem).GivesTime); givesTime || paysUntil.Before(run.Covers) {
		run.PaysUntil = paysUntil
	}
	if overtaken {
		lifecycle.MissAsStopped(run)
	}
	if cy.missed() {
		return s.PassLongGap(run, catalogue.ModelOf(c, s), resources.Earliest(c.Now, s.GiveUpAt))
	}
	run.Start(c.Now)
	cy.newPrices = items.FollowPrices(c, s)
	return nil
}

// wholePeriod returns when the period ends that a run out of turn buys: all of it for a service, and for goods no more than that. It is zero for any other run.
func wholePeriod(c *change.Change, s *resources.Subscription) time.Time {
	if !s.OutOfTurn() {
		return time.Time{}
	}
	seconds, err := s.RegularPeriod(catalogue.ModelOf(c, s))
	c.Fail(err)
	return time.Unix(s.NextRunAt.Unix()+seconds, int64(s.NextRunAt.Nanosecond())).UTC()
}

// fill puts each cycle in the order in turn, and leaves out one with which it could not be filled.
func fill(c *change.Change, cycles []*cycle, inSupply supply) decision {
	d := decision{cycles: cycles}
	for _, next := range cycles {
		if next.missed() || next.obstacle != nil {
			continue
		}
		next.leaveOutShortOneOffs(c, d.draft.Lines, inSupply)
		with := append(slices.Clip(d.filled), next)
		draft, obstacle := draftOrder(c, with, inSupply)
		next.obstacle = obstacle
		if obstacle == nil {
			d.filled, d.draft = with, draft
		}
	}
	for _, cy := range d.filled {
		cy.noteCounted()
	}
	ledger.Bill(c, d.draft.Lines...)
	if len(d.filled) > 0 && d.filled[0].s.PlaceTargetOrder {
		ledger.Carry(c, d.draft.Order, d.filled[0].s)
	}
	return d
}

// noteCounted keeps which items the payment of a cycle has more to do for than to send them. Without any, it need not read the lines.
func (cy *cycle) noteCounted() {
	for _, item := range cy.items {
		if item.Counts() {
			cy.run.Counted = append(cy.run.Counted, item.ID)
		}
	}
}
