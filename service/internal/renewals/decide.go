package renewals

import (
	"slices"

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
	s   *resources.Subscription
	run *resources.Run
	// needsNotice is true if it was brought forward before its advance notice had gone out.
	needsNotice bool
	// newPrices are the changes to its items, if its model follows today's prices.
	newPrices resources.Changes
	// obstacle is why it cannot be filled.
	obstacle error
}

func (cy *cycle) missed() bool { return cy.run.Status == resources.RunAborted }

// supply says why some lines cannot be had.
type supply func(*change.Change, []*resources.LineItem) error

// decide works out the cycle that is due for a subscription, with those that can share its order.
func decide(c *change.Change, s *resources.Subscription, inSupply supply) (decision, error) {
	first, err := openCycle(c, s)
	if err != nil {
		return decision{}, err
	}
	others, err := joiners(c, first)
	if err != nil {
		return decision{}, err
	}
	return fill(c, append([]*cycle{first}, others...), inSupply), nil
}

// openCycle moves a subscription's schedule on, and starts the run of the date that it leaves, unless that is missed.
func openCycle(c *change.Change, s *resources.Subscription) (*cycle, error) {
	overtaken := lifecycle.AncestorEnds(c, s, c.Now)
	run, err := s.OpenCycle(catalogue.ModelOf(c, s), c.Now)
	if err != nil {
		return nil, err
	}
	if overtaken {
		lifecycle.MissAsStopped(run)
	}
	cy := &cycle{s: s, run: run}
	if !cy.missed() {
		run.Start(c.Now)
		cy.newPrices = items.FollowPrices(c, s)
	}
	return cy, nil
}

// fill puts each cycle in the order in turn, and leaves out one with which it could not be filled.
func fill(c *change.Change, cycles []*cycle, inSupply supply) decision {
	d := decision{cycles: cycles}
	for _, next := range cycles {
		if next.missed() {
			continue
		}
		with := append(slices.Clip(d.filled), next)
		draft, obstacle := draftOrder(c, with, inSupply)
		next.obstacle = obstacle
		if obstacle == nil {
			d.filled, d.draft = with, draft
		}
	}
	for _, cy := range d.filled {
		noteOrder(c, cy, d.draft.Lines)
	}
	ledger.Bill(c, d.draft.Lines...)
	return d
}

// noteOrder keeps what the payment of an order will need to know of one cycle's lines.
func noteOrder(c *change.Change, cy *cycle, lines []*resources.LineItem) {
	cy.s.NoteDiscounts(slices.DeleteFunc(slices.Clone(lines), func(l *resources.LineItem) bool { return l.SubscriptionID != cy.s.ID }))
	for _, item := range items.Of(c, cy.s) {
		if item.Counts() {
			cy.run.Counted = append(cy.run.Counted, item.ID)
		}
	}
}
