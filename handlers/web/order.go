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
	where := store.And{v.equals("status"), v.equals("payment_status")}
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
	if text := v.param("q"); strings.Contains(text, "@") {
		where = append(where, store.Eq("customer_id", schema.IDsOf(all[*resources.Customer](v, store.Eq("email", strings.ToLower(text))))...))
	} else if text != "" {
		where = append(where, store.Eq("number", strings.TrimPrefix(text, "#")))
	}
	orders, pages := newest[*resources.Order](v, "page", where)
	t := v.orderTable("No order matches.", orders, true)
	if t.Pager = pages; len(v.params) == 0 {
		t.Empty = "No orders yet. Carts, placed orders and renewals all appear here."
	}
	words := func(field string) []string { return slices.Clone(resources.Orders.Field(field).Rules.OneOf) }
	return view{template: "list", Title: "Orders", Section: "/orders", Data: list{Table: t, Filters: []*input{
		v.filter("q", "Order number or whole email", "search"), v.picker("status", "Status", optionsOf(append(words("status"), "awaiting_hook"), labelOf)),
		v.picker("payment_status", "Payment", optionsOf(append(words("payment_status"), "in_progress", "lapsing", "disputed"), labelOf)),
	}}}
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

func (v *visit) orderTable(empty string, orders []*resources.Order, withCustomer bool) *table {
	t := newTable(empty, "Order", "Date", "Status", "Payment", "#Total")
	if withCustomer {
		t.Headings = slices.Insert(t.Headings, 2, heading{Text: "Customer"})
	}
	for _, o := range orders {
		cells := []cell{
			{Text: o.Number, Href: "/admin/orders/" + o.ID}, {Text: v.day(cmp.Or(o.PlacedAt, o.CreatedAt))},
			{Badge: badgeOf(o.Status)}, {Badge: paymentOf(o)}, {Text: money.Format(o.TotalWithTaxes, o.CurrencyCode)},
		}
		if withCustomer {
			cells = slices.Insert(cells, 2, cell{Text: o.CustomerEmail})
		}
		t.add(cells...)
	}
	return t
}

type orderView struct {
	State, Payment  badge
	Controls        []*form
	Lines, Payments *table
	// Disputes is nil if there are none.
	Disputes *table
	Totals   []fact
	Panels   []panel
	// Warning says why its subscriptions have not been made.
	Warning string
}

func orderPage(v *visit) view {
	o := get[*resources.Order](v, v.id())
	if o == nil {
		return v.missing("order")
	}
	lines := all[*resources.LineItem](v, store.Eq("order_id", o.ID))
	page := orderView{
		State: badgeOf(o.Status), Payment: paymentOf(o), Controls: v.orderControls(o), Payments: v.payments(o), Disputes: v.disputes(o),
		Totals: totalsOf(resources.NewUpcomingRun(o, nil, o.CreatedAt)), Lines: newTable("It has no items yet.", "Item", "#Quantity", "#Unit price", "#Total"),
	}
	page.Warning = v.hookWarning("Its subscriptions wait for before_subscribe_url", o.HookWait)
	for _, l := range lines {
		page.Lines.add(cell{Text: cmp.Or(l.Name, l.SKUCode), Note: l.SKUCode}, cell{Text: count(l.Quantity)},
			cell{Text: money.Format(l.Unit, o.CurrencyCode)}, cell{Text: money.Format(l.Total, o.CurrencyCode)})
	}
	details := panel{Title: "Details", Facts: []fact{{Label: "Customer", Text: o.CustomerEmail}, {Label: "Placed", Text: v.moment(o.PlacedAt)}, {Label: "Reference", Text: o.Reference}}}
	if o.PaymentStatus == resources.Authorized && o.HoldLapsed {
		details.Facts = append(details.Facts, fact{Label: "Hold on the card", Text: "Lapsed. Capturing charges the card afresh"})
	} else if o.PaymentStatus == resources.Authorized {
		details.Facts = append(details.Facts, fact{Label: "Hold on the card ends", Text: v.moment(o.HoldUntil)})
	}
	if o.TotalFromGateway {
		details.Facts = append(details.Facts, fact{Label: "Priced by", Text: "Its gateway"})
	}
	if refunded := o.AmountRefunded(); refunded > 0 {
		details.Facts = append(details.Facts, fact{Label: "Refunded", Text: money.Format(refunded, o.CurrencyCode)})
	}
	for _, s := range all[*resources.Subscription](v, store.Eq("id", append(pluck(lines, func(l *resources.LineItem) string { return l.SubscriptionID }), o.SubscriptionID)...)) {
		details.Facts = append(details.Facts, fact{"Made by", "Subscription " + s.Number, "/admin/subscriptions/" + s.ID})
	}
	for _, s := range all[*resources.Subscription](v, store.Eq("source_order_id", o.ID)) {
		details.Facts = append(details.Facts, fact{"Started", "Subscription " + s.Number, "/admin/subscriptions/" + s.ID})
	}
	page.Panels = []panel{details}
	for _, slot := range o.Each() {
		if address := get[*resources.Address](v, *slot.ID); address != nil {
			page.Panels = append(page.Panels, panel{Title: labelOf(slot.Name), Lines: address.Lines()})
		}
	}
	return view{template: "order", Title: "Order " + o.Number, Section: "/orders", Data: page}
}

// totalsOf lists what is added to an order's lines, and ends in its total.
func totalsOf(o *resources.UpcomingRun) (facts []fact) {
	tax := "Tax"
	if o.Total+o.CarriedIn-o.CarriedOut == o.TotalWithTaxes {
		tax = "Tax included"
	}
	for i, amount := range []int64{o.Discount, o.Adjustment, o.Shipping, o.PaymentFee, o.Tax, o.CarriedIn, -o.CarriedOut} {
		if amount != 0 {
			facts = append(facts, fact{Label: []string{"Discount", "Credit", "Shipping", "Payment fee", tax, "Left from an earlier order", "Left to the next order"}[i], Text: money.Format(amount, o.CurrencyCode)})
		}
	}
	return append(facts, fact{Label: "Total", Text: money.Format(o.TotalWithTaxes, o.CurrencyCode)})
}
