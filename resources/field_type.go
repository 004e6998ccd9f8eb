package resources

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"rondo/resources/schema"
)

// FieldType is what a PlanField asks for.
type FieldType string

// The types of a field.
const (
	TextField   FieldType = "text"
	NameField   FieldType = "name"
	EmailField  FieldType = "email"
	PhoneField  FieldType = "phone"
	NumberField FieldType = "number"
	DateField   FieldType = "date"
)

// FieldTypes lists them all.
var FieldTypes = []FieldType{TextField, NameField, EmailField, PhoneField, NumberField, DateField}

var (
	// A name has a letter in any script, and no digit or symbol. Some scripts need the joiners.
	namePattern = regexp.MustCompile(`^['’ ]*\pL[\pL\pM\p{Zs}\x{200C}\x{200D}.,'’·・()-]*$`)
	// A phone number has 5 to 17 digits, with the usual marks between them.
	phonePattern  = regexp.MustCompile(`^\(?\+?([ ()./-]*[0-9]){5,17}$`)
	numberPattern = regexp.MustCompile(`^-?([0-9]+|[0-9]*\.[0-9]+)$`)
)

// Fault says why a value is not of the type, or returns "".
func (t FieldType) Fault(value string) string {
	switch {
	case t == NameField && !namePattern.MatchString(value):
		return "must be a name, without digits or symbols"
	case t == EmailField && Customers.Field("email").Check(value) != nil:
		return "must be an email address"
	case t == PhoneField && !phonePattern.MatchString(value):
		return "must be a phone number"
	case t == NumberField && !numberPattern.MatchString(value):
		return "must be a number such as 12 or 2.5"
	case t == DateField && !isDate(value):
		return "must be a date such as 2027-12-25"
	}
	return ""
}

func isDate(text string) bool {
	_, err := time.Parse(time.DateOnly, text)
	return err == nil
}

// CheckTypes says which of the values that some fields have been given is not of its type. It is for answers from elsewhere, which may have gaps.
func CheckTypes(fields []PlanField, answers schema.Object) error {
	for _, f := range fields {
		if value := f.in(answers); strings.TrimSpace(value) != "" && f.Type.Fault(value) != "" {
			return fmt.Errorf("has a value for %s, which %s", f.Name, f.Type.Fault(value))
		}
	}
	return nil
}
