package schema

import "reflect"

// Computed is an attribute that is worked out on reading, and so cannot be filtered.
type Computed struct {
	Name   string
	GoType reflect.Type
	// Value is nil for one that is looked up.
	Value func(Record) any
	// Readers is zero for everyone.
	Readers Role
	// Always is true of one that is looked up, and is null in a document that has not done so.
	Always bool
	// Personal is true if it repeats fields that are erased with their customer.
	Personal bool
}

// Link is a computed path on this server. It is shown as a whole URL.
type Link string

// Amount is the value of a looked-up attribute whose name ends in _cents.
type Amount struct {
	Cents    int64
	Currency string
}

// Compute declares a computed attribute of the record type R.
func Compute[R Record, V any](name string, value func(R) V) Computed {
	return Computed{Name: name, GoType: reflect.TypeFor[V](), Value: func(record Record) any {
		typed, _ := record.(R) // A kind holds only its own type.
		return value(typed)
	}}
}

// Constant declares an attribute that is a choice in Commerce Layer, and in Rondo the same for every record.
func Constant[V any](name string, value V) Computed {
	return Compute(name, func(Record) V { return value })
}

// LookUp declares an attribute that is read from other records. Package service/view does that for the API's answers, and a webhook goes without.
func LookUp[V any](name string) Computed { return Computed{Name: name, GoType: reflect.TypeFor[V]()} }

// For limits the attribute to some roles.
func (c Computed) For(readers Role) Computed {
	c.Readers = readers
	return c
}

// Erased marks the attribute as Personal.
func (c Computed) Erased() Computed {
	c.Personal = true
	return c
}

// OrNull marks the attribute as Always.
func (c Computed) OrNull() Computed {
	c.Always = true
	return c
}
