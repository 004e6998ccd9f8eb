package web

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/store"
)

type orderView struct {
	State, Payment  badge
	Controls        []*form
	Lines, Payments *table
	// Disputes is nil if there are none.
	Disputes *table
	Totals   []fact
	Panels   []panel
	// Warning tells of a dispute, or says why its subscriptions have not been made.
	Warning string
	// Buyer leads to the customer's page, if it has a customer.
	Buyer    fact
	Adder    itemAdder
	Checkout *checkoutLink
}

func orderPage(v *visit) view {
	o := get[*resources.Order](v, v.id())
	if o == nil {
		return v.missing("order")
	}
	lines := all[*resources.LineItem](v, store.Eq("order_id", o.ID))
	page := orderView{
		State: orderStateOf(o), Payment: paymentOf(o), Controls: append([]*form{v.placeForm(o, lines)}, v.orderControls(o)...),
		Payments: v.payments(o), Disputes: v.disputes(o), Totals: v.totalsOf(resources.NewUpcomingRun(o, nil, o.CreatedAt)), Checkout: v.checkoutLinkOf(o),
		Buyer: fact{Text: dotted(v.buyersOf([]*resources.Order{o})[o.ID], o.CustomerEmail)},
	}
	if o.CustomerID != "" && (!v.who.Limited() || v.exists(resources.Customers, store.Eq("id", o.CustomerID))) {
		page.Buyer.Href = customerPath(o.CustomerID)
	}
	page.Warning = v.hookWarning("Its subscriptions wait for before_subscribe_url", o.HookWait)
	if o.Disputed {
		page.Warning = "The customer has disputed this payment with their bank, which has taken the money back. The order counts as paid again if you win."
	}
	page.Lines, page.Adder = v.linesOfOrder(o, lines)
	details := panel{Title: "Details", Edit: v.cartDetails(o), Facts: []fact{
		{Label: "Date", Text: v.moment(cmp.Or(o.PlacedAt, o.CreatedAt))},
		{Label: "Paid by", Text: cmp.Or(get[*resources.PaymentMethod](v, o.PaymentMethodID), &resources.PaymentMethod{}).Name},
		{Label: "Shipping", Text: cmp.Or(get[*resources.ShippingMethod](v, o.ShippingMethodID), &resources.ShippingMethod{}).Name},
		{Label: "Coupon", Text: o.CouponCode}, {Label: "Reference", Text: o.Reference},
	}}
	details.Facts = append(details.Facts, paymentFacts(get[*resources.PaymentMethod](v, o.PaymentMethodID), o.PaymentFields)...)
	if o.PaymentStatus == resources.Authorized && o.HoldLapsed {
		details.Facts = append(details.Facts, fact{Label: "Hold on the card", Text: "Lapsed. Capturing charges the card afresh"})
	} else if o.PaymentStatus == resources.Authorized {
		details.Facts = append(details.Facts, fact{Label: "Hold on the card ends", Text: v.moment(o.HoldUntil)})
	}
	if o.TotalFromGateway {
		details.Facts = append(details.Facts, fact{Label: "Priced by", Text: "Its gateway"})
	}
	if refunded := o.AmountRefunded(); refunded > 0 {
		page.Totals = append(page.Totals, fact{Label: "Refunded", Text: money.Format(-refunded, o.CurrencyCode)}, fact{Label: "Total after refunds", Text: money.Format(o.Refundable(), o.CurrencyCode)})
	}
	for _, s := range all[*resources.Subscription](v, store.Eq("id", append(pluck(lines, func(l *resources.LineItem) string { return l.SubscriptionID }), o.SubscriptionID)...)) {
		details.Facts = append(details.Facts, fact{"Made by", "Subscription " + s.Number, "/admin/subscriptions/" + s.ID})
	}
	for _, s := range all[*resources.Subscription](v, store.Eq("source_order_id", o.ID)) {
		details.Facts = append(details.Facts, fact{"Started", "Subscription " + s.Number, "/admin/subscriptions/" + s.ID})
	}
	page.Panels = slices.Concat([]panel{details}, v.orderAddresses(o), v.consentPanel(o.Consent))
	return view{template: "order", Title: "Order " + o.Number, Section: "/orders", Data: page}
}
