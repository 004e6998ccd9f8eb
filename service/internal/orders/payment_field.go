package orders

import (
	"cmp"

	"rondo/resources"
	"rondo/service/internal/change"
	"rondo/service/unit"
)

// TakePaymentFields checks the answers to the fields of an order's method as it is about to be paid, and drops any others.
// A subscription's order that is paid as it was billed lacks nothing, even if the method has come to ask for more.
func TakePaymentFields(c *change.Change, o *resources.Order) error {
	method := unit.Get[*resources.PaymentMethod](c, o.PaymentMethodID)
	o.PaymentFields = method.Answers(o.PaymentFields)
	s := unit.Get[*resources.Subscription](c, o.SubscriptionID)
	switch {
	case s == nil || method == nil || s.PaymentMethodID != method.ID && !c.Who.IsShopper():
		return method.CheckFields(o.PaymentFields)
	case s.PaymentMethodID != method.ID:
		o.PaymentFields = cmp.Or(o.PaymentFields, s.WithKeptAnswers(method, ""))
		return cmp.Or(s.CheckKeptAnswers(method, o.PaymentFields), method.CheckFields(o.PaymentFields))
	}
	billed := method.Answers(s.PaymentFields)
	o.PaymentFields = cmp.Or(o.PaymentFields, billed)
	switch {
	case o.PaymentFields == billed:
		return nil
	case c.Who.IsShopper() && c.Changed(o, "payment_fields"):
		return cmp.Or(method.CheckEdit(billed, o.PaymentFields), method.CheckFields(o.PaymentFields))
	}
	return method.CheckFields(o.PaymentFields)
}
