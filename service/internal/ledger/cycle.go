package ledger

import (
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Cycle is one period of a subscription, with the number of the order that is for it.
type Cycle struct {
	holding.Span
	Number int64
	Paid   bool
}

// CurrentCycle returns the paid period that today falls in, else the one that an unpaid order asks for, else nil.
func CurrentCycle(c *change.Change, s *resources.Subscription) *Cycle {
	if cycle := paidCycle(Read(c, s).Holdings().InTurn(), c.Now); cycle != nil {
		return cycle
	}
	for _, line := range unit.All[*resources.LineItem](c, "order_id", s.UnpaidOrderID) {
		if line.SubscriptionID == s.ID && line.Entry != nil {
			return &Cycle{Span: line.Entry.Span, Number: line.Entry.Installment}
		}
	}
	return nil
}

// paidCycle spans all the holdings of the installment that covers a time, as a change in mid-period has split them.
func paidCycle(holdings holding.List, now time.Time) (cycle *Cycle) {
	for _, h := range holdings {
		if !h.From.After(now) && h.To.After(now) {
			cycle = &Cycle{Span: h.Span, Number: h.Installment, Paid: true}
		}
	}
	for _, h := range holdings {
		if cycle == nil || !h.From.Before(cycle.From) {
			continue
		}
		if h.To.Equal(cycle.To) || h.Installment > 0 && h.Installment == cycle.Number {
			cycle.From = h.From
		}
	}
	return cycle
}
