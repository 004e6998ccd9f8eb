package resources

import (
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Asks returns the fields of the method, which may be nil.
func (m *PaymentMethod) Asks() []PlanField {
	if m == nil || m.Fields == nil {
		return nil
	}
	return *m.Fields
}

// Validate implements schema.Validator.
func (m *PaymentMethod) Validate() error {
	if refusal := checkPlanFields(m.Asks()); refusal != nil {
		return refusal
	}
	return nil
}

// CheckFields says what is missing from some payment_fields, or does not fit. A nil method asks for nothing.
func (m *PaymentMethod) CheckFields(answers schema.Object) error {
	return checkAnswers("payment_fields", m.Asks(), answers)
}

// CheckEdit says which answer a customer has changed and may not. One that was missing is theirs to give.
func (m *PaymentMethod) CheckEdit(before, after schema.Object) error {
	for _, f := range m.Asks() {
		if !f.CanBeEdited() && f.in(before) != "" && f.in(before) != f.in(after) {
			return problem.Invalid("payment_fields", "%s can be changed only by the shop", f.Name)
		}
	}
	return nil
}

// Answers returns those of some payment_fields that the method, which may be nil, asks for. Equal answers are equal text.
func (m *PaymentMethod) Answers(given schema.Object) schema.Object {
	if given == "" {
		return ""
	}
	answers := map[string]string{}
	for _, f := range m.Asks() {
		if value := f.in(given); value != "" {
			answers[f.Name] = value
		}
	}
	if len(answers) == 0 {
		return ""
	}
	return WithAnswers("", answers)
}
