package web

import (
	"cmp"
	"net/url"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/store"
)

// maxHits is how many of each kind the search shows.
const maxHits = 8

// hit is something that the search has found.
type hit struct {
	Kind, Name, Href, About string
	State                   badge
}

type searchView struct {
	Box  []*input
	Text string
	Hits []hit
	// Further are the lists that can search for more.
	Further []fact
}

func searchPage(v *visit) view {
	text := v.param("q")
	page := searchView{Box: []*input{v.filter("q", "Name, email, product or number", "search")}, Text: text}
	if text != "" {
		page.Hits = v.hits(text)
		query := "?" + url.Values{"q": {text}}.Encode()
		page.Further = []fact{{Text: "customers", Href: "/admin/customers" + query}, {Text: "subscriptions", Href: "/admin/subscriptions" + query}, {Text: "orders", Href: "/admin/orders" + query}}
	}
	return view{template: "search", Title: "Search", Section: "/search", Data: page}
}

func firstHits[T schema.Record](v *visit, where store.Cond) []T {
	return schema.Typed[T](v.list(store.Query{Kind: schema.KindOf[T](), Where: where, Sort: newestFirst, Limit: maxHits}))
}

// hits has what a number names first, then people with their subscriptions, then products.
func (v *visit) hits(text string) (hits []hit) {
	numbered := store.Or{store.Eq("number", strings.TrimPrefix(text, "#")), store.Eq("reference", text), store.Eq("id", text)}
	for _, o := range firstHits[*resources.Order](v, numbered) {
		about := dotted(o.CustomerEmail, v.day(cmp.Or(o.PlacedAt, o.CreatedAt)), money.Format(o.TotalWithTaxes, o.CurrencyCode))
		hits = append(hits, hit{"Order", "Order " + o.Number, "/admin/orders/" + o.ID, about, paymentOf(o)})
	}
	hits = append(hits, v.subscriptionHits(numbered)...)
	if len(hits) == 0 {
		customers := firstHits[*resources.Customer](v, v.people(resources.Customers, text))
		names := v.namesOf(customers)
		for _, c := range customers {
			hits = append(hits, hit{Kind: "Customer", Name: cmp.Or(names[c.ID], c.Email), Href: customerPath(c.ID), About: dotted(c.Email, c.Phone)})
		}
		hits = append(hits, v.subscriptionHits(store.Eq("customer_id", schema.IDsOf(customers)...))...)
	}
	for _, sku := range firstHits[*resources.SKU](v, productWords(text)) {
		hits = append(hits, hit{Kind: "Product", Name: sku.Name, Href: "/admin/products/" + sku.ID, About: sku.Code})
	}
	return hits
}

func (v *visit) subscriptionHits(where store.Cond) (hits []hit) {
	for _, r := range v.subscriptionRows(firstHits[*resources.Subscription](v, where)) {
		about := dotted(howOften(r.Frequency), "No. "+r.Number)
		hits = append(hits, hit{"Subscription", dotted(r.person(), nameOf(r.Subscription, r.items)), "/admin/subscriptions/" + r.ID, about, stateOf(r.Subscription)})
	}
	return hits
}

// dotted joins the texts that are not empty.
func dotted(texts ...string) string {
	var kept []string
	for _, text := range texts {
		if text != "" {
			kept = append(kept, text)
		}
	}
	return strings.Join(kept, " · ")
}
