package web

import (
	"rondo/resources"
	"rondo/resources/money"
	"rondo/store"
)

var creditReasons = map[resources.CreditReason]string{
	resources.CreditOpening: "Brought forward", resources.CreditGranted: "Set by the shop", resources.CreditProrated: "Unused time given back",
	resources.CreditUsed: "Spent on an order", resources.CreditReturned: "Returned by an order", resources.CreditReversed: "Taken back, as its order was refunded or cancelled",
	resources.CreditRestored: "Given again, as its order counts again", resources.CreditCarried: "Set against what is carried to the next order",
	resources.CreditOverpaid: "Usage that was paid for twice",
}

// creditOf lists the movements of a subscription's credit, newest first. It is nil if there are none.
func (v *visit) creditOf(s *resources.Subscription) *table {
	movements, pages := newest[*resources.CreditMovement](v, "credit", store.Eq("order_subscription_id", s.ID))
	if len(movements) == 0 && pages.Previous == "" {
		return nil
	}
	numbers := map[string]string{}
	for _, o := range all[*resources.Order](v, store.Eq("id", pluck(movements, func(m *resources.CreditMovement) string { return m.OrderID })...)) {
		numbers[o.ID] = o.Number
	}
	t := newTable("There is nothing on this page.", "Date", "Reason", "Order", "#Amount")
	t.Pager = pages
	for _, m := range movements {
		order := cell{Text: numbers[m.OrderID]}
		if order.Text != "" {
			order.Href = "/admin/orders/" + m.OrderID
		}
		t.add(cell{Text: v.moment(m.CreatedAt)}, cell{Text: creditReasons[m.Reason]}, order, cell{Text: money.Format(m.Amount, m.CurrencyCode)})
	}
	return t
}
