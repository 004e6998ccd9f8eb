// Package lifecycle owns where a subscription is in its life: activating, pausing,
// skipping and cancelling, and what becomes of it when one of its orders is paid,
// declined or cancelled. These are one room because each can lead to the others: a
// last decline cancels a subscription, and cancelling one gives up its unpaid order.
package lifecycle

import (
	"rondo/service/internal/change"
	"rondo/service/internal/orders"
)

// Follow has subscriptions follow what has happened to an order. It does nothing with nil.
func Follow(c *change.Change, news orders.News) {
	switch n := news.(type) {
	case orders.Placed:
		orderPlaced(c, n)
	case orders.RenewalDeclined:
		renewalDeclined(c, n)
	case orders.BillDeclined:
		billDeclined(c, n)
	case orders.Restated:
		restate(c, n.Order, n.Was)
	case orders.Disputed:
		orderDisputed(c, n)
	case orders.StillUnpaid:
		stillUnpaid(c, n)
	case orders.Cancelled:
		orderCancelled(c, n)
	case orders.CardSaved:
		cardSaved(c, n)
	case orders.CardNotSaved:
		cardNotSaved(c, n)
	}
}
