package lifecycle

import (
	"slices"

	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/ledger"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// orderPlaced does what waited for the money of a subscription's order: it completes its runs, applies its prorated change, or clears its debt.
func orderPlaced(c *change.Change, news orders.Placed) {
	o := news.Order
	if news.ByHand {
		orders.PassCardOn(o, owing(c, o)...) // Whoever pays a past-due order gives its subscriptions that card.
	}
	switch s := unit.Get[*resources.Subscription](c, o.SubscriptionID); {
	case o.OpenRuns != nil:
		CompleteRuns(c, o)
	case o.SubscriptionID != "" && !o.Extra:
		paidAfterItsRuns(c, o)
	case s == nil:
	case o.Change != nil:
		ApplyChange(c, s, o.Change, o.ID)
	default:
		s.ClearDebt(o.ID)
	}
}

// CompleteRuns completes the runs that waited for an order.
func CompleteRuns(c *change.Change, o *resources.Order) {
	for _, run := range closeRuns(c, o) {
		run.Complete(c.Now)
		c.Emit(run, "complete")
		if s := unit.Get[*resources.Subscription](c, run.SubscriptionID); s != nil {
			Renewed(c, s, run, orders.Draft{Order: o})
		}
	}
}

// Renewed counts a run, and has it buy its time if its order is paid. Items that have run out leave, and with the
// last of them the subscription ends. The order's lines are read only if they are needed, and are not given.
func Renewed(c *change.Change, s *resources.Subscription, run *resources.Run, d orders.Draft) {
	s.CloseCycle()
	s.KeepBills(catalogue.ModelOf(c, s), run)
	last := s.CountRun(c.Now)
	c.Emit(s, "last_run_succeeded")
	c.EmailAbout(s, resources.Email{Letter: resources.RenewedLetter, OrderID: run.TargetOrderID})
	s.Billed, s.BilledFor = nil, 0
	if d.Order.TotalFromGateway {
		s.NoteBilled(ownLines(c, s, d))
	}
	var counted []*resources.LineItem
	if run.Counted != nil {
		counted = ownLines(c, s, d)
	}
	span := items.StartTrial(c, s, counted, run.Span())
	if d.Order.Counts() {
		if bought := buy(c, s, span, counted, run.Joined); !bought.Equal(span) {
			ledger.Date(ownLines(c, s, d), bought)
		}
	}
	if run.Counted != nil {
		if changes := items.CountInstallment(c, s, counted); len(changes) > 0 {
			c.Emit(s, "update").Changes = changes
		}
		last = last || !slices.ContainsFunc(items.Of(c, s), func(item *resources.SubscriptionItem) bool { return !item.OneOff })
	}
	if last {
		Cancel(c, s, resources.Completed)
	}
}

func ownLines(c *change.Change, s *resources.Subscription, d orders.Draft) []*resources.LineItem {
	if d.Lines == nil {
		d.Lines = orders.Lines(c, d.Order)
	}
	return ledger.Own(s, d.Lines)
}

// buy gives a subscription the time that a payment buys for a span, with the memberships of some lines, and returns that time.
func buy(c *change.Change, s *resources.Subscription, span holding.Span, lines []*resources.LineItem, joined bool) holding.Span {
	span = s.Pay(span, resources.Payment{At: c.Now, Lapsed: memberships.Lapsed(c, s, lines), Joined: joined})
	s.NotePayment(lines)
	for _, line := range lines {
		memberships.Grant(c, s, line.Plan(), span)
	}
	return span
}

// paidAfterItsRuns has an order that was left for someone else to place buy its time.
func paidAfterItsRuns(c *change.Change, o *resources.Order) {
	lines := slices.DeleteFunc(orders.Lines(c, o), func(l *resources.LineItem) bool { return l.Entry == nil })
	for _, s := range subscribersOf(c, lines) {
		own := ledger.Own(s, lines)
		ledger.Date(own, buy(c, s, own[0].Entry.Span, own, s.ID != o.SubscriptionID))
	}
}

// subscribersOf returns the subscriptions that some lines were bought for.
func subscribersOf(c *change.Change, lines []*resources.LineItem) []*resources.Subscription {
	var ids []string
	for _, line := range lines {
		ids = append(ids, line.Subscriber())
	}
	return unit.All[*resources.Subscription](c, "id", ids...)
}

// ApplyChange makes a prorated change that is paid for in an order, or that costs nothing and has none.
func ApplyChange(c *change.Change, s *resources.Subscription, wanted *resources.ItemChange, orderID string) {
	s.ChangeOrderID = ""
	if orderID != "" {
		s.AwaitingFirstPayment = false
	}
	if wanted.Holdings != nil {
		ledger.Amend(c, s, orderID, *wanted.Holdings)
	}
	ledger.Recount(c, s)
	memberships.Recount(c, s)
	items.ApplyChange(c, s, wanted)
	confirmProration(c, s, orderID)
	if len(items.Of(c, s)) == 0 {
		Cancel(c, s, resources.Completed)
	}
	if s.RunDue(c.Now) {
		c.Wake()
	}
}
