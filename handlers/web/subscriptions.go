package web

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/sheet"
	"rondo/store"
)

const columnsCookie = "rondo_columns"

// column is one that the list of subscriptions can have. It sorts by its name, if that is a field.
type column struct {
	name, heading string
	cell          func(v *visit, s *resources.Subscription, items []string) cell
}

func textColumn(name, heading string, text func(*visit, *resources.Subscription) string) column {
	return column{name, heading, func(v *visit, s *resources.Subscription, _ []string) cell { return cell{Text: text(v, s)} }}
}

var columns = []column{
	{"customer_email", "Customer", func(_ *visit, s *resources.Subscription, _ []string) cell {
		if s.CustomerName == "" {
			return cell{Text: s.CustomerEmail}
		}
		return cell{Text: s.CustomerName, Note: s.CustomerEmail}
	}},
	{"status", "Status", func(_ *visit, s *resources.Subscription, _ []string) cell { return cell{Badge: stateOf(s)} }},
	{"items", "Items", func(_ *visit, _ *resources.Subscription, items []string) cell {
		if len(items) > 2 {
			return cell{Text: items[0], Note: "and " + strconv.Itoa(len(items)-1) + " more"}
		}
		return cell{Lines: items}
	}},
	textColumn("frequency", "Frequency", func(_ *visit, s *resources.Subscription) string { return howOften(s.Frequency) }),
	textColumn("next_run_at", "Next run", func(v *visit, s *resources.Subscription) string {
		if s.Status == resources.Inactive {
			return ""
		}
		return v.day(s.NextRunAt)
	}),
	textColumn("last_run_at", "Last run", func(v *visit, s *resources.Subscription) string { return v.day(s.LastRunAt) }),
	textColumn("starts_at", "Started", func(v *visit, s *resources.Subscription) string { return v.day(s.StartsAt) }),
	textColumn("reference", "Reference", func(_ *visit, s *resources.Subscription) string { return s.Reference }),
	textColumn("cancellation_reason", "Reason for cancelling", func(_ *visit, s *resources.Subscription) string { return s.CancellationReason }),
	textColumn("occurrencies", "#Renewals", func(_ *visit, s *resources.Subscription) string { return count(s.Occurrencies) }),
	textColumn("errors_count", "#Failures", func(_ *visit, s *resources.Subscription) string { return count(s.ErrorsCount) }),
	textColumn("subtotal_amount_cents", "#Subtotal", func(_ *visit, s *resources.Subscription) string { return money.Format(s.Subtotal, s.CurrencyCode) }),
}

const usualColumns = "customer_email\nstatus\nitems\nfrequency\nnext_run_at\nsubtotal_amount_cents"

type subscriptionList struct {
	Search, More    []*input
	Columns         *input
	Narrowed        bool
	Sort            string
	Export, PickAll string
	Actions         []option
	Table           *table
}

func subscriptionsPage(v *visit) view {
	size, _ := strconv.Atoi(v.param("size")) // Anything else is the usual size.
	subscriptions, pages := paged[*resources.Subscription](v, "page", service.Listing{
		Query: store.Query{Where: v.selection(), Sort: v.sort(), Limit: min(size, 200)}, Count: true,
	}, v.fetch)
	l := subscriptionList{
		Search: []*input{v.filter("q", "Name, email, number or order number", "search"), v.picker("status", "Status", optionsOf(states, labelOf))},
		More: []*input{
			v.picker("frequency", "Frequency", v.frequencies()), v.picker("market_id", "Market", named(all[*resources.Market](v, nil), "name")),
			v.filter("sku_code", "SKU code", "text"), v.filter("from", "Next run from", "date"), v.filter("to", "Next run to", "date"),
			v.filter("size", "Rows", "select", option{"", "25"}, option{"100", "100"}, option{"200", "200"}),
		},
		Columns: v.chosenColumns(), Sort: v.param("sort"), PickAll: v.with("pick", "all"), Actions: bulkActions,
		Export: strings.Replace(v.with("page", ""), "/subscriptions", "/subscriptions.csv", 1),
	}
	l.Narrowed = slices.ContainsFunc(l.More, func(in *input) bool { return in.Value != "" })
	l.Table = v.subscriptionTable(subscriptions, l.Columns, true)
	if l.Table.Pager, l.Table.Picks = pages, !v.ReadOnly(); len(v.params) == 0 {
		l.Table.Empty = "No subscriptions yet. They appear here when a storefront sends a placed order _create_subscriptions, or when you import some."
	}
	return view{template: "subscriptions", Title: "Subscriptions", Section: "/subscriptions", Data: l}
}

