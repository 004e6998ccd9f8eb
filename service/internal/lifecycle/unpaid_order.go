package lifecycle

import (
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// DropUnpaidOrder ends the retries of a subscription that has stopped, and takes it out of its unpaid
// order. A charge that may have reached the gateway is seen through, and its answer decides the order.
func DropUnpaidOrder(c *change.Change, s *resources.Subscription) {
	s.StopRetrying()
	s.Restock = nil
	o := unit.Get[*resources.Order](c, s.UnpaidOrderID)
	switch {
	case o == nil || o.OpenRuns == nil:
	case !o.Paying():
		keepOwing(c, o, isPastDue)
	case payments.Withdraw(c, o):
		keepOwing(c, o, isActive)
		if rest := owing(c, o); len(rest) > 0 {
			c.Fail(retry(c, rest[0]))
		}
	default:
		c.Touch(o) // So that the answer, if it is being settled now, sees this change.
	}
}

func isPastDue(s *resources.Subscription) bool { return s.PastDue }

func isActive(s *resources.Subscription) bool { return s.Status == resources.Active }

// keepOwing leaves in an unpaid order only the subscriptions that still want it,
// and gives it up if none does. No charge of it may be in flight.
func keepOwing(c *change.Change, o *resources.Order, wants func(*resources.Subscription) bool) {
	staying := slices.DeleteFunc(owing(c, o), func(s *resources.Subscription) bool { return !wants(s) })
	if len(staying) == 0 {
		Follow(c, orders.GiveUp(c, o))
		return
	}
	if len(staying) == len(o.OpenRuns) {
		return
	}
	o.SubscriptionID = staying[0].ID
	stayingIDs := schema.IDsOf(staying)
	for _, run := range openRuns(c, o) {
		run.Joined = run.SubscriptionID != o.SubscriptionID
		if !slices.Contains(stayingIDs, run.SubscriptionID) {
			leaveOrder(c, o, run)
		}
	}
	o.PlatformFee = resources.PlatformFeeOf(staying)
	c.Fail(orders.Reprice(c, o))
	settleTooSmall(c, staying[0])
}

// settleTooSmall makes a retry due for each unpaid order of a subscription that has shrunk to less than can be charged. That places it, and carries what is left.
func settleTooSmall(c *change.Change, s *resources.Subscription) {
	tooSmall := func(orderID string) bool {
		o := unit.Get[*resources.Order](c, orderID)
		return o != nil && o.Open() && s.PlaceTargetOrder && payments.TooSmall(c, o)
	}
	if s.PastDue && tooSmall(s.UnpaidOrderID) {
		s.RetryAfresh(c.Now)
		c.Wake()
	}
	for i, debt := range s.Debts {
		if tooSmall(debt.OrderID) {
			s.Debts[i].Arrear = resources.Arrear{RetryAt: c.Now}
			c.Wake()
		}
	}
}

// leaveOrder takes one run's lines out of a shared order.
func leaveOrder(c *change.Change, o *resources.Order, run *resources.Run) {
	leaving := slices.DeleteFunc(orders.Lines(c, o), func(l *resources.LineItem) bool { return l.SubscriptionID != run.SubscriptionID })
	catalogue.ReturnStock(c, leaving...)
	ledger.Unbill(c, o, leaving...)
	ledger.DropCarry(c, o, run.SubscriptionID)
	for _, line := range leaving {
		c.Delete(line)
	}
	o.OpenRuns = slices.DeleteFunc(o.OpenRuns, func(id string) bool { return id == run.ID })
	run.TargetOrderID, run.Joined = "", false
	abandon(c, run)
}

// openRuns returns the runs that wait for an order to be paid.
func openRuns(c *change.Change, o *resources.Order) []*resources.Run {
	return unit.All[*resources.Run](c, "id", o.OpenRuns...)
}

// closeRuns is openRuns for an order that then has none.
func closeRuns(c *change.Change, o *resources.Order) []*resources.Run {
	runs := openRuns(c, o)
	o.OpenRuns = nil
	return runs
}

// owing returns the subscriptions of those runs.
func owing(c *change.Change, o *resources.Order) []*resources.Subscription {
	var ids []string
	for _, run := range openRuns(c, o) {
		ids = append(ids, run.SubscriptionID)
	}
	return unit.All[*resources.Subscription](c, "id", ids...)
}

// FetchOwing reads what Follow will need for the news of many orders, with one query for each kind.
func FetchOwing(c *change.Change, unpaid []*resources.Order) {
	var runIDs, subscriptionIDs, withCountedItems, countedOrders []string
	for _, o := range unpaid {
		runIDs = append(runIDs, o.OpenRuns...)
		if payments.SetsTotal(c, o.PaymentMethodID) {
			countedOrders = append(countedOrders, o.ID)
		}
	}
	for _, run := range unit.All[*resources.Run](c, "id", runIDs...) {
		subscriptionIDs = append(subscriptionIDs, run.SubscriptionID)
		if run.Counted != nil {
			withCountedItems = append(withCountedItems, run.SubscriptionID)
			countedOrders = append(countedOrders, run.TargetOrderID)
		}
	}
	c.Fetch(resources.LineItems, "order_id", countedOrders...)
	c.Fetch(resources.Subscriptions, "id", subscriptionIDs...)
	c.Fetch(resources.SubscriptionItems, "order_subscription_id", withCountedItems...)
}

// LeftUnpaid returns an order that a run has left for someone else to place, and that still waits, or nil.
func LeftUnpaid(c *change.Change, s *resources.Subscription) *resources.Order {
	if s.PlaceTargetOrder {
		return nil
	}
	return ledger.Read(c, s).Unpaid()
}
