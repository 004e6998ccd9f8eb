package resources

import (
	"slices"

	"rondo/resources/schema"
)

// KeptAnswers are a subscription's answers to those of a method's fields that only the shop can change.
type KeptAnswers struct {
	MethodID string            `json:"method"`
	Values   map[string]string `json:"values"`
}

// KeepAnswers notes those of some answers to a method, which may be nil, that a customer cannot change. One that is noted already stays.
func (s *Subscription) KeepAnswers(m *PaymentMethod, answers schema.Object) {
	if values := m.fixedIn(s.WithKeptAnswers(m, answers)); len(values) > 0 {
		s.ForgetAnswers(m)
		s.KeptAnswers = append(s.KeptAnswers, KeptAnswers{MethodID: m.ID, Values: values})
	}
}

// ForgetAnswers drops what is kept for a method.
func (s *Subscription) ForgetAnswers(m *PaymentMethod) {
	s.KeptAnswers = slices.DeleteFunc(slices.Clone(s.KeptAnswers), func(kept KeptAnswers) bool { return kept.MethodID == m.ID })
}

// WithKeptAnswers returns some answers to a method, which may be nil, with the kept ones in their place.
func (s *Subscription) WithKeptAnswers(m *PaymentMethod, answers schema.Object) schema.Object {
	for _, kept := range s.KeptAnswers {
		if m != nil && kept.MethodID == m.ID {
			return WithAnswers(answers, m.fixedIn(WithAnswers("", kept.Values)))
		}
	}
	return answers
}

// CheckKeptAnswers says which of a customer's answers to a method differs from a kept one.
func (s *Subscription) CheckKeptAnswers(m *PaymentMethod, answers schema.Object) error {
	return m.CheckEdit(s.WithKeptAnswers(m, ""), answers)
}

// fixedIn returns those of some answers that a customer cannot change.
func (m *PaymentMethod) fixedIn(answers schema.Object) map[string]string {
	values := map[string]string{}
	for _, f := range m.Asks() {
		if !f.CanBeEdited() && f.in(answers) != "" {
			values[f.Name] = f.in(answers)
		}
	}
	return values
}
