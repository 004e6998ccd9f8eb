// Package schema turns the declaration of a resource, a tagged Go struct and a
// Kind, into the facts that decoding, validation, rendering, queries, both
// stores and the OpenAPI document work from.
//
// The struct tags:
//
//	attr:"name"           a stored attribute; a name ending in _cents is an amount
//	rel:"name>type|type"  a relationship, stored as name_id; on a slice, to many
//	input:"name"          a write-only attribute, such as a trigger; not stored. With rel, a relationship that a room stores
//	db:"name"             stored, and never shown
//	write:"who[,once]"    admin, customer or shopper (guests too); once is on creation only
//	read:"who"            admin, staff (any integration), owner (admin and customer), payer (guests too) or nobody
//	secret:"text"         encrypted with --encryption-key; on JSON, the names of the members that are
//	personal:"how"        erased with its customer: clear, blank or email; see Erasure
//	mask:"url"            a URL that can hold a secret, or with "query" in its query only; see Field.ShownTo
//	squeeze:"document"    a hidden text that the stores compress
//	rule:"..."            see Field.Check
//	default:"value"       the value of a new record, and what null restores
//	gone:"action"         when a relationship's target is deleted: lock, clear or delete
//
// An empty string, a zero time and a nil pointer, slice or map are all null.
package schema

import (
	"reflect"
	"slices"
	"time"
)

// Record is a pointer to a declared struct.
type Record interface {
	Kind() *Kind
	Head() *Base
}

// Validator is a record with rules that span fields or go beyond a tag.
type Validator interface{ Validate() error }

// Deriver is a record with stored fields that follow from its others.
// Derive runs before every write of it.
type Deriver interface{ Derive() }

// Located is a record that is served somewhere other than under its type and id.
type Located interface{ Path() string }

// Base holds what every record has.
type Base struct {
	ID              string    `db:"id"`
	Version         int64     `db:"version"`
	CreatedAt       time.Time `attr:"created_at"`
	UpdatedAt       time.Time `attr:"updated_at"`
	Reference       string    `attr:"reference" write:"shopper"`
	ReferenceOrigin string    `attr:"reference_origin" write:"shopper"`
	Metadata        Object    `attr:"metadata" write:"shopper" rule:"max=65536" personal:"clear"`
}

// Head returns the fields that every record has.
func (b *Base) Head() *Base { return b }

// Index is an index that both stores keep. It leaves out records whose first
// field is null. The later fields of a unique index must never be null.
type Index struct {
	Fields []string
	Unique bool
}

// By declares an index that also serves creation order within equal values.
func By(fields ...string) Index { return Index{Fields: append(fields, "id")} }

// Unique declares an index that refuses a second record with the same values.
func Unique(fields ...string) Index { return Index{Fields: fields, Unique: true} }

// Kind describes one resource type.
type Kind struct {
	// Type is the JSON:API type, and the name of the collection.
	Type  string
	About string
	// Ops is what an admin may do. With none, the type is not in the API.
	Ops Op
	// Guests and Customers are what shoppers may do, to the records in their reach.
	Guests, Customers Op
	// PartOf names the relationship whose target decides a shopper's reach.
	PartOf string
	// DerivedIDs is true if some ids do not tell when their record was made, so that lists go by created_at.
	DerivedIDs bool
	// Summed names a number that a list also gives the total of.
	Summed string
	// View is set on a kind that is not stored, and shows the records of another.
	View *View
	// Absent is true for a type of Commerce Layer's that Rondo has no records of.
	Absent bool
	// Lacks is what Commerce Layer's type has, and Rondo's does not.
	Lacks Lacks
	// Related lists the relationships that no field of the struct declares.
	Related  []*Relationship
	Computed []Computed
	Indexes  []Index

	// Fields are the stored fields in declaration order; Inputs the write-only ones.
	Fields, Inputs []*Field
	Relationships  []*Relationship
	// Secrets are the stored fields that have a secret tag.
	Secrets []*Field
	// Squeezed is the field that the stores compress, if any.
	Squeezed *Field
	// Referrers are the relationships, of any kind, that point here and say what a deletion does.
	Referrers []*Relationship

	goType reflect.Type
	byName map[string]*Field
}

// Blank returns a record with every field null.
func (k *Kind) Blank() Record {
	record, _ := reflect.New(k.goType).Interface().(Record) // Declare checked the type.
	return record
}

// New returns a record with its defaults.
func (k *Kind) New() Record {
	record := k.Blank()
	for _, f := range k.Fields {
		if f.Default != nil {
			f.mustSet(record, f.Default)
		}
	}
	return record
}

// New returns a record of type T with its defaults.
func New[T Record]() T {
	record, _ := KindOf[T]().New().(T) // A kind makes only its own type.
	return record
}

// KindOf returns the declaration of T.
func KindOf[T Record]() *Kind {
	var none T
	return none.Kind()
}

// Typed returns records of one kind as their own type.
func Typed[T Record](records []Record) []T {
	typed := make([]T, len(records))
	for i, record := range records {
		typed[i], _ = record.(T) // A kind holds only its own type.
	}
	return typed
}

// IDsOf returns the id of each record.
func IDsOf[R Record](records []R) []string {
	ids := make([]string, len(records))
	for i, record := range records {
		ids[i] = record.Head().ID
	}
	return ids
}

// Field returns the stored or write-only field with this name, or nil.
func (k *Kind) Field(name string) *Field { return k.byName[name] }

// Relationship returns the relationship with this name, or nil.
func (k *Kind) Relationship(name string) *Relationship {
	for _, r := range k.Relationships {
		if r.Name == name {
			return r
		}
	}
	return nil
}

// Followable returns the relationships that an include can name: the kind's own, and those that it lacks.
func (k *Kind) Followable() []*Relationship {
	return slices.Concat(k.Relationships, k.Lacks.Relationships)
}

// Follow returns the one of them with this name, or nil.
func (k *Kind) Follow(name string) *Relationship {
	if i := slices.IndexFunc(k.Lacks.Relationships, func(r *Relationship) bool { return r.Name == name }); i >= 0 {
		return k.Lacks.Relationships[i]
	}
	return k.Relationship(name)
}

// Attributes returns the stored attributes that a role may read.
func (k *Kind) Attributes(role Role) []*Field {
	var fields []*Field
	for _, f := range k.Fields {
		if f.Shown && f.Readers.Has(role) {
			fields = append(fields, f)
		}
	}
	return fields
}

// Values returns the value of each stored field, in the order of Fields.
func (k *Kind) Values(record Record) []any {
	values, start := make([]any, len(k.Fields)), k.startOf(record)
	for i, f := range k.Fields {
		values[i] = f.get(record, start)
	}
	return values
}

func (k *Kind) startOf(record Record) start { return k.Fields[0].spot.startOf(record) }
