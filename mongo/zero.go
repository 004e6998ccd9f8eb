package mongo

import (
	"slices"
	"sync"

	"go.mongodb.org/mongo-driver/v2/bson"

	"rondo/resources/schema"
	"rondo/store"
)

// A document names each of its fields, and most of an order's numbers and flags are 0 or false. So an insert
// leaves those out, and a condition or a sort takes a missing one for what it is. A field with a default is always
// stored, as a missing one reads as that: to give an old field a default, first store its zeros.

// implied has the result of zerosOf for each kind.
var implied sync.Map

// zerosOf returns the value that each field of a kind has when it is left out, for those that can be.
func zerosOf(kind *schema.Kind) map[*schema.Field]any {
	if known, ok := implied.Load(kind); ok {
		zeros, _ := known.(map[*schema.Field]any)
		return zeros
	}
	zeros, blank := map[*schema.Field]any{}, kind.Blank()
	for _, f := range kind.Fields {
		indexed := slices.ContainsFunc(kind.Indexes, func(index schema.Index) bool { return slices.Contains(index.Fields, f.Name) })
		if !f.Nullable() && f.Default == nil && !indexed && f.Name != "version" {
			zeros[f] = f.Get(blank)
		}
	}
	implied.Store(kind, zeros)
	return zeros
}

// zeroOf returns nil for a field that is never left out.
func zeroOf(kind *schema.Kind, field string) any { return zerosOf(kind)[kind.Field(field)] }

// meetsZero reports whether 0 or false meets a comparison.
func meetsZero(c store.Compare) bool {
	n, _ := c.Value.(int64)
	if c.Value == true {
		n = 1
	}
	return map[store.Op]bool{store.Less: 0 < n, store.AtMost: 0 <= n, store.Greater: 0 > n, store.AtLeast: 0 >= n}[c.Op]
}

func comparing(kind *schema.Kind, c store.Compare) bson.D {
	filter := one(key(c.Field), one(operators[c.Op], c.Value))
	if zeroOf(kind, c.Field) != nil && meetsZero(c) {
		return call("$or", filter, one(c.Field, one("$exists", false)))
	}
	return filter
}

func among(kind *schema.Kind, c store.In) bson.D {
	zero, values := zeroOf(kind, c.Field), append(bson.A{}, c.Values...)
	// In a list, null stands for a missing field.
	if zero == nil && c.Not || zero != nil && slices.Contains(c.Values, zero) {
		values = append(values, nil)
	}
	switch {
	case c.Not:
		return one(key(c.Field), one("$nin", values))
	case len(values) == 1:
		return one(key(c.Field), one("$eq", values[0]))
	}
	return one(key(c.Field), one("$in", values))
}

// fillingIn returns the stage that gives the fields of a sort their zeros, or none if it has no need.
func fillingIn(kind *schema.Kind, sort bson.D) []bson.D {
	var filled bson.D
	for _, by := range sort {
		if zero := zeroOf(kind, by.Key); zero != nil {
			filled = append(filled, bson.E{Key: by.Key, Value: call("$ifNull", "$"+by.Key, zero)})
		}
	}
	if filled == nil {
		return nil
	}
	return []bson.D{one("$set", filled)}
}

// firstVersion is that of a document which names none. Most records are never written again.
const firstVersion = int64(1)

// atVersion selects the documents that have not changed since a version.
func atVersion(version int64) bson.E {
	if version == firstVersion {
		return bson.E{Key: "version", Value: one("$in", bson.A{version, nil})}
	}
	return bson.E{Key: "version", Value: version}
}
