// Package ledger owns what a subscription has paid for, and what its orders draw on: its
// credit, its items' unbilled usage, and its discounts. What it has follows from the
// entries on its orders' lines, from their amendments, and from whether those orders count.
package ledger

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// Book is a subscription's ledger, as it is read at one time.
type Book struct {
	// Orders are the source order, those of the runs, and those that are no runs. Lines are the subscription's own in them.
	Orders     []*resources.Order
	Lines      []*resources.LineItem
	Amendments []*resources.Amendment
}

// Read returns the whole ledger of a subscription. A renewal does without it.
func Read(u unit.Finder, s *resources.Subscription) Book {
	ids := append(schema.IDsOf(unit.All[*resources.Order](u, "order_subscription_id", s.ID)), s.SourceOrderID)
	for _, run := range unit.All[*resources.Run](u, "order_subscription_id", s.ID) {
		if run.Joined {
			ids = append(ids, run.TargetOrderID)
		}
	}
	b := Book{Orders: unit.All[*resources.Order](u, "id", ids...), Amendments: unit.All[*resources.Amendment](u, "order_subscription_id", s.ID)}
	b.Lines = Own(s, unit.All[*resources.LineItem](u, "order_id", ids...))
	slices.SortFunc(b.Amendments, func(x, y *resources.Amendment) int { return cmp.Compare(x.Number, y.Number) })
	return b
}

// Fetch reads what Read will need for many subscriptions, with one query for each kind, and their items too.
func Fetch(u *unit.Unit, all []*resources.Subscription) {
	ids := schema.IDsOf(all)
	orderIDs := schema.IDsOf(unit.All[*resources.Order](u, "order_subscription_id", ids...))
	for _, s := range all {
		orderIDs = append(orderIDs, s.SourceOrderID)
	}
	for _, run := range unit.All[*resources.Run](u, "order_subscription_id", ids...) {
		orderIDs = append(orderIDs, run.TargetOrderID)
	}
	u.Fetch(resources.Orders, "id", orderIDs...)
	u.Fetch(resources.LineItems, "order_id", orderIDs...)
	for _, kind := range []*schema.Kind{resources.Amendments, resources.CreditMovements, resources.SubscriptionItems} {
		u.Fetch(kind, "order_subscription_id", ids...)
	}
}

// Own returns those of some lines that were bought for a subscription.
func Own(s *resources.Subscription, lines []*resources.LineItem) []*resources.LineItem {
	return slices.DeleteFunc(slices.Clone(lines), func(l *resources.LineItem) bool { return l.Subscriber() != s.ID })
}

// Order returns one of the book's orders, or nil.
func (b Book) Order(id string) *resources.Order {
	i, found := slices.BinarySearchFunc(b.Orders, id, func(o *resources.Order, id string) int { return cmp.Compare(o.ID, id) })
	if !found {
		return nil
	}
	return b.Orders[i]
}

func (b Book) counts(orderID string) bool {
	o := b.Order(orderID)
	return o != nil && o.Counts()
}

func (b Book) undone(orderID string) holding.Portion {
	if !b.counts(orderID) {
		return holding.All
	}
	return b.Order(orderID).Undone()
}

// holdingsBefore returns the holdings without the lines and the amendments that were made after an id.
// An order that had been disputed by then counts as undone, as other periods may have taken its place.
func (b Book) holdingsBefore(id string) holding.List {
	b.Lines = slices.DeleteFunc(slices.Clone(b.Lines), func(l *resources.LineItem) bool { return l.OrderID > id })
	b.Amendments = slices.DeleteFunc(slices.Clone(b.Amendments), func(a *resources.Amendment) bool { return a.ID > id })
	return b.whole().Standing(func(orderID string) holding.Portion {
		if o := b.Order(orderID); o != nil && o.DisputeMark != "" && o.DisputeMark < id {
			return holding.All
		}
		return b.undone(orderID)
	})
}

// Holdings returns what the orders that count have bought, past and present.
func (b Book) Holdings() holding.List { return b.whole().Standing(b.undone) }

// whole returns the holdings as if no order had been undone.
func (b Book) whole() holding.List {
	var bought holding.List
	for _, line := range b.Lines {
		if line.Entry != nil {
			bought = append(bought, line.Holding())
		}
	}
	amended, _ := b.amendments()
	return bought.With(amended...)
}

// Unpaid returns an order of the subscription that waits to be paid, or nil.
func (b Book) Unpaid() *resources.Order {
	for _, o := range b.Orders {
		if o.Status == resources.OrderPending {
			return o
		}
	}
	return nil
}
