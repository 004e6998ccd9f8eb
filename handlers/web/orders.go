package web

import (
	"cmp"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
	"rondo/store"
)

func ordersPage(v *visit) view {
	orders, pages := newest[*resources.Order](v, "page", v.orderSelection())
	t := v.orderTable("No order matches. Try fewer words or filters.", orders, true)
	t.Pager = pages
	if len(v.params) == 0 {
		t.Empty = "No orders yet. They appear here as customers check out and subscriptions renew. You can also make one with New order."
	}
	words := func(field string) []string { return slices.Clone(resources.Orders.Field(field).Rules.OneOf) }
	l := filteredList{Table: t, Search: v.filter("q", "Order number, name or email", "search"), Export: v.filePath("orders.csv"), More: []*input{
		v.picker("status", "Status", optionsOf(append(words("status"), "awaiting_hook"), labelOf)),
		v.picker("payment_status", "Payment", optionsOf(append(words("payment_status"), "in_progress", "lapsing", "disputed"), labelOf)),
		v.filter("from", "From", "date"), v.filter("to", "To", "date"),
	}}
	return view{template: "orders", Title: "Orders", Section: "/orders", Data: l}
}

// orderSelection is the orders that the page's parameters ask for. An order's date is when it was placed, or else made.
func (v *visit) orderSelection() store.Cond {
	where := store.And{v.equals("status"), v.equals("payment_status"), v.orderSearch(v.param("q"))}
	if v.param("status") == "awaiting_hook" {
		where[0] = unsubscribed
	}
	switch v.param("payment_status") {
	case "lapsing":
		where[1] = lapsing
	case "disputed":
		where[1] = store.Eq("id", pluck(all[*resources.Dispute](v, undecided), func(d *resources.Dispute) string { return d.OrderID })...)
	case "in_progress":
		where[1] = store.Eq("id", pluck(all[*resources.PaymentAttempt](v, nil), func(a *resources.PaymentAttempt) string { return a.OrderID })...)
	}
	if v.anyParam("from", "to") {
		where = append(where, store.Or{v.between("placed_at"), append(v.between("created_at"), store.Null{Field: "placed_at"})})
	}
	return where
}

// orderSearch tries a whole number first. Digits are then a part of one, and anything else a part of a name or an email.
func (v *visit) orderSearch(text string) store.Cond {
	if text == "" {
		return nil
	}
	number := strings.TrimPrefix(text, "#")
	if exact := (store.Or{store.Eq("number", number), store.Eq("reference", text)}); v.exists(resources.Orders, exact) {
		return exact
	}
	if isDigits(number) {
		return digitsIn(number)
	}
	if strings.Contains(text, "@") {
		return v.people(resources.Orders, text)
	}
	// Someone who has never subscribed may have a name only on the address of their cart.
	addressed := store.And{store.Null{Field: "cart_id", Not: true}, eachWord(text, func(word string) store.Or {
		return store.Or{hasAnyCase("first_name", word), hasAnyCase("last_name", word)}
	})}
	return store.Or{v.people(resources.Orders, text), v.pointsAt("id", resources.Addresses, "cart_id", addressed)}
}

func paymentOf(o *resources.Order) badge {
	if o.Paying() {
		return badgeOf("in_progress")
	}
	if o.Disputed {
		return badgeOf("disputed")
	}
	return badgeOf(o.PaymentStatus)
}

// orderStateOf says "Not placed" for a draft and for a pending order alike.
func orderStateOf(o *resources.Order) badge {
	if o.AwaitsCheckout() {
		return badge{"Not placed", "warn"}
	}
	return badgeOf(o.Status)
}

// buyersOf returns the name on each order's address, or else its customer's, by the order's id.
func (v *visit) buyersOf(orders []*resources.Order) map[string]string {
	addressOf := func(o *resources.Order) string { return cmp.Or(o.BillingAddressID, o.ShippingAddressID) }
	addresses := byID[*resources.Address](v, pluck(orders, addressOf)...)
	customers := byID[*resources.Customer](v, pluck(orders, func(o *resources.Order) string { return o.CustomerID })...)
	names := map[string]string{}
	for _, o := range orders {
		names[o.ID] = cmp.Or(addresses[addressOf(o)].Name(), cmp.Or(customers[o.CustomerID], &resources.Customer{}).Name())
	}
	return names
}

func (v *visit) orderTable(empty string, orders []*resources.Order, withCustomer bool) *table {
	t := newTable(empty, "Order", "Date", "Status", "Payment", "#Total")
	var buyers map[string]string
	if withCustomer {
		t.Headings, buyers = slices.Insert(t.Headings, 0, heading{Text: "Customer"}), v.buyersOf(orders)
	}
	for _, o := range orders {
		path, total := "/admin/orders/"+o.ID, cell{Text: money.Format(o.TotalWithTaxes, o.CurrencyCode)}
		if refunded := o.AmountRefunded(); refunded > 0 {
			total.Note = money.Format(refunded, o.CurrencyCode) + " refunded"
		}
		cells := []cell{{Text: o.Number, Href: path}, {Text: v.day(cmp.Or(o.PlacedAt, o.CreatedAt))}, {Badge: orderStateOf(o)}, {Badge: paymentOf(o)}, total}
		if withCustomer {
			cells = slices.Insert(cells, 0, personCell(buyers[o.ID], cmp.Or(o.CustomerEmail, "No email yet"), path))
		}
		t.add(cells...)
	}
	t.Brief = true
	return t
}

func ordersFile(v *visit) view {
	headings := []string{"Order", "Date", "Customer", "Email", "Status", "Payment", "Currency", "Subtotal", "Discount", "Credit", "Shipping", "Payment fee", "Tax", "Total", "Refunded", "Reference"}
	q := store.Query{Kind: resources.Orders, Where: v.orderSelection(), Sort: newestFirst}
	return v.listFile("orders.csv", headings, q, func(page []schema.Record) (rows [][]any) {
		orders := schema.Typed[*resources.Order](page)
		buyers := v.buyersOf(orders)
		for _, o := range orders {
			values := []any{o.Number, v.sheetTime(cmp.Or(o.PlacedAt, o.CreatedAt)), buyers[o.ID], o.CustomerEmail, orderStateOf(o).Text, paymentOf(o).Text, o.CurrencyCode}
			for _, amount := range []int64{o.Subtotal, o.Discount, o.Adjustment, o.Shipping, o.PaymentFee, o.Tax, o.TotalWithTaxes, o.AmountRefunded()} {
				values = append(values, sheetAmount(amount, o.CurrencyCode))
			}
			rows = append(rows, append(values, o.Reference))
		}
		return rows
	})
}
