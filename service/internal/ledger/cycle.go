package ledger

import (
	"cmp"
	"slices"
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
	if cycle := Read(c, s).paidCycle(c.Now); cycle != nil {
		cycle.Number = cmp.Or(cycle.Number, s.Installment()-1) // A new frequency's period has none of its own.
		return cycle
	}
	for _, line := range unit.All[*resources.LineItem](c, "order_id", s.UnpaidOrderID) {
		if line.SubscriptionID == s.ID && line.Entry != nil {
			return &Cycle{Span: line.Entry.Span, Number: line.Entry.Installment}
		}
	}
	return nil
}

// paidCycle spans all that was bought or given with the installment that covers a time, as a proration or a pause has moved its holdings.
func (b Book) paidCycle(now time.Time) (cycle *Cycle) {
	holdings := b.Holdings().InTurn()
	for _, h := range holdings {
		if !h.From.After(now) && h.To.After(now) {
			cycle = &Cycle{Span: h.Span, Number: h.Installment, Paid: true}
		}
	}
	if cycle == nil {
		return nil
	}
	for _, h := range holdings {
		if h.To.Equal(cycle.To) || h.Installment > 0 && h.Installment == cycle.Number {
			cycle.From = resources.Earliest(cycle.From, h.From)
			cycle.To = slices.MaxFunc([]time.Time{cycle.To, h.To}, time.Time.Compare)
		}
	}
	for _, line := range b.Lines {
		if line.Entry != nil && cycle.Number > 0 && line.Entry.Installment == cycle.Number && b.counts(line.OrderID) {
			cycle.From = resources.Earliest(cycle.From, line.Entry.From)
		}
	}
	return cycle
}
