package renewals

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
)

// apply does what was decided: it records the runs, stops the subscriptions that cannot be filled, and places the order.
func apply(c *change.Change, d decision) error {
	for _, cy := range d.cycles {
		recordRun(c, cy)
	}
	if err := stopUnfilled(c, d); err != nil {
		return err
	}
	if len(d.filled) > 0 {
		placeOrder(c, d)
	}
	return nil
}

func recordRun(c *change.Change, cy *cycle) {
	if cy.needsNotice {
		c.Emit(cy.s, "renewal").Because("at " + schema.FormatTime(c.Now))
	}
	switch {
	case cy.run.Skipped():
		lifecycle.RecordRun(c, cy.s, cy.run)
		reportSkip(c, cy)
	case cy.missed():
		lifecycle.RecordMissed(c, cy.s, cy.run)
		lifecycle.EndHold(c, cy.s)
	default:
		lifecycle.RecordRun(c, cy.s, cy.run)
		c.Emit(cy.run, "create")
		c.Emit(cy.run, "start")
	}
	if len(cy.newPrices) > 0 {
		c.Emit(cy.s, "update").Changes = cy.newPrices
	}
}

func reportSkip(c *change.Change, cy *cycle) {
	c.Emit(cy.run, "abort").Because("its hook has skipped it")
	c.Emit(cy.s, "skip").Because("the one at " + schema.FormatTime(cy.run.ScheduledAt) + ", as its hook asked")
}

func stopUnfilled(c *change.Change, d decision) error {
	for _, cy := range d.cycles {
		if cy.obstacle == nil {
			continue
		}
		lifecycle.FailRun(c, cy.s, cy.run, resources.Unfulfillable, cy.obstacle.Error())
		if errors.Is(cy.obstacle, catalogue.ErrOutOfStock) && goesOnWithoutStock(c, cy) {
			continue
		}
		if err := lifecycle.Deactivate(c, cy.s, resources.Unfulfillable, c.Now); err != nil {
			return err
		}
		cy.s.NoteFailedCycle()
	}
	return nil
}

// placeOrder makes the order, takes its stock and asks for its money. The runs stay open until that is had.
// Without place_target_order, the order is left for someone else to place, and the runs are complete at once.
func placeOrder(c *change.Change, d decision) {
	order, payer := d.draft.Order, d.filled[0].s
	ledger.CreateOrder(c, d.draft, payer)
	for _, cy := range d.filled {
		cy.run.TargetOrderID, cy.run.Joined = order.ID, cy.s != payer
		cy.s.UnpaidOrderID = order.ID
		order.OpenRuns = append(order.OpenRuns, cy.run.ID)
		if cy.run.Ruling != nil {
			cy.run.Ruling.Left = !payer.PlaceTargetOrder
		}
	}
	order.KeyStem = longestCycle(d.filled).s.CycleStem(c.Shop.OrganizationID)
	if !payer.PlaceTargetOrder {
		lifecycle.CompleteRuns(c, order)
		return
	}
	catalogue.TakeStock(c, d.draft.Lines)
	lifecycle.Follow(c, orders.ChargeRenewal(c, order))
}

// longestCycle returns the one that a shared order's keys go by, whichever pays. A restored shop misses it last, so it is in any order that is made again.
func longestCycle(cycles []*cycle) *cycle {
	return slices.MinFunc(cycles, func(a, b *cycle) int {
		return cmp.Or(b.run.Covers.Compare(a.run.Covers), strings.Compare(a.s.ID, b.s.ID))
	})
}
