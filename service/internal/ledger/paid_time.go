package ledger

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Date gives the entries of some lines the time that their payment has bought.
func Date(lines []*resources.LineItem, span holding.Span) {
	for _, line := range lines {
		if line.Entry != nil {
			line.Entry.Span = span
		}
	}
}

// Amend adds holdings to a ledger, or new versions of them. orderID is the charge that they depend on, if any.
func Amend(c *change.Change, s *resources.Subscription, orderID string, holdings holding.List) {
	if len(holdings) == 0 {
		return
	}
	c.Touch(s)
	earlier := unit.All[*resources.Amendment](c, "order_subscription_id", s.ID)
	c.Insert(&resources.Amendment{SubscriptionID: s.ID, Number: int64(len(earlier)) + 1, OrderID: orderID, Holdings: holdings})
}

// Recount works out paid_through_at afresh.
func Recount(c *change.Change, s *resources.Subscription) {
	c.Touch(s)
	s.PaidThroughAt = Read(c, s).Holdings().PaidThrough()
}

// FollowPause moves the paid time that a pause interrupted later by some seconds.
func FollowPause(c *change.Change, s *resources.Subscription, pause holding.Span, seconds int64) {
	moveTime(c, s, func(held holding.List) holding.List { return held.AfterPause(pause, seconds) })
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

// keepNewPeriod builds on a change of frequency whose charge is reversed, if time has been bought since. The change then only loses
// that charge's share. To undo it would bring back the period that it replaced, on top of the time that came after.
func keepNewPeriod(c *change.Change, s *resources.Subscription, charge *resources.Order) {
	if charge.Change == nil || charge.Change.StartsAt.IsZero() || charge.Change.Holdings == nil {
		return
	}
	book, changed := Read(c, s), *charge.Change.Holdings
	period := changed[len(changed)-1]
	boughtSince := func(h holding.Holding) bool { return h.ID > period.ID }
	if !book.whole().Has(period.ID) && slices.ContainsFunc(book.Holdings(), boughtSince) {
		Amend(c, s, "", holding.List{period})
	}
}

// FollowRestoration gives back the time of an order that counts again, and the credit that was made of it. Periods that have taken its place move on.
func FollowRestoration(c *change.Change, s *resources.Subscription, orderID string) {
	before := Read(c, s).holdingsBefore(undoneBy(c, orderID))
	moveTime(c, s, func(held holding.List) holding.List { return held.MakeRoom(orderID, before) })
	closeGap(c, s)
	Recount(c, s)
	move(c, s, max(-Unfounded(c, s)[orderID], 0), resources.CreditRestored, orderID)
	takeBackCredit(c, s)
}

func closeGap(c *change.Change, s *resources.Subscription) {
	moveTime(c, s, func(held holding.List) holding.List { return held.CloseGap(c.Now) })
}

// moveTime amends the holdings that a rule moves. Each keeps the share of an order that is disputed, as that may count again.
func moveTime(c *change.Change, s *resources.Subscription, rule func(holding.List) holding.List) {
	book := Read(c, s)
	held := book.Holdings().InTurn()
	Amend(c, s, "", rule(held).KeepingShares(held, book.whole()))
}
