package ledger

import (
	"slices"

	"rondo/resources"
)

// Placed returns the orders that have bought a subscription time or a change of plan, whatever has become of them since.
func (b Book) Placed(s *resources.Subscription) []*resources.Order {
	return slices.DeleteFunc(slices.Clone(b.Orders), func(o *resources.Order) bool {
		forUsage := o.Extra && o.Change == nil
		return o.PlacedAt.IsZero() || forUsage || o.ID == s.SourceOrderID && !s.ActivateBySourceOrder
	})
}

// LinesIn returns the subscription's own lines in one of the book's orders.
func (b Book) LinesIn(o *resources.Order) []*resources.LineItem {
	return slices.DeleteFunc(slices.Clone(b.Lines), func(l *resources.LineItem) bool { return l.OrderID != o.ID })
}
