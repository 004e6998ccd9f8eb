package graphql

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"time"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/money"
	"rondo/resources/schema"
)

// long is the scalar Long.
type long int64

func (long) ImplementsGraphQLType(name string) bool { return name == "Long" }

// UnmarshalGraphQL goes by the value's JSON, which has a point or an exponent unless it is a whole number.
func (n *long) UnmarshalGraphQL(input any) error {
	text, _ := json.Marshal(input) // It has come from JSON, or from a literal.
	value, err := strconv.ParseInt(string(text), 10, 64)
	if err != nil {
		return fmt.Errorf("a Long must be a whole number, not %.60s", text)
	}
	*n = long(value)
	return nil
}

// dateTime is the scalar DateTime.
type dateTime time.Time

func (dateTime) ImplementsGraphQLType(name string) bool { return name == "DateTime" }

func (t *dateTime) UnmarshalGraphQL(input any) error {
	text, _ := input.(string)
	parsed, err := schema.ParseTime(text)
	if err != nil {
		return fmt.Errorf("a DateTime %w", err)
	}
	*t = dateTime(parsed)
	return nil
}

func (t dateTime) MarshalJSON() ([]byte, error) { return json.Marshal(schema.FormatTime(time.Time(t))) }

// anyJSON is the scalar JSON. No argument takes one.
type anyJSON struct{ json.RawMessage }

func (anyJSON) ImplementsGraphQLType(name string) bool { return name == "JSON" }

func (*anyJSON) UnmarshalGraphQL(any) error { return errors.ErrUnsupported }

// filters is the scalar Filter.
type filters resources.Filters

func (filters) ImplementsGraphQLType(name string) bool { return name == "Filter" }

// UnmarshalGraphQL refuses a null, which an unset variable gives too, as leaving that filter out would select more than was meant.
func (f *filters) UnmarshalGraphQL(input any) error {
	members, isObject := input.(map[string]any)
	if !isObject {
		return errors.New(`a Filter must be an object, such as {status_eq: "active"}`)
	}
	*f = filters{}
	for name, value := range members {
		if value == nil {
			return fmt.Errorf("the filter %.60q has no value", name)
		}
		(*f)[name], _ = json.Marshal(value) // It has come from JSON, or from a literal.
	}
	return nil
}

// amount is the type Money.
type amount struct {
	Cents        long
	CurrencyCode string
}

func amountOf(cents int64, currency string) amount { return amount{long(cents), currency} }

func (a amount) Formatted() string { return money.Format(int64(a.Cents), a.CurrencyCode) }

// timing is the enum Timing.
type timing string

const (
	now      timing = "NOW"
	cycleEnd timing = "CYCLE_END"
)

// is reports whether a timing was given, and is this one.
func (t *timing) is(other timing) bool { return t != nil && *t == other }

// orNull returns nil for a zero value.
func orNull[V comparable](value V) *V {
	var zero V
	if value == zero {
		return nil
	}
	return &value
}

// or returns what an optional argument has, or else its default.
func or[V any](given *V, usual V) V {
	if given == nil {
		return usual
	}
	return *given
}

func idOf(id string) *engine.ID { return orNull(engine.ID(id)) }

func timeOf(t time.Time) *dateTime {
	if t.IsZero() {
		return nil
	}
	return new(dateTime(t))
}

// text returns a stored text, or nil for an empty one, and counts its size.
func (c *call) text(text string) *string {
	c.bytes += len(text)
	return orNull(text)
}

// stored returns a record's JSON attribute, and counts its size.
func (c *call) stored(record schema.Record, name string) *anyJSON {
	text, set := record.Kind().Field(name).Get(record).(string)
	if !set {
		return nil
	}
	c.bytes += len(text)
	return &anyJSON{json.RawMessage(text)}
}

// each returns the resolver of each of some values.
func each[V, R any](values []V, resolver func(V) R) []R {
	resolvers := make([]R, len(values))
	for i, value := range values {
		resolvers[i] = resolver(value)
	}
	return resolvers
}
