package document

import (
	"encoding/json"
	"reflect"
	"slices"
	"sync"
	"time"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
)

// Attribute is one attribute of a document: a stored field, another form of an amount, or a computed value.
type Attribute struct {
	Name     string
	GoType   reflect.Type
	Nullable bool
	Readers  schema.Role
	// Field is nil unless the attribute is stored.
	Field *schema.Field

	value func(schema.Record) any
}

var attributes = sync.OnceValue(func() map[*schema.Kind][]Attribute {
	all := map[*schema.Kind][]Attribute{}
	for _, kind := range slices.Concat(resources.Catalog, resources.Reports) {
		for _, f := range kind.Attributes(schema.Admin) {
			all[kind] = append(append(all[kind], stored(f)), amountForms(kind, f)...)
		}
		for _, c := range kind.Computed {
			all[kind] = append(all[kind], computed(c))
		}
	}
	return all
})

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

// amountForms returns x_float and formatted_x for x_cents. Both are made from the integer, never through a float.
func amountForms(kind *schema.Kind, f *schema.Field) []Attribute {
	stem, ok := f.Amount()
	currency := kind.Field("currency_code")
	if !ok || currency == nil {
		return nil
	}
	form := func(name string, goType reflect.Type, write func(int64, string) any) Attribute {
		return Attribute{Name: name, GoType: goType, Readers: f.Readers, Nullable: f.Nullable(), value: func(record schema.Record) any {
			if amount, set := f.Get(record).(int64); set {
				return write(amount, currency.Text(record))
			}
			return nil
		}}
	}
	return []Attribute{
		form(stem+"_float", reflect.TypeFor[json.Number](), func(n int64, code string) any { return json.Number(money.Major(n, code)) }),
		form("formatted_"+stem, reflect.TypeFor[string](), func(n int64, code string) any { return money.Format(n, code) }),
	}
}

func computed(c schema.Computed) Attribute {
	return Attribute{Name: c.Name, GoType: c.GoType, Nullable: true, Readers: schema.Everyone, value: func(record schema.Record) any {
		value := c.Value(record)
		if reflect.ValueOf(value).IsZero() {
			return nil
		}
		if object, ok := value.(schema.Object); ok {
			return json.RawMessage(object)
		}
		return value
	}}
}
