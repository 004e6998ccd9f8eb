package ledger

import (
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// Amend adds holdings to a ledger, or new versions of them. orderID is the charge that they depend on, if any.
// Each order's money stays in the ledger exactly once, also that of an order which is undone and may count again.
func Amend(c *change.Change, s *resources.Subscription, orderID string, holdings holding.List) {
	if len(holdings) == 0 {
		return
	}
	book := Read(c, s)
	_, undone := book.amendments()
	ofItsItem := slices.DeleteFunc(undone, func(a *resources.Amendment) bool { return !holdings.SharesAnItem(a.Holdings) })
	book.add(c, s, orderID, book.complete(holdings, UnusedFrom(c, s), "", ofItsItem...))
}

// add stores some holdings, as they are, as the book's next amendment. Without any it does nothing.
func (b Book) add(c *change.Change, s *resources.Subscription, orderID string, holdings holding.List) {
	if len(holdings) == 0 {
		return
	}
	c.Touch(s)
	c.Insert(&resources.Amendment{SubscriptionID: s.ID, Number: int64(len(b.Amendments)) + 1, OrderID: orderID, Holdings: holdings})
}

// complete adds to an amendment's holdings what keeps the undone orders apart from them. unused is when the time begins that the
// customer has not had. The replaced changes stay undone for good, and so do those that it would build on, but for that of keptID.
func (b Book) complete(holdings holding.List, unused time.Time, keptID string, replaced ...*resources.Amendment) holding.List {
	whole := b.whole()
	holdings = slices.Concat(holdings, holdings.SharesLeftOut(whole, b.undone, unused))
	_, undone := b.amendments()
	builtOn := func(a *resources.Amendment) bool {
		touches := func(other *resources.Amendment) bool { return other.Holdings.HasAny(a.Holdings) }
		return a.OrderID != keptID && !slices.Contains(replaced, a) && (holdings.HasAny(a.Holdings) || slices.ContainsFunc(replaced, touches))
	}
	for i := slices.IndexFunc(undone, builtOn); i >= 0; i = slices.IndexFunc(undone, builtOn) {
		replaced = append(replaced, undone[i])
	}
	for _, a := range undone {
		if slices.Contains(replaced, a) {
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

// reattach gives back the detached shares of an order that counts again, as time or as credit.
func reattach(c *change.Change, s *resources.Subscription) {
	book, own := Read(c, s), unit.All[*resources.SubscriptionItem](c, "order_subscription_id", s.ID)
	nextRun := s.NextRunAt
	if resources.Reached(s.EndsAt(), nextRun) {
		nextRun = time.Time{}
	}
	versions, credits := book.Holdings().Reattach(c.Now.Truncate(time.Minute), nextRun, schema.IDsOf(own))
	if versions != nil {
		book.add(c, s, "", book.complete(versions, UnusedFrom(c, s), ""))
		GiveBack(c, s, credits)
	}
}
