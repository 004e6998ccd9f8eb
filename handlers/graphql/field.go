package graphql

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

type field struct {
	*call
	asked   resources.PlanField
	answers schema.Object
}

func (c *call) fieldsOf(asked []resources.PlanField, answers schema.Object) []field {
	return each(asked, func(f resources.PlanField) field { return field{c, f, answers} })
}

func (f field) Name() string     { return or(f.text(f.asked.Name), "") }
func (f field) Label() *string   { return f.text(f.asked.Label) }
func (f field) Type() string     { return cmp.Or(string(f.asked.Type), "text") }
func (f field) Required() bool   { return f.asked.Required }
func (f field) Editable() bool   { return f.asked.CanBeEdited() }
func (f field) Pattern() *string { return f.text(f.asked.Pattern) }
func (f field) Value() *string   { return f.text(f.asked.ValueIn(f.answers)) }

type fieldInput struct{ Name, Value string }

// answered returns some metadata with the values of some fields in it.
func answered(metadata schema.Object, fields *[]fieldInput) schema.Object {
	answers := map[string]string{}
	for _, f := range or(fields, nil) {
		answers[f.Name] = f.Value
	}
	return resources.WithAnswers(metadata, answers)
}

// checkNames refuses a value that no field asks for, which would otherwise be kept under its misspelt name.
func checkNames(given *[]fieldInput, asked []resources.PlanField) error {
	names := each(asked, func(f resources.PlanField) string { return f.Name })
	for _, f := range or(given, nil) {
		if !slices.Contains(names, f.Name) {
			return problem.Invalid("fields", "there is no field %q%s", problem.Clip(f.Name), problem.Hint(f.Name, names))
		}
	}
	return nil
}
