package resources

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// PlanField is a value that a plan asks for in an item's metadata, or a payment method in payment_fields.
type PlanField struct {
	Name  string `json:"name"`
	Label string `json:"label,omitempty"`
	// Type picks the input and the check. "" is text.
	Type     FieldType `json:"type,omitempty"`
	Required bool      `json:"required,omitempty"`
	// Editable is false if a customer cannot change the value on a subscription. Nil is true.
	Editable *bool `json:"editable,omitempty"`
	// Pattern must match the whole value.
	Pattern string `json:"pattern,omitempty"`
}

func checkPlanFields(fields []PlanField) *problem.Problem {
	named := map[string]bool{"": true}
	for _, f := range fields {
		if named[f.Name] {
			return problem.Invalid("fields", "each needs a name of its own")
		}
		named[f.Name] = true
		if f.Type != "" && !slices.Contains(FieldTypes, f.Type) {
			return problem.Invalid("fields", "the type of %q must be text, name, email, phone, number or date", f.Name)
		}
		if _, err := regexp.Compile(f.Pattern); err != nil {
			return problem.Invalid("fields", "the pattern of %q is not a regular expression: %v", f.Name, err)
		}
	}
	return nil
}

// in returns the field's value as text. Anything but a string is its JSON.
func (f PlanField) in(metadata schema.Object) string {
	var members map[string]json.RawMessage
	var text string
	if json.Unmarshal([]byte(metadata), &members) != nil || json.Unmarshal(members[f.Name], &text) == nil {
		return text
	}
	return string(members[f.Name])
}

// ValueIn returns the field's value in some metadata, as text.
func (f PlanField) ValueIn(metadata schema.Object) string { return f.in(metadata) }

// CanBeEdited reports whether a customer may change the value on a subscription.
func (f PlanField) CanBeEdited() bool { return f.Editable == nil || *f.Editable }

// WithAnswers returns some metadata with the values of some fields in it. An empty one is taken out.
func WithAnswers(metadata schema.Object, answers map[string]string) schema.Object {
	members := map[string]json.RawMessage{}
	_ = json.Unmarshal([]byte(metadata), &members) // No metadata has no members.
	for name, answer := range answers {
		delete(members, name)
		if answer != "" {
			members[name], _ = json.Marshal(answer) // A string cannot fail.
		}
	}
	merged, _ := json.Marshal(members) // They are all JSON.
	return schema.Object(merged)
}

// Fault says what is wrong with a value, in words for a customer, or returns "".
func (f PlanField) Fault(value string) string {
	switch blank := strings.TrimSpace(value) == ""; {
	case blank && f.Required:
		return "is needed"
	case !blank && f.Type.Fault(value) != "":
		return f.Type.Fault(value)
	case !blank && !f.fits(value):
		return "is not in the form that we need"
	}
	return ""
}

// fits reports whether the pattern, if there is one, matches the whole of a value.
func (f PlanField) fits(value string) bool {
	if f.Pattern == "" {
		return true
	}
	pattern, err := regexp.Compile(f.Pattern)
	if err != nil {
		return false
	}
	pattern.Longest()
	return pattern.FindString(value) == value
}

// CheckFields says what is missing from the metadata of a line or an item, or does not fit.
func (t PlanTerms) CheckFields(metadata schema.Object) error {
	return checkAnswers("metadata", t.Fields, metadata)
}

// checkAnswers says what is missing from an attribute that holds the values of some fields, or does not fit.
func checkAnswers(attribute string, fields []PlanField, answers schema.Object) error {
	var faults []string
	for _, f := range fields {
		value, label := f.in(answers), f.Name
		if f.Label != "" {
			label += " (" + f.Label + ")"
		}
		if strings.TrimSpace(value) == "" {
			if f.Required {
				faults = append(faults, label+" is required")
			}
		} else if fault := f.Type.Fault(value); fault != "" {
			faults = append(faults, label+" "+fault)
		} else if !f.fits(value) {
			faults = append(faults, label+" must match "+f.Pattern)
		}
	}
	if faults != nil {
		return problem.Invalid(attribute, "%s", strings.Join(faults, "; "))
	}
	return nil
}

// CheckEdit says which field a customer has changed and may not.
func (t PlanTerms) CheckEdit(before, after schema.Object) error {
	for _, f := range t.Fields {
		if !f.CanBeEdited() && f.in(before) != f.in(after) {
			return problem.Invalid("metadata", "%s can be changed only by the shop", f.Name)
		}
	}
	return nil
}
