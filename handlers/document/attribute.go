package document

import (
	"cmp"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
)

// Attribute is one attribute of a document: a stored field, another form of an amount, a computed value, or one that Rondo lacks.
type Attribute struct {
	Name     string
	GoType   reflect.Type
	Nullable bool
	Readers  schema.Role
	// Field is nil unless the attribute is stored.
	Field *schema.Field
	// Cents is the stored amount that the attribute is another form of, if any.
	Cents *schema.Field
	// amount is set on such a form, and on one of a computed amount.
	amount func(schema.Record) (cents int64, currency string, set bool)
	// fact names the looked-up value that the attribute is, or is a form of. It then has form in place of value.
	fact string
	form func(any) any
	// always is true if it is shown without that value too.
	always bool

	value func(schema.Record) any
}

var attributes = sync.OnceValue(func() map[*schema.Kind][]Attribute {
	all := map[*schema.Kind][]Attribute{}
	for _, kind := range shownKinds() {
		for _, f := range kind.Attributes(schema.Admin) {
			all[kind] = append(all[kind], withForms(kind, stored(f), f.Nullable())...)
		}
		for _, c := range kind.Computed {
			if c.Value == nil {
				all[kind] = append(all[kind], lookedUp(c)...)
			} else {
				all[kind] = append(all[kind], withForms(kind, computed(c), c.GoType.Kind() == reflect.Pointer)...)
			}
		}
		for _, name := range kind.Lacks.Attributes {
			all[kind] = append(all[kind], absent(name))
		}
	}
	return all
})

func shownKinds() []*schema.Kind {
	return slices.Concat(resources.Catalog, resources.Served.Views(), resources.Reports, resources.Absent)
}

// Attributes returns every attribute that a kind's documents can have.
func Attributes(kind *schema.Kind) []Attribute { return attributes()[kind] }

func stored(f *schema.Field) Attribute {
	isMetadata := f.Name == "metadata"
	return Attribute{
		Name: f.Name, GoType: f.GoType, Readers: f.Readers, Field: f,
		Nullable: f.Nullable() && !f.Rules.Required && f.Default == nil && !isMetadata,
		value: func(record schema.Record) any {
			switch value := f.Get(record).(type) {
			case nil:
				if isMetadata {
					return struct{}{}
				}
				return nil
			case time.Time:
				return schema.FormatTime(value)
			case string:
				if f.Type == schema.JSON {
					return json.RawMessage(value)
				}
				return value
			default:
				return value
			}
		},
	}
}

// amountForm is another way to write x_cents. Both are made from the integer, never through a float.
type amountForm struct {
	prefix, suffix string
	goType         reflect.Type
	write          func(cents int64, currency string) any
}

var numberType = reflect.TypeFor[json.Number]()

var amountForms = []amountForm{
	{"", "_float", numberType, func(n int64, code string) any { return json.Number(money.Major(n, code)) }},
	{"formatted_", "", reflect.TypeFor[string](), func(n int64, code string) any { return money.Format(n, code) }},
}

// withForms returns an attribute, and after an amount its other forms.
func withForms(kind *schema.Kind, a Attribute, nullable bool) []Attribute {
	all := []Attribute{a}
	stem, isAmount := strings.CutSuffix(a.Name, "_cents")
	currency := kind.Field("currency_code")
	if !isAmount || currency == nil {
		return all
	}
	amount := func(record schema.Record) (int64, string, bool) {
		cents, set := a.value(record).(int64)
		return cents, currency.Text(record), set
	}
	for _, form := range amountForms {
		value := func(record schema.Record) any {
			if cents, code, set := amount(record); set {
				return form.write(cents, code)
			}
			return nil
		}
		all = append(all, Attribute{
			Name: form.prefix + stem + form.suffix, GoType: form.goType, Readers: a.Readers, Nullable: nullable, Cents: a.Field, amount: amount, value: value,
		})
	}
	return all
}

func computed(c schema.Computed) Attribute {
	neverNull := c.GoType.Kind() == reflect.Int64 || c.GoType.Kind() == reflect.Bool
	return Attribute{Name: c.Name, GoType: c.GoType, Nullable: !neverNull, Readers: cmp.Or(c.Readers, schema.Everyone), value: func(record schema.Record) any {
		return shownValue(c.Value(record))
	}}
}

// shownValue gives a value that is not stored the form of a stored one. Only a number or a boolean can be zero without being null.
func shownValue(value any) any {
	switch v := value.(type) {
	case nil, int64, bool:
		return value
	case *int64:
		if v != nil {
			return *v
		}
	case schema.Object:
		if v != "" {
			return json.RawMessage(v)
		}
	case time.Time:
		if !v.IsZero() {
			return schema.FormatTime(v)
		}
	default:
		if !reflect.ValueOf(value).IsZero() {
			return value
		}
	}
	return nil
}

func lookedUp(c schema.Computed) []Attribute {
	a := Attribute{Name: c.Name, GoType: c.GoType, Nullable: true, Readers: cmp.Or(c.Readers, schema.Everyone), fact: c.Name, form: shownValue, always: c.Always}
	stem, isAmount := strings.CutSuffix(c.Name, "_cents")
	if !isAmount {
		return []Attribute{a}
	}
	var all []Attribute
	cents := amountForm{"", "_cents", reflect.TypeFor[int64](), func(n int64, _ string) any { return n }}
	for _, form := range append([]amountForm{cents}, amountForms...) {
		a.Name, a.GoType = form.prefix+stem+form.suffix, form.goType
		a.form = func(fact any) any {
			if amount, known := fact.(schema.Amount); known {
				return form.write(amount.Cents, amount.Currency)
			}
			return nil
		}
		all = append(all, a)
	}
	return all
}

func absent(name string) Attribute {
	return Attribute{Name: name, GoType: reflect.TypeFor[json.RawMessage](), Nullable: true, Readers: schema.Everyone, value: func(schema.Record) any { return nil }}
}
