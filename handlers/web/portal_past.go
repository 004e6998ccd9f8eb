package web

import (
	"net/url"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// pastOrders is a page of a customer's orders, each of which leads to its receipt.
type pastOrders struct {
	Rows  []pastOrder
	Pager pager
}

type pastOrder struct {
	Href, Date, Goods, Total string
	State                    badge
}

func (v *visit) pastOrders(zone *time.Location) *pastOrders {
	orders, pages := newest[*resources.Order](v, "page", store.Null{Field: "placed_at", Not: true})
	lines := map[string][]string{}
	for _, l := range schema.Typed[*resources.LineItem](v.list(store.Query{Kind: resources.LineItems, Where: store.Eq("order_id", schema.IDsOf(orders)...)})) {
		lines[l.OrderID] = append(lines[l.OrderID], v.goodsOf(&l.Goods))
	}
	past := &pastOrders{Pager: pages}
	for _, o := range orders {
		past.Rows = append(past.Rows, pastOrder{
			Href: portal.Root + "/orders/" + url.PathEscape(o.ID), Date: v.Lang.Day(o.PlacedAt.In(zone)), Goods: strings.Join(lines[o.ID], ", "),
			Total: v.Lang.Money(o.TotalWithTaxes, o.CurrencyCode), State: v.reversalOf(o),
		})
	}
	return past
}

// reversalOf is empty for an order that stands as it was placed.
func (v *visit) reversalOf(o *resources.Order) badge {
	switch {
	case o.PaymentStatus == resources.Refunded:
		return badge{Text: v.say("Refunded")}
	case o.PaymentStatus == resources.PartiallyRefunded:
		return badge{Text: v.say("Partly refunded")}
	case o.Status == resources.OrderCancelled:
		return badge{Text: v.say("Cancelled")}
	case o.Disputed:
		return badge{v.say("Disputed"), "warn"}
	}
	return badge{}
}
