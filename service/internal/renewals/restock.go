package renewals

import (
	"errors"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/lifecycle"
	"rondo/service/unit"
)

// goesOnWithoutStock tells the customer that a cycle is out of stock, and has it wait if the model says so. It reports false if the subscription is to stop.
func goesOnWithoutStock(c *change.Change, cy *cycle) bool {
	s, policy := cy.s, catalogue.ModelOf(c, cy.s).OutOfStock
	s.OutOfStock = true
	c.EmailAbout(s, resources.Email{Letter: resources.OutOfStockLetter})
	if policy == resources.WaitForStock {
		s.Restock = &resources.Restock{RunID: cy.run.ID, Frequency: s.Frequency, Since: c.Now}
		s.Restock.LookLater(c.Now)
	}
	return policy == resources.WaitForStock || policy == resources.SkipWithoutStock
}

// waitingCycle returns the cycle that waits for stock. If that is no longer wanted, it ends the wait and returns nil.
func waitingCycle(c *change.Change, s *resources.Subscription) *cycle {
	cy := newCycle(c, s)
	cy.run = unit.Get[*resources.Run](c, s.Restock.RunID)
	if cy.run == nil || !s.WaitsForStock() || lifecycle.AncestorEnds(c, s, c.Now) {
		s.Restock = nil
		return nil
	}
	if cy.run.Ruling != nil && cy.run.Ruling.Draft != digestOf(c, cy) {
		cy.run.Ruling = nil // The subscription has been edited since.
	}
	return cy
}

// decideRestock works out a cycle that waits for stock. The decision is empty if it goes on waiting.
func decideRestock(c *change.Change, cy *cycle, inSupply supply) decision {
	d := fill(c, []*cycle{cy}, inSupply)
	if errors.Is(cy.obstacle, catalogue.ErrOutOfStock) {
		cy.s.Restock.LookLater(c.Now)
		return decision{}
	}
	cy.s.Restock = nil
	if !cy.missed() {
		cy.run.Start(c.Now)
	}
	return d
}

// restock places the order of a cycle that has waited, if there is stock for it now.
func restock(c *change.Change, s *resources.Subscription) error {
	cy := waitingCycle(c, s)
	if cy == nil {
		return nil
	}
	if goOn, failure := consult(c, []*cycle{cy}, false); !goOn {
		awaitHook(c, []*cycle{cy}, failure)
		return errAwaitsHook
	}
	d := decideRestock(c, cy, catalogue.CheckStock)
	if cy.run.Skipped() {
		reportSkip(c, cy)
	}
	if err := stopUnfilled(c, d); err != nil || len(d.filled) == 0 {
		return err
	}
	c.Emit(cy.run, "start")
	placeOrder(c, d)
	return nil
}
