package web

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

func customerPath(id string) string { return "/admin/customers/" + id }

func customersPage(v *visit) view {
	l := service.Listing{Query: store.Query{Sort: newestFirst}}
	t := newTable("No customers yet. They appear here when they subscribe or order. You can also add one now.", "Customer", "Subscriptions", "Phone", "Customer since")
	if text := v.param("q"); text != "" {
		l.Where, t.Empty = v.people(resources.Customers, text), "No customer matches. Try a part of their name or email."
	}
	customers, pages := paged[*resources.Customer](v, "page", l, v.fetch)
	subscriptions := v.glanceAt(customers)
	for _, c := range customers {
		t.add(personCell(nameAmong(c, subscriptions[c.ID]), c.Email, customerPath(c.ID)), cell{Text: tally(subscriptions[c.ID])}, cell{Text: c.Phone}, cell{Text: v.day(c.CreatedAt)})
	}
	t.Pager, t.Brief = pages, true
	add := askForDetails(v.form("customer", "Add a customer", schema.New[*resources.Customer]())).tone("primary").says("The customer is added.").opens("/admin/customers/")
	return view{template: "customers", Title: "Customers", Section: "/customers", Data: list{
		Table: t, Actions: []*form{add}, Filters: []*input{v.filter("q", "Name or email", "search")},
	}}
}

func askForDetails(f *form) *form {
	return f.ask("email", "phone", "first_name", "middle_name", "last_name", "language_code").labelled("Language", "A code, such as en or pt-BR.").
		asks("users_count", "Users", "Plans with a price for each user bill this many, from the next order.")
}

// glanceAt returns the subscriptions of some customers, the newest first, with only their name and status.
func (v *visit) glanceAt(customers []*resources.Customer) map[string][]*resources.Subscription {
	found := map[string][]*resources.Subscription{}
	for _, s := range schema.Typed[*resources.Subscription](v.list(store.Query{
		Kind: resources.Subscriptions, Where: store.Eq("customer_id", schema.IDsOf(customers)...), Sort: newestFirst, Only: []string{"id", "customer_id", "customer_name", "status"},
	})) {
		found[s.CustomerID] = append(found[s.CustomerID], s)
	}
	return found
}

// nameAmong returns a customer's own name, else the first that their subscriptions have, else "".
func nameAmong(c *resources.Customer, subscriptions []*resources.Subscription) string {
	return cmp.Or(c.Name(), cmp.Or(pluck(subscriptions, func(s *resources.Subscription) string { return s.CustomerName })...))
}

// namesOf returns that for each of some customers, by their ids.
func (v *visit) namesOf(customers []*resources.Customer) map[string]string {
	names, subscriptions := map[string]string{}, v.glanceAt(customers)
	for _, c := range customers {
		names[c.ID] = nameAmong(c, subscriptions[c.ID])
	}
	return names
}

// tally returns "2 active, 1 cancelled".
func tally(subscriptions []*resources.Subscription) string {
	counts := map[resources.Status]int64{}
	for _, s := range subscriptions {
		counts[s.Status]++
	}
	var parts []string
	for _, status := range []resources.Status{resources.Active, resources.Pending, resources.Inactive, resources.Draft, resources.Cancelled} {
		if counts[status] > 0 {
			parts = append(parts, count(counts[status])+" "+string(status))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "No subscription")
}
