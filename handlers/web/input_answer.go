package web

import (
	"cmp"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// The names of the inputs for a plan's fields, and for a payment method's, start with these.
const planAnswer, paymentAnswer = "answer.", "payment_fields."

// answerInput asks for a field's value as its type suggests.
func answerInput(name string, field resources.PlanField, value string) *input {
	in := &input{ID: name, Name: name, Label: cmp.Or(field.Label, labelOf(field.Name)), Type: "text", Value: value, Required: field.Required, worded: true}
	if value != "" && field.Type.Fault(value) != "" {
		return in // A browser would show any other input empty.
	}
	switch field.Type {
	case resources.NameField:
		in.Autocomplete = "name"
	case resources.EmailField:
		in.Type, in.Autocomplete = "email", "email"
	case resources.PhoneField:
		in.Type, in.Autocomplete = "tel", "tel"
	case resources.NumberField:
		in.Type, in.Fractions = "number", true
	case resources.DateField:
		in.Type = "date"
	}
	return in
}

// questions are the fields of a plan or a payment method, with its name.
type questions struct {
	of     string
	fields []resources.PlanField
}

// askAny adds an input for each field of several plans or methods, of which the form is to choose. Fields with one name share theirs.
func (f *form) askAny(prefix string, known schema.Object, among []questions) {
	for _, asked := range among {
		for _, field := range asked.fields {
			in := f.inputNamed(prefix + field.Name)
			if in == nil {
				in = f.add(answerInput(prefix+field.Name, field, field.ValueIn(known))).last()
			}
			if in.Type != answerInput("", field, "").Type {
				in.Type = "text"
			}
			if f.Visit.Area == dashboard {
				in.Autocomplete = "off" // The browser would fill in the staff's own.
			}
			if hint := f.Visit.say("For {product}.", asked.of); !strings.Contains(in.Hint, hint) {
				in.Hint, in.Required = strings.TrimSpace(in.Hint+" "+hint), false
			}
		}
	}
}

// answered puts what was typed for some fields beside the known values, in an attribute of an edit. It notes each fault at its input.
func (f *form) answered(edit *service.Edit, attribute, prefix string, known schema.Object, fields []resources.PlanField) {
	changed := map[string]string{}
	for _, field := range fields {
		in := f.inputNamed(prefix + field.Name)
		if in == nil {
			continue
		}
		value := in.posted(f.Visit.PostForm)
		if _, err := resources.Addresses.Field("notes").Parse(value); err != nil {
			edit.Problems.Add(problem.Invalid(in.Name, "%v", err))
		} else if fault := field.Fault(value); fault != "" {
			edit.Problems.Add(problem.Invalid(in.Name, "%s", fault))
		} else if value != field.ValueIn(known) {
			changed[field.Name] = value
		}
	}
	if len(changed) > 0 {
		edit.Values[edit.Kind.Field(attribute)] = string(resources.WithAnswers(known, changed))
	}
}

// questionsOf returns those of the plans among some wares.
func questionsOf(wares []ware) (all []questions) {
	for _, w := range wares {
		if w.plan != nil {
			all = append(all, questions{cmp.Or(w.plan.Name, w.plan.SKUCode), w.plan.Fields})
		}
	}
	return all
}

// fieldsOfWare returns those of the chosen ware's plan, if it has one.
func fieldsOfWare(wares []ware, chosen string) []resources.PlanField {
	if w := wareAmong(wares, chosen); w != nil && w.plan != nil {
		return w.plan.Fields
	}
	return nil
}
