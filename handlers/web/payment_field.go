package web

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
)

// methodsIn returns the ways to pay in a market.
func (v *visit) methodsIn(marketID, currency string) []*resources.PaymentMethod {
	return slices.DeleteFunc(all[*resources.PaymentMethod](v, nil), func(m *resources.PaymentMethod) bool { return !m.OpenTo(marketID, currency) })
}

// methodBehind returns the method of a saved card, or without one the method with an id. It may be nil.
func (v *visit) methodBehind(cardID, methodID string) *resources.PaymentMethod {
	if card := get[*resources.CustomerPaymentSource](v, cardID); card != nil {
		methodID = cmp.Or(card.PaymentMethodID, methodID)
	}
	return get[*resources.PaymentMethod](v, methodID)
}

// askFields adds the inputs of a method that has been chosen.
func (f *form) askFields(fields []resources.PlanField, known schema.Object) {
	for _, field := range fields {
		f.add(answerInput(paymentAnswer+field.Name, field, field.ValueIn(known)))
	}
}

// askPaymentFields adds the inputs of the methods that the form is to choose among.
func (f *form) askPaymentFields(known schema.Object, methods []*resources.PaymentMethod) {
	var among []questions
	for _, m := range methods {
		among = append(among, questions{f.Visit.nameOfMethod(m), m.Asks()})
	}
	f.askAny(paymentAnswer, known, among)
}

// answeredFor has an edit of the form's record give the answers to a method's fields.
func (f *form) answeredFor(edit *service.Edit, method *resources.PaymentMethod) {
	known, _ := f.field("payment_fields").Get(f.record).(string)
	f.answered(edit, "payment_fields", paymentAnswer, schema.Object(known), method.Asks())
}

// askPaymentFieldsOf has the dashboard's editor of a subscription's payment ask for them, if the way to pay or an answer changes.
func askPaymentFieldsOf(f *form, s *resources.Subscription) {
	v, before := f.Visit, len(f.Inputs)
	f.askPaymentFields(s.PaymentFields, v.methodsIn(s.MarketID, s.CurrencyCode))
	asking := pluck(f.Inputs[before:], func(in *input) string { return in.Name })
	f.step(func(d *draft) {
		cardID := ""
		if f.touched("customer_payment_source_id") {
			cardID = f.typed("customer_payment_source_id")
		}
		if cardID != "" || f.touched(append(asking, "payment_method_id")...) {
			f.answeredFor(&d.Edit, v.methodBehind(cardID, f.typed("payment_method_id")))
		}
	})
}

// paymentFacts returns the answers to the fields of a method, which may be nil.
func paymentFacts(method *resources.PaymentMethod, answers schema.Object) (facts []fact) {
	for _, field := range method.Asks() {
		if value := field.ValueIn(answers); value != "" {
			facts = append(facts, fact{Label: cmp.Or(field.Label, labelOf(field.Name)), Text: value})
		}
	}
	return facts
}

// paymentDetails edits, in the portal, the answers that a customer may. It is nil if there are none.
func (v *visit) paymentDetails(h held) *form {
	open := slices.DeleteFunc(slices.Clone(h.terms.Method.Asks()), func(field resources.PlanField) bool {
		return !field.CanBeEdited() && field.ValueIn(h.PaymentFields) != ""
	})
	if len(open) == 0 {
		return nil
	}
	f := v.form("payment_fields", v.say("Payment details"), h.Subscription).dialog(v.say("Payment details"), v.say("Save"))
	f.askFields(open, h.PaymentFields)
	return f.step(func(d *draft) {
		v.shopIn(h)
		f.answeredFor(&d.Edit, h.terms.Method)
	})
}
