package web

import (
	"slices"
	"strconv"

	"rondo/resources"
	"rondo/service"
)

type subscriptionList struct {
	Search, More []*input
	Columns      *input
	Narrowed     bool
	// ByItem is true if each row is an item.
	ByItem bool
	Sort   string
	// Moving is empty for all but owners.
	Export, Moving, PickAll string
	Actions                 []option
	Table                   *table
}

func subscriptionsPage(v *visit) view {
	size, _ := strconv.Atoi(v.param("size")) // Anything else is the usual size.
	q := v.listQuery()
	q.Limit = min(size, 200)
	byItem := q.Kind == resources.SubscriptionItems
	records, pages := pageOf(v, "page", service.Listing{Query: q, Count: !byItem}, v.fetch)
	l := subscriptionList{
		Search: []*input{v.filter("q", "Name, email or number", "search"), v.picker("status", "Status", optionsOf(states, labelOf))},
		More: []*input{
			v.picker("frequency", "Frequency", v.frequencies()), v.picker("market_id", "Market", named(all[*resources.Market](v, nil), "name")),
			v.filter("sku_code", "SKU code", "text"), v.filter("from", "Next order from", "date"), v.filter("to", "Next order to", "date"),
			v.filter("size", "Rows", "select", option{"", "25"}, option{"100", "100"}, option{"200", "200"}),
		},
		Columns: v.chosenColumns(), ByItem: byItem, Sort: v.param("sort"), PickAll: v.with("pick", "all"), Actions: v.bulkActions(),
		Export: v.filePath("subscriptions-list.csv"),
	}
	if v.who.OwnsMarkets() {
		l.Moving = v.filePath("subscriptions.csv")
	}
	l.Narrowed = slices.ContainsFunc(l.More, func(in *input) bool { return in.Value != "" })
	l.Table = v.subscriptionTable(v.listedRows(records), shownColumns(l.Columns))
	v.sortBy(l.Table, shownColumns(l.Columns))
	l.Table.Pager, l.Table.Picks = pages, !v.ReadOnly()
	if !v.narrowed() && pages.Previous == "" {
		l.Table.Empty = "No subscriptions yet. Share a product’s signup link, add one by hand with New subscription, or import the ones that you have."
	}
	return view{template: "subscriptions", Title: "Subscriptions", Section: "/subscriptions", Data: l}
}

func (v *visit) frequencies() []option {
	var offered []string
	for _, model := range all[*resources.SubscriptionModel](v, nil) {
		for _, frequency := range model.Frequencies {
			if !slices.Contains(offered, frequency) {
				offered = append(offered, frequency)
			}
		}
	}
	return optionsOf(offered, howOften)
}

func (v *visit) subscriptionTable(rows []subscriptionRow, shown []column) *table {
	t := newTable("No subscription matches. Try fewer words or filters.", pluck(shown, func(c column) string { return c.heading })...)
	t.Brief = true
	for _, s := range rows {
		r := row{ID: s.ID, Name: "subscription " + s.Number, Picked: v.param("pick") == "all"}
		for _, c := range shown {
			r.Cells = append(r.Cells, c.cell(v, s))
		}
		t.Rows = append(t.Rows, r)
	}
	return t
}

// sortBy has each heading sort by its column.
func (v *visit) sortBy(t *table, shown []column) {
	for i, c := range shown {
		switch h := &t.Headings[i]; {
		case c.name == "items":
		case v.param("sort") == c.name:
			h.Href, h.Sorted = v.with("sort", "-"+c.name, "page", ""), "ascending"
		case v.param("sort") == "-"+c.name:
			h.Sorted = "descending"
			fallthrough
		default:
			h.Href = v.with("sort", c.name, "page", "")
		}
	}
}
