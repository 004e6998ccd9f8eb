package schema

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"time"
)

// Type is how a field is stored and compared.
type Type uint8

// A field's value is nil, or has the Go type noted here.
const (
	String Type = iota // string
	Int                // int64
	Bool               // bool
	Time               // time.Time, in UTC, to the millisecond
	JSON               // string, holding JSON text
)

// Object is a JSON object kept as text, so that it reads back as it was written.
type Object string

// Erasure is what becomes of a field that tells of a person.
type Erasure string

// A field is set to null, unless clients count on its having a text, or an email address.
const (
	Cleared     Erasure = "clear"
	Blanked     Erasure = "blank"
	Readdressed Erasure = "email"
)

// Field is one field of a declared struct.
type Field struct {
	Name   string
	Type   Type
	GoType reflect.Type
	// Shown is true for a stored attribute of the API.
	Shown            bool
	Readers, Writers Role
	// Secret is set on a field that is encrypted where the shop has a key. For JSON it names the members that are.
	Secret []string
	// Personal is set on a field that is erased with its customer.
	Personal Erasure
	// Masked is true for a URL that can hold a secret. Only an admin is shown more than its host.
	Masked bool
	// QueryMasked is true for a shopper's URL whose query can hold their token. Read-only callers and webhooks go without that.
	QueryMasked bool
	// Squeezed is true for a text that the stores compress. No query can search it, and a kind has one at most.
	Squeezed bool
	// Once is true if the field keeps the value that it was created with.
	Once    bool
	Default any
	Rules   Rules
	// Relationship is set on a field that holds a related record's id.
	Relationship *Relationship

	index []int
	spot  spot
	kind  *Kind
}

// PublicName is the name that a request writes the field by.
func (f *Field) PublicName() string {
	if f.Relationship != nil {
		return f.Relationship.Name
	}
	return f.Name
}

// Amount returns the stem of an amount's name: total_amount for total_amount_cents.
func (f *Field) Amount() (stem string, ok bool) {
	return strings.CutSuffix(f.Name, "_cents")
}

// Nullable reports whether the field can hold null.
func (f *Field) Nullable() bool {
	return f.GoType.Kind() == reflect.Pointer || f.Type != Int && f.Type != Bool
}

// Text returns the value of a String field, or "" for null.
func (f *Field) Text(record Record) string {
	if start := f.spot.startOf(record); f.spot.layoutIn(start) == directText {
		return *at[string](start, &f.spot)
	}
	return f.in(record).String()
}

// Get returns the field's value in the form that its Type gives.
func (f *Field) Get(record Record) any { return f.get(record, f.spot.startOf(record)) }

func (f *Field) get(record Record, start start) any {
	if value, ok := f.spot.get(start); ok {
		return value
	}
	v := f.in(record)
	if f.Nullable() && v.IsZero() {
		return nil
	}
	switch f.Type {
	case Int:
		return reflect.Indirect(v).Int()
	case Bool:
		return reflect.Indirect(v).Bool()
	case Time:
		t, _ := reflect.TypeAssert[time.Time](v)
		return t.UTC().Truncate(time.Millisecond)
	}
	if v.Kind() == reflect.String {
		return v.String()
	}
	text, err := json.Marshal(v.Interface())
	if err != nil {
		panic(fmt.Sprintf("schema: %s is declared with a type that JSON cannot hold: %v", f.Name, err))
	}
	return string(text)
}

// Holds reports whether Get would return a value.
func (f *Field) Holds(record Record, value any) bool { return f.Get(record) == value }

// Set stores a value of the form that Get returns. Null restores the default.
func (f *Field) Set(record Record, value any) error {
	if f.spot.set(f.spot.startOf(record), value) {
		return nil
	}
	v := f.in(record)
	v.SetZero()
	if value == nil {
		if value = f.Default; value == nil {
			return nil
		}
	}
	if text, ok := value.(string); ok && f.Type == JSON && v.Kind() != reflect.String {
		return json.Unmarshal([]byte(text), v.Addr().Interface())
	}
	if v.Kind() == reflect.Pointer {
		v.Set(reflect.New(v.Type().Elem()))
		v = v.Elem()
	}
	given := reflect.ValueOf(value)
	if given.Kind() != v.Kind() {
		return fmt.Errorf("%s cannot hold a %T", f.Name, value)
	}
	v.Set(given.Convert(v.Type()))
	return nil
}

func (f *Field) mustSet(record Record, value any) {
	if err := f.Set(record, value); err != nil {
		panic("schema: bad default: " + err.Error())
	}
}

func (f *Field) in(record Record) reflect.Value {
	return reflect.ValueOf(record).Elem().FieldByIndex(f.index)
}
