// Package ledger owns what a subscription's orders draw on: its credit, its
// items' unbilled usage, and its discounts. It works out what they take off an
// order, and what a change in mid-period is worth.
package ledger

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Bill takes from subscriptions the usage and the credit that new lines have used.
func Bill(c *change.Change, lines ...*resources.LineItem) { moveBalances(c, lines, -1) }

// Unbill gives back what Bill took, for lines that will not be paid.
func Unbill(c *change.Change, lines ...*resources.LineItem) { moveBalances(c, lines, 1) }

func moveBalances(c *change.Change, lines []*resources.LineItem, sign int64) {
	for _, line := range lines {
		if item := unit.Get[*resources.SubscriptionItem](c, line.MeterID); item != nil {
			item.Usage += sign * line.Quantity
		}
		if s := unit.Get[*resources.Subscription](c, line.SubscriptionID); s != nil {
			s.Credit += sign * line.Credit
		}
	}
}
