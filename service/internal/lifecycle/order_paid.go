package lifecycle

import (
	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// orderPlaced completes the runs, or applies the prorated change, that waited for an order's money.
func orderPlaced(c *change.Change, news orders.Placed) {
	o := news.Order
	if news.ByHand {
		orders.PassCardOn(o, owing(c, o)...) // Whoever pays a past-due order gives its subscriptions that card.
	}
	CompleteRuns(c, o)
	if o.Change == nil {
		return
	}
	if s := unit.Get[*resources.Subscription](c, o.SubscriptionID); s != nil {
		s.ChangeOrderID = ""
		items.ApplyChange(c, s, o.Change)
	}
}

// CompleteRuns completes the runs that waited for an order.
func CompleteRuns(c *change.Change, o *resources.Order) {
	for _, run := range closeRuns(c, o) {
		run.Complete(c.Now)
		c.Emit(run, "complete")
		if s := unit.Get[*resources.Subscription](c, run.SubscriptionID); s != nil {
			Renewed(c, s, run)
		}
	}
}

// Renewed counts a paid run. Items that have run out leave, and with the last of them the subscription ends.
func Renewed(c *change.Change, s *resources.Subscription, run *resources.Run) {
	s.CloseCycle()
	last := s.Renewed(run, c.Now)
	c.Emit(s, "last_run_succeeded")
	c.EmailAbout(s, resources.Email{Letter: resources.RenewedLetter, OrderID: run.TargetOrderID})
	if run.Counted != nil {
		if changes := items.CountInstallment(c, s, run.Counted, run.ScheduledAt); len(changes) > 0 {
			c.Emit(s, "update").Changes = changes
		}
		last = last || len(items.Of(c, s)) == 0
	}
	if last {
		Cancel(c, s, resources.Completed)
	}
}
