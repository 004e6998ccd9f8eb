package renewals

import (
	"time"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// projection plays some subscriptions forward through time in a sketch, as if every
// order were paid and in stock. It decides each run as a worker would, and applies none.
type projection struct {
	c *change.Change
	// related are the subscriptions, which must include all that can change each other's future.
	related []*resources.Subscription
	// goesOn is asked before the time moves to the next that anything is due.
	goesOn func(next time.Time) bool
	// report is given each order, while the change's Now is the time of it.
	report func(orders.Draft)
}

// play leaves the subscriptions as they would be at the end, and the change's time as it was.
func (p projection) play() error {
	c := p.c
	defer func(now time.Time) { c.Now = now }(c.Now)
	p.takeUnpaidAsPaid()
	for c.Result(c.Context().Err()) == nil {
		next := p.nextDue()
		if next.IsZero() || next.Year() > 9999 || !p.goesOn(next) {
			return nil
		}
		if next.After(c.Now) {
			c.Now = next
		}
		for _, s := range p.related {
			for _, turn := range inTurn(c, s) {
				if err := p.takeSteps(turn); err != nil {
					return err
				}
			}
		}
	}
	return c.Context().Err()
}

func (p projection) takeUnpaidAsPaid() {
	for _, s := range p.related {
		s.ParkedBy, s.HookedBy, s.RenewalAlertPeriod = "", "", 0 // Nothing waits for a hook or to be started by hand, and notices take no step.
		if unpaid := unit.Get[*resources.Order](p.c, s.UnpaidOrderID); unpaid != nil {
			lifecycle.CompleteRuns(p.c, unpaid)
		}
		if changing := unit.Get[*resources.Order](p.c, s.ChangeOrderID); changing != nil && changing.Status == resources.OrderPending {
			lifecycle.ApplyChange(p.c, s, changing.Change, changing.ID)
		}
		s.ChangeOrderID = ""
		s.CloseCycle() // The order may have been settled since the subscription was read.
	}
	p.reportUsageBills()
}

func (p projection) nextDue() (next time.Time) {
	for _, s := range p.related {
		s.Derive()
		next = resources.Earliest(next, s.DueAt)
	}
	return next
}

func (p projection) takeSteps(s *resources.Subscription) (err error) {
	for err == nil && p.c.Context().Err() == nil {
		switch step, at := s.Due(p.c.Now); step {
		case resources.NoStep:
			return nil
		case resources.RunStep:
			err = p.projectRun(s)
		case resources.RestockStep:
			if cy := waitingCycle(p.c, s); cy != nil {
				err = p.project(decideRestock(p.c, cy, catalogue.CheckListed))
			}
		case resources.DebtStep, resources.GiveUpStep, resources.GrantStep:
			s.Debts, s.GrantAt = nil, time.Time{} // None makes an order.
		default:
			err = takeStep(p.c, s, step, at)
		}
		p.reportUsageBills()
	}
	return err
}

func (p projection) projectRun(s *resources.Subscription) error {
	d, err := decide(p.c, s, catalogue.CheckListed)
	if err != nil {
		return err
	}
	return p.project(d)
}

// project has the subscriptions of a decision go on as they would once its order is paid.
func (p projection) project(d decision) error {
	if err := stopUnfilled(p.c, d); err != nil || len(d.filled) == 0 {
		return err
	}
	p.report(d.draft)
	for _, cy := range d.filled {
		lifecycle.Renewed(p.c, cy.s, cy.run, d.draft)
	}
	return nil
}

// reportUsageBills tells of the orders that are no runs: the last usage of a metered item that has just ended.
// It drops the sketch's events, which would otherwise grow with every step.
func (p projection) reportUsageBills() {
	for _, s := range p.related {
		if len(s.UsageQuestions) > 0 {
			items.AssumeNoUsage(p.c, s)
		}
	}
	for _, n := range p.c.TakeEvents() {
		if bill, ok := n.Subject.(*resources.Order); ok && n.Event.Name == "orders.create" {
			p.report(orders.Draft{Order: bill, Lines: orders.Lines(p.c, bill)})
		}
	}
}
