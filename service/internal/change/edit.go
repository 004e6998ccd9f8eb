package change

import (
	"slices"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// Edit is a request to create or update one record.
type Edit struct {
	Kind *schema.Kind
	// ID is empty to create.
	ID string
	// Values holds the fields that were given. A nil value clears one.
	Values map[*schema.Field]any
	// Problems are the fields that could not be read, to be reported with the rest.
	Problems problem.List
}

// Fields are values by the stored names of their fields.
type Fields map[string]any

// NewEdit returns the edit that a request with these values would be. It leaves out empty texts.
func NewEdit(kind *schema.Kind, id string, values Fields) Edit {
	edit := Edit{Kind: kind, ID: id, Values: map[*schema.Field]any{}}
	for name, value := range values {
		if value != "" {
			edit.Values[kind.Field(name)] = value
		}
	}
	return edit
}

// Creates reports whether the edit makes a new record.
func (e Edit) Creates() bool { return e.ID == "" }

// Gives reports whether the edit sets a field to something other than null.
func (e Edit) Gives(field string) bool { return e.Values[e.Kind.Field(field)] != nil }

// Mentions reports whether the edit sets or clears a field.
func (e Edit) Mentions(field string) bool {
	_, ok := e.Values[e.Kind.Field(field)]
	return ok
}

// Asks reports whether the edit sends a trigger.
func (e Edit) Asks(trigger string) bool {
	value := e.Values[e.Kind.Field(trigger)]
	return value != nil && value != false
}

// Assign checks and sets the edit's fields on a record. It returns the edit's
// own problems, the values that do not fit, and the fields that a new record lacks.
func (e Edit) Assign(record schema.Record) problem.List {
	problems := slices.Clone(e.Problems)
	for _, f := range slices.Concat(e.Kind.Fields, e.Kind.Inputs) {
		value, given := e.Values[f]
		if !given && (!e.Creates() || !f.Rules.Required) {
			continue
		}
		before := f.Get(record)
		if refusal := f.Check(value); refusal != nil {
			problems.Add(refusal)
		} else if err := f.Set(record, value); err != nil {
			problems.Add(problem.Invalid(f.PublicName(), "has the wrong type"))
		} else if f.Once && !e.Creates() && f.Get(record) != before {
			problems.Add(problem.Invalid(f.PublicName(), "cannot be changed once the record exists"))
		}
	}
	return problems
}

// alwaysEditable are the fields that stay editable on a record whose terms are final.
var alwaysEditable = []string{"reference", "reference_origin", "metadata"}

// EditedField returns the public name of the first field that has changed, apart
// from the reference, the metadata and any others that are named. It is "" if there is none.
func EditedField(c *Change, record schema.Record, apartFrom ...string) string {
	for _, f := range c.Changes(record) {
		if !slices.Contains(alwaysEditable, f.Name) && !slices.Contains(apartFrom, f.Name) {
			return f.PublicName()
		}
	}
	return ""
}
