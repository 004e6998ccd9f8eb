package renewals

import (
	"errors"

	"rondo/resources"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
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

// decideRestock works out the cycle that waits for stock. The decision is empty if that goes on waiting, or is no longer wanted.
func decideRestock(c *change.Change, s *resources.Subscription, inSupply supply) decision {
	waiting := s.Restock
	s.Restock = nil
	run := unit.Get[*resources.Run](c, waiting.RunID)
	if run == nil || waiting.Frequency != s.Frequency || lifecycle.AncestorEnds(c, s, c.Now) {
		return decision{}
	}
	cy := &cycle{s: s, run: run, items: items.Of(c, s)}
	d := fill(c, []*cycle{cy}, inSupply)
	if errors.Is(cy.obstacle, catalogue.ErrOutOfStock) {
		s.Restock = waiting
		waiting.LookLater(c.Now)
		return decision{}
	}
	run.Start(c.Now)
	return d
}

// restock places the order of a cycle that has waited, if there is stock for it now.
func restock(c *change.Change, s *resources.Subscription) error {
	d := decideRestock(c, s, catalogue.CheckStock)
	if err := stopUnfilled(c, d); err != nil || len(d.filled) == 0 {
		return err
	}
	c.Emit(d.filled[0].run, "start")
	placeOrder(c, d)
	return nil
}
