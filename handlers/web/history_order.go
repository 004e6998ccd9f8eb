package web

import (
	"slices"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

const orderPlaced, orderCancelled, orderRefunded = "orders.place", "orders.cancel", "refunds.succeeded"

// renewalsOf lists the orders that a subscription has made or shared.
func (v *visit) renewalsOf(s *resources.Subscription) func(service.Listing) ([]schema.Record, service.Totals, error) {
	return func(l service.Listing) ([]schema.Record, service.Totals, error) {
		return v.site.Service.ListRelated(v.Context(), v.who, resources.Subscriptions.Relationship("orders"), s.ID, l)
	}
}

// storyOf selects the events of a subscription, of its missed runs, and of its orders from the one that it began with.
func (v *visit) storyOf(s *resources.Subscription) store.Cond {
	missed := all[*resources.Run](v, store.And{store.Eq("order_subscription_id", s.ID), store.Eq("status", string(resources.RunAborted))})
	missed = slices.DeleteFunc(missed, (*resources.Run).Skipped) // The subscription tells of those itself.
	orders, _, err := v.renewalsOf(s)(service.Listing{Query: store.Query{Kind: resources.Orders, Sort: newestFirst, Limit: maxSought, Only: []string{"id"}}})
	v.fail(err)
	ids := append(schema.IDsOf(orders), s.SourceOrderID)
	ids = append(ids, schema.IDsOf(all[*resources.Refund](v, store.Eq("order_id", ids...)))...)
	own := append(schema.IDsOf(missed), s.ID)
	return store.And{store.Eq("resource_id", slices.Concat(own, ids)...), store.Or{store.Eq("resource_id", own...), store.Eq("name", orderPlaced, orderCancelled, orderRefunded)}}
}

// orderEntries tells those of some events that are about orders, by the event's id.
func (v *visit) orderEntries(events []*resources.Event) map[string]entry {
	var ids []string
	for _, e := range events {
		if e.Name == orderPlaced || e.Name == orderCancelled || e.Name == orderRefunded {
			ids = append(ids, e.ResourceID)
		}
	}
	if ids == nil {
		return nil
	}
	refunds := byID[*resources.Refund](v, ids...)
	for _, refund := range refunds {
		ids = append(ids, refund.OrderID)
	}
	orders, entries := byID[*resources.Order](v, ids...), map[string]entry{}
	for _, e := range events {
		if refund := refunds[e.ResourceID]; refund != nil && orders[refund.OrderID] != nil {
			entries[e.ID] = refundEntry(refund, orders[refund.OrderID])
		} else if o := orders[e.ResourceID]; o != nil {
			entries[e.ID] = orderEntry(e, o)
		}
	}
	return entries
}

func orderEntry(e *resources.Event, o *resources.Order) entry {
	told := entry{Did: "placed", What: "order " + o.Number, Href: "/admin/orders/" + o.ID, After: " for " + money.Format(o.TotalWithTaxes, o.CurrencyCode), Tone: "good"}
	switch {
	case e.Name == orderCancelled:
		told.Did, told.Tone = "cancelled", ""
		return told
	case o.SubscriptionID == "":
		told.After += ", which started the subscription"
	case !o.Extra:
		told.Did, told.renews = "renewed the subscription with", true
	}
	if refunded := o.AmountRefunded(); refunded > 0 {
		told.Details = []string{money.Format(refunded, o.CurrencyCode) + " of it has been refunded."}
	}
	if o.Disputed {
		told.Details = append(told.Details, "Its payment is disputed.")
	}
	return told
}

func refundEntry(refund *resources.Refund, o *resources.Order) entry {
	told := entry{Did: "refunded " + money.Format(refund.Amount, refund.CurrencyCode) + " of", What: "order " + o.Number, Href: "/admin/orders/" + o.ID}
	if refund.Reason != "" {
		told.Details = []string{"Reason: " + refund.Reason}
	}
	return told
}
