package lifecycle

import (
	"rondo/resources"
	"rondo/resources/holding"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	"rondo/service/internal/items"
	"rondo/service/internal/memberships"
	"rondo/service/internal/orders"
	"rondo/service/unit"
)

// orderCancelled reverses an order, unless its refund has, and ends the cycles that waited for it.
// If the merchant cancelled a source order, its subscriptions may end with it.
func orderCancelled(c *change.Change, news orders.Cancelled) {
	o := news.Order
	if !news.WasReversed {
		restate(c, o, holding.None)
	}
	for _, run := range closeRuns(c, o) {
		abandon(c, run)
	}
	if news.OnRequest {
		cancelWithSource(c, o)
	}
}

// abandon ends a cycle whose order will not be paid.
func abandon(c *change.Change, run *resources.Run) {
	s := unit.Get[*resources.Subscription](c, run.SubscriptionID)
	if run.Status == resources.RunInProgress {
		reportFailure(c, s, run, failure{cause: "cancelled", message: "the order was cancelled before it was paid"})
	}
	if s == nil {
		return
	}
	s.CloseCycle()
	if run.Counted != nil {
		memberships.LapseUnpaid(c, s.ID)
	}
	if run.Early() {
		s.TakeBack(run)
	}
	if s.Status == resources.Cancelled {
		items.BillUsage(c, s, items.Of(c, s)...) // The order's usage has come back, and no later run will bill it.
	}
}

// cancelWithSource ends the subscriptions of an order whose model has auto_cancel.
func cancelWithSource(c *change.Change, source *resources.Order) {
	var cancelledAny bool
	for _, s := range unit.All[*resources.Subscription](c, "source_order_id", source.ID) {
		if catalogue.ModelOf(c, s).AutoCancel && Cancel(c, s, resources.SourceOrderCancelled) {
			cancelledAny = true
		}
	}
	if cancelledAny {
		c.Emit(source, "cancel_subscriptions")
	}
}
