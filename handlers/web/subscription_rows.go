package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/locale"
	"rondo/resources/schema"
	"rondo/store"
)

// subscriptionRow is a subscription with what a list shows beside it.
type subscriptionRow struct {
	*resources.Subscription
	items        []*resources.SubscriptionItem
	name, market string
}

func (r subscriptionRow) person() string { return cmp.Or(r.name, r.CustomerEmail) }

func (r subscriptionRow) goods() []string {
	return pluck(r.items, func(i *resources.SubscriptionItem) string { return goodsIn(locale.English, &i.Goods) })
}

func (v *visit) subscriptionRows(subscriptions []*resources.Subscription) []subscriptionRow {
	items := map[string][]*resources.SubscriptionItem{}
	theirs := store.Query{Kind: resources.SubscriptionItems, Where: store.Eq("order_subscription_id", schema.IDsOf(subscriptions)...)}
	for _, item := range schema.Typed[*resources.SubscriptionItem](v.list(theirs)) {
		items[item.SubscriptionID] = append(items[item.SubscriptionID], item)
	}
	customers := byID[*resources.Customer](v, pluck(subscriptions, func(s *resources.Subscription) string { return s.CustomerID })...)
	markets := byID[*resources.Market](v, pluck(subscriptions, func(s *resources.Subscription) string { return s.MarketID })...)
	rows := make([]subscriptionRow, len(subscriptions))
	for i, s := range subscriptions {
		name := cmp.Or(s.CustomerName, cmp.Or(customers[s.CustomerID], &resources.Customer{}).Name())
		rows[i] = subscriptionRow{s, items[s.ID], name, cmp.Or(markets[s.MarketID], &resources.Market{}).Name}
	}
	return rows
}

// listedRows takes a page of listQuery. An item's row is its subscription with that item alone.
func (v *visit) listedRows(page []schema.Record) (rows []subscriptionRow) {
	if len(page) == 0 || page[0].Kind() == resources.Subscriptions {
		return v.subscriptionRows(schema.Typed[*resources.Subscription](page))
	}
	items := schema.Typed[*resources.SubscriptionItem](page)
	owners := v.subscriptionRows(all[*resources.Subscription](v, store.Eq("id", pluck(items, func(i *resources.SubscriptionItem) string { return i.SubscriptionID })...)))
	for _, item := range items {
		if at := slices.IndexFunc(owners, func(r subscriptionRow) bool { return r.ID == item.SubscriptionID }); at >= 0 {
			r := owners[at]
			r.items = []*resources.SubscriptionItem{item}
			rows = append(rows, r)
		}
	}
	return rows
}

// listQuery reads what the list's parameters ask for. A SKU and a quantity belong to an item, so a sort by either lists the items.
func (v *visit) listQuery() store.Query {
	where := v.selection()
	name, desc := strings.CutPrefix(v.param("sort"), "-")
	if name != "sku_code" && name != "quantity" {
		return store.Query{Kind: resources.Subscriptions, Where: where, Sort: v.sort()}
	}
	q := store.Query{Kind: resources.SubscriptionItems, Sort: []store.Order{{Field: name, Desc: desc}}}
	if name == "quantity" {
		q.Where = store.Null{Field: name, Not: true} // All have one, but the index serves only a query that says so.
	}
	if v.narrowed() {
		q.Where = store.And{q.Where, v.equals("sku_code"), v.pointsAt("order_subscription_id", resources.Subscriptions, "id", where)}
	}
	return q
}

// narrowed reports whether the parameters leave out any subscription.
func (v *visit) narrowed() bool {
	return v.anyParam("q", "status", "frequency", "market_id", "sku_code", "from", "to")
}

func (v *visit) anyParam(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return v.param(name) != "" })
}

// sort takes the number for the id, which has the same order however many digits there are.
func (v *visit) sort() []store.Order {
	name, desc := strings.CutPrefix(v.param("sort"), "-")
	listed := name == personColumn.name || slices.ContainsFunc(columns, func(c column) bool { return c.name == name })
	switch {
	case name == numberColumn.name:
		return []store.Order{{Field: "id", Desc: desc}}
	case !listed || resources.Subscriptions.Field(name) == nil:
		return newestFirst
	}
	return []store.Order{{Field: name, Desc: desc}}
}

func nameOf(s *resources.Subscription, items []*resources.SubscriptionItem) string {
	name := "Subscription " + s.Number
	if len(items) > 0 {
		name = cmp.Or(items[0].Name, items[0].SKUCode)
	}
	if len(items) > 1 {
		name += " and " + count(int64(len(items)-1)) + " more"
	}
	return name
}
