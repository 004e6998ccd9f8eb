package ledger

import (
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
)

// Date gives the entries of some lines the time that their payment has bought.
func Date(lines []*resources.LineItem, span holding.Span) {
	for _, line := range lines {
		if line.Entry != nil {
			line.Entry.Span = span
		}
	}
}

// Recount works out paid_through_at afresh.
func Recount(c *change.Change, s *resources.Subscription) {
	c.Touch(s)
	s.PaidThroughAt = Read(c, s).Holdings().PaidThrough()
}

// FollowPause moves the paid time that a pause interrupted later by some seconds.
func FollowPause(c *change.Change, s *resources.Subscription, pause holding.Span, seconds int64) {
	moveTime(c, s, pause.From, func(held holding.List) holding.List { return held.AfterPause(pause, seconds) })
	Recount(c, s)
}

// FollowReversal takes away the time of an order, or of a share of it, that no longer counts, and the credit that was made of it.
// Periods that were paid ahead move up into its place.
func FollowReversal(c *change.Change, s *resources.Subscription, o *resources.Order) {
	keepNewPeriod(c, s, o)
	closeGap(c, s)
	Recount(c, s)
	takeBackCredit(c, s)
}

// FollowRestoration gives back the time of an order that counts again, and the credit that was made of it. Periods that have taken its place move on.
func FollowRestoration(c *change.Change, s *resources.Subscription, orderID string) {
	before := Read(c, s).holdingsBefore(undoneBy(c, orderID))
	moveTime(c, s, UnusedFrom(c, s), func(held holding.List) holding.List { return held.MakeRoom(orderID, before) })
	reattach(c, s)
	closeGap(c, s)
	Recount(c, s)
	move(c, s, max(-Unfounded(c, s)[orderID], 0), resources.CreditRestored, orderID)
	takeBackCredit(c, s)
}

func closeGap(c *change.Change, s *resources.Subscription) {
	moveTime(c, s, UnusedFrom(c, s), func(held holding.List) holding.List { return held.CloseGap(c.Now) })
}

// moveTime amends the holdings that a rule moves. Each keeps the share of an order that is disputed, as that may count again.
func moveTime(c *change.Change, s *resources.Subscription, unused time.Time, rule func(holding.List) holding.List) {
	book := Read(c, s)
	held := book.Holdings().InTurn()
	if moved := rule(held).KeepingShares(held, book.whole()); len(moved) > 0 {
		book.add(c, s, "", book.complete(moved, unused, ""))
	}
}
