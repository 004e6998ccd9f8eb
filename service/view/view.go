// Package view works out what the API shows and no record holds: the choices that
// a cart has, and the attributes that are read from other records. It only reads.
package view

import (
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/store"
)

// Reader reads for one answer.
type Reader struct {
	Who   access.Caller
	Find  func(store.Query) ([]schema.Record, error)
	Count func(store.Query) (int64, error)
	// Now is the shop's time.
	Now func() (time.Time, error)
	// UnitPrices has what one unit of each plan costs, by its id.
	UnitPrices func([]*resources.Plan) (map[string]int64, error)
	// CheckoutPath is "" for a record that has no checkout.
	CheckoutPath func(schema.Record) (string, error)
}

// reachable returns the records that match, as far as the caller can reach them.
func reachable[T schema.Record](v Reader, where store.Cond) ([]T, error) {
	kind := schema.KindOf[T]()
	found, err := v.Find(store.Query{Kind: kind, Where: store.And{where, v.Who.Reaches(kind)}})
	return schema.Typed[T](found), err
}

// keyed reads some fields of the records whose first field holds one of the keys, and returns one for each key.
// It is for what may be told of a record that the caller has reached already.
func keyed[T schema.Record](v Reader, keys []string, fields ...string) (map[string]T, error) {
	kind, byKey := schema.KindOf[T](), map[string]T{}
	found, err := v.Find(store.Query{Kind: kind, Where: store.Eq(fields[0], keys...), Only: fields})
	for _, record := range schema.Typed[T](found) {
		byKey[kind.Field(fields[0]).Text(record)] = record
	}
	return byKey, err
}

// column returns what a text field holds in each record.
func column(records []schema.Record, field string) []string {
	values := make([]string, len(records))
	for i, record := range records {
		values[i] = record.Kind().Field(field).Text(record)
	}
	return values
}
