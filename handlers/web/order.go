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
	if v.param("payment_status") == "in_progress" {
		where[1] = store.Eq("id", pluck(all[*resources.PaymentAttempt](v, nil), func(a *resources.PaymentAttempt) string { return a.OrderID })...)
	}
	if text := v.param("q"); strings.Contains(text, "@") {
		where = append(where, store.Eq("customer_id", schema.IDsOf(all[*resources.Customer](v, store.Eq("email", strings.ToLower(text))))...))
	} else if text != "" {
		where = append(where, store.Eq("number", strings.TrimPrefix(text, "#")))
	}
	orders, pages := newest[*resources.Order](v, "page", where)
	t := orderTable("No order matches.", orders, true)
	if t.Pager = pages; len(v.params) == 0 {
		t.Empty = "No orders yet. Carts, placed orders and renewals all appear here."
	}
	words := func(field string) []string { return slices.Clone(resources.Orders.Field(field).Rules.OneOf) }
	return view{template: "list", Title: "Orders", Section: "/orders", Data: list{Table: t, Filters: []*input{
		v.filter("q", "Order number or whole email", "search"), v.picker("status", "Status", optionsOf(words("status"), labelOf)),
		v.picker("payment_status", "Payment", optionsOf(append(words("payment_status"), "in_progress"), labelOf)),
	}}}
}

func paymentOf(o *resources.Order) badge {
	if o.Paying() {
		return badgeOf("in_progress")
	}
	return badgeOf(o.PaymentStatus)
}

func orderTable(empty string, orders []*resources.Order, withCustomer bool) *table {
	t := newTable(empty, "Order", "Date", "Status", "Payment", "#Total")
	if withCustomer {
		t.Headings = slices.Insert(t.Headings, 2, heading{Text: "Customer"})
	}
	for _, o := range orders {
		cells := []cell{
			{Text: o.Number, Href: "/admin/orders/" + o.ID}, {Text: day(cmp.Or(o.PlacedAt, o.CreatedAt))},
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
	Totals          []fact
	Panels          []panel
}

func orderPage(v *visit) view {
	o := get[*resources.Order](v, v.id())
	if o == nil {
		return v.missing("order")
	}
	lines := all[*resources.LineItem](v, store.Eq("order_id", o.ID))
	page := orderView{
		State: badgeOf(o.Status), Payment: paymentOf(o), Controls: v.orderControls(o), Payments: v.payments(o),
		Totals: totalsOf(resources.NewUpcomingRun(o, nil, o.CreatedAt)), Lines: newTable("It has no items yet.", "Item", "#Quantity", "#Unit price", "#Total"),
	}
	for _, l := range lines {
		page.Lines.add(cell{Text: cmp.Or(l.Name, l.SKUCode), Note: l.SKUCode}, cell{Text: count(l.Quantity)},
			cell{Text: money.Format(l.Unit, o.CurrencyCode)}, cell{Text: money.Format(l.Total, o.CurrencyCode)})
	}
	details := panel{Title: "Details", Facts: []fact{{Label: "Customer", Text: o.CustomerEmail}, {Label: "Placed", Text: moment(o.PlacedAt)}, {Label: "Reference", Text: o.Reference}}}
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
	if o.Total == o.TotalWithTaxes {
		tax = "Tax included"
	}
	for i, amount := range []int64{o.Discount, o.Adjustment, o.Shipping, o.PaymentFee, o.Tax} {
		if amount != 0 {
			facts = append(facts, fact{Label: []string{"Discount", "Credit", "Shipping", "Payment fee", tax}[i], Text: money.Format(amount, o.CurrencyCode)})
		}
	}
	return append(facts, fact{Label: "Total", Text: money.Format(o.TotalWithTaxes, o.CurrencyCode)})
}

func (v *visit) orderControls(o *resources.Order) (forms []*form) {
	total := money.Format(o.TotalWithTaxes, o.CurrencyCode)
	if o.Status == resources.OrderPlaced {
		forms = append(forms, v.trigger(resources.AskApprove, "Approve", o).says("Approved."))
	}
	switch o.PaymentStatus {
	case resources.Authorized:
		forms = append(forms, v.trigger(resources.AskApproveAndCapture, "Capture", o).about("The order is approved, and "+total+" is taken.").tone("primary").says("The order is approved, and its payment is asked for."))
	case resources.Paid:
		forms = append(forms, v.trigger(resources.AskRefund, "Refund", o).about(total+" goes back to the customer.").tone("danger").says("The refund is asked for; Payments shows the result."))
	}
	if o.Status != resources.OrderCancelled && o.PaymentStatus != resources.Paid {
		forms = append(forms, v.trigger(resources.AskCancel, "Cancel", o).dialog("Cancel order "+o.Number, "Cancel the order").about("Any hold on the card is released, and the stock goes back.").tone("danger").says("The cancellation is recorded."))
	}
	return forms
}

func (v *visit) payments(o *resources.Order) *table {
	t := newTable("No money has moved.", "Step", "Time", "Result", "#Amount")
	var movements []schema.Record
	for _, kind := range []*schema.Kind{resources.Authorizations, resources.Captures, resources.Voids, resources.Refunds} {
		movements = append(movements, v.list(store.Query{Kind: kind, Where: store.Eq("order_id", o.ID), Limit: maxShown})...)
	}
	slices.SortFunc(movements, func(a, b schema.Record) int { return strings.Compare(a.Head().ID, b.Head().ID) })
	for _, m := range schema.Typed[resources.Movement](movements) {
		result, done := badgeOf("failed"), m.Result()
		if done.Succeeded {
			result = badgeOf("succeeded")
		}
		t.add(cell{Text: capital(strings.TrimSuffix(m.Kind().Type, "s")), Note: done.Token}, cell{Text: moment(done.CreatedAt)},
			cell{Badge: result, Note: done.Message}, cell{Text: money.Format(done.Amount, done.CurrencyCode)})
	}
	if a := get[*resources.PaymentAttempt](v, o.AttemptID); a != nil {
		again := v.trigger("_retry", "Ask again", a).says("The gateway is being asked again.")
		t.add(cell{Text: capital(string(a.Operation))}, cell{Text: moment(a.CreatedAt)},
			cell{Badge: badgeOf("in_progress"), Note: a.Message, Forms: []*form{again}}, cell{Text: money.Format(a.Amount, a.CurrencyCode)})
	}
	return t
}