func subscriptionsFile(v *visit) view {
	q := store.Query{Kind: resources.Subscriptions, Where: v.selection(), Sort: v.sort()}
	return view{filename: "subscriptions.csv", download: func(out io.Writer) error { return v.site.Service.Export(v.Context(), v.who, q, sheet.CSV, out) }}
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

// sort takes the number for the id, which has the same order however many digits there are.
func (v *visit) sort() []store.Order {
	name, desc := strings.CutPrefix(v.param("sort"), "-")
	switch {
	case name == "number":
		return []store.Order{{Field: "id", Desc: desc}}
	case name == "items" || !slices.ContainsFunc(columns, func(c column) bool { return c.name == name }):
		return newestFirst
	}
	return []store.Order{{Field: name, Desc: desc}}
}

// chosenColumns remembers a choice for the next visit.
func (v *visit) chosenColumns() *input {
	in := &input{ID: "columns", Name: "column", Label: "Columns", Type: "checkboxes", Value: cmp.Or(v.cookie(columnsCookie), usualColumns)}
	var chosen []string
	for _, c := range columns {
		if in.Options = append(in.Options, option{c.name, strings.TrimPrefix(c.heading, "#")}); slices.Contains(v.params["column"], c.name) {
			chosen = append(chosen, c.name)
		}
	}
	if chosen != nil {
		in.Value = strings.Join(chosen, "\n")
		v.setCookie(columnsCookie, in.Value, 365*24*60*60)
	}
	return in
}

func (v *visit) subscriptionTable(subscriptions []*resources.Subscription, chosen *input, sortable bool) *table {
	shown := append([]column{{"number", "Number", func(_ *visit, s *resources.Subscription, _ []string) cell {
		return cell{Text: s.Number, Href: "/admin/subscriptions/" + s.ID}
	}}}, slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return !chosen.Has(c.name) })...)
	t := newTable("No subscription matches. Try fewer words or filters.", pluck(shown, func(c column) string { return c.heading })...)
	for i, c := range shown {
		switch h := &t.Headings[i]; {
		case c.name == "items" || !sortable:
		case v.param("sort") == c.name:
			h.Href, h.Sorted = v.with("sort", "-"+c.name, "page", ""), "ascending"
		case v.param("sort") == "-"+c.name:
			h.Sorted = "descending"
			fallthrough
		default:
			h.Href = v.with("sort", c.name, "page", "")
		}
	}
	items := map[string][]string{}
	for _, item := range schema.Typed[*resources.SubscriptionItem](v.list(store.Query{Kind: resources.SubscriptionItems, Where: store.Eq("order_subscription_id", schema.IDsOf(subscriptions)...)})) {
		items[item.SubscriptionID] = append(items[item.SubscriptionID], goodsOf(&item.Goods))
	}
	for _, s := range subscriptions {
		r := row{ID: s.ID, Name: "subscription " + s.Number, Picked: v.param("pick") == "all"}
		for _, c := range shown {
			r.Cells = append(r.Cells, c.cell(v, s, items[s.ID]))
		}
		t.Rows = append(t.Rows, r)
	}
	return t
}

func goodsOf(g *resources.Goods) string {
	return count(g.Quantity) + " × " + cmp.Or(g.Name, g.SKUCode)
}
