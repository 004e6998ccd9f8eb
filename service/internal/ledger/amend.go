package ledger

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/change"
)

// Amend adds holdings to a ledger, or new versions of them. orderID is the charge that they depend on, if any.
// Each order's money stays in the ledger exactly once, also that of an order which is undone and may count again.
func Amend(c *change.Change, s *resources.Subscription, orderID string, holdings holding.List) {
	if len(holdings) > 0 {
		book := Read(c, s)
		book.add(c, s, orderID, book.complete(holdings, UnusedFrom(c, s), ""))
	}
}

func (b Book) add(c *change.Change, s *resources.Subscription, orderID string, holdings holding.List) {
	c.Touch(s)
	c.Insert(&resources.Amendment{SubscriptionID: s.ID, Number: int64(len(b.Amendments)) + 1, OrderID: orderID, Holdings: holdings})
}

// complete adds to an amendment's holdings what keeps the undone orders apart from them. unused is when the
// time begins that the customer has not had. keptID, if it is set, is the charge of a change that is to stand.
func (b Book) complete(holdings holding.List, unused time.Time, keptID string) holding.List {
	whole := b.whole()
	holdings = slices.Concat(holdings, holdings.SharesLeftOut(whole, b.undone, unused))
	_, undone := b.amendments()
	undone = slices.DeleteFunc(undone, func(a *resources.Amendment) bool { return a.OrderID == keptID })
	if slices.ContainsFunc(undone, func(a *resources.Amendment) bool { return holdings.Meets(a.Holdings) }) {
		for _, a := range undone {
			holdings = holdings.Undoing(a.Holdings, a.OrderID, whole, unused)
		}
	}
	return holdings
}

// amendments returns the holdings of the amendments that stand, and the amendments that do not, both oldest first. A proration
// whose charge has been reversed is undone, unless a later amendment builds on it. Then it only loses that charge's share.
func (b Book) amendments() (versions holding.List, undone []*resources.Amendment) {
	for _, a := range slices.Backward(b.Amendments) {
		if a.OrderID == "" || b.counts(a.OrderID) || versions.HasAny(a.Holdings) {
			versions = slices.Concat(a.Holdings, versions)
		} else {
			undone = slices.Insert(undone, 0, a)
		}
	}
	return versions, undone
}

// keepNewPeriod builds on a change of frequency whose charge is reversed, if later time has been bought since.
// To undo it would bring back the period that it replaced, on top of that time.
func keepNewPeriod(c *change.Change, s *resources.Subscription, charge *resources.Order) {
	if charge.Change == nil || charge.Change.StartsAt.IsZero() || charge.Change.Holdings == nil {
		return
	}
	book, changed := Read(c, s), *charge.Change.Holdings
	period := changed[len(changed)-1]
	boughtSince := func(h holding.Holding) bool { return h.ID > period.ID && h.To.After(period.To) }
	if !book.whole().Has(period.ID) && slices.ContainsFunc(book.Holdings(), boughtSince) {
		book.add(c, s, "", book.complete(changed, UnusedFrom(c, s), charge.ID))
	}
}

// cashDetached gives credit for the detached shares of an order that counts again, as other units have taken their place.
func cashDetached(c *change.Change, s *resources.Subscription) {
	if ended, credits := Read(c, s).Holdings().CashDetached(); ended != nil {
		Amend(c, s, "", ended)
		GiveBack(c, s, credits)
	}
}
