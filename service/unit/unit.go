package unit

import (
	"context"
	"slices"
	"strings"
	"time"

	"rondo/resources/schema"
	"rondo/service/memory"
	"rondo/store"
)

// Unit holds each record that a use case has read or made, once.
//
// A read that fails finds nothing and is remembered. Result then returns that
// failure in place of whatever the use case concluded, and nothing commits. So
// a use case checks for missing records, but never for errors of the store.
type Unit struct {
	// Now is the one time of everything that the unit does.
	Now time.Time
	// Migrating leaves updated_at alone, as a record that only changes its format has not been edited.
	Migrating bool

	ctx     context.Context //nolint:containedctx // A unit lives within one call.
	db      *DB
	err     error
	tables  map[*schema.Kind]*table
	entries []*entry
	// sealed counts the entries that have become writes.
	sealed int
	// fresh holds the ids made here, which no stored record can refer to.
	fresh  map[string]bool
	writes []store.Write
	sketch bool
	read   memory.Work
}

type table struct {
	byID    map[string]*entry
	entries []*entry
	fetched map[lookup]bool
	// whole is true once every record of the kind has been read.
	whole bool
}

type lookup struct{ field, key string }

type entry struct {
	record schema.Record
	handle schema.Handle
	// before is the record as it was read, and nil for a new record.
	before           *schema.Original
	deleted, touched bool
	counted          *schema.Field
	delta            int64
}

// Context returns the context of the unit's reads.
func (u *Unit) Context() context.Context { return u.ctx }

// Fail makes err the unit's result, unless it has failed already.
func (u *Unit) Fail(err error) {
	if u.err == nil {
		u.err = err
	}
}

// Result returns the unit's first failure if it had one, else err.
func (u *Unit) Result(err error) error {
	if u.err != nil {
		return u.err
	}
	return err
}

func (u *Unit) table(kind *schema.Kind) *table {
	t := u.tables[kind]
	if t == nil {
		t = &table{byID: map[string]*entry{}, fetched: map[lookup]bool{}}
		u.tables[kind] = t
	}
	return t
}

func (u *Unit) add(e *entry) *entry {
	t := u.table(e.record.Kind())
	t.byID[e.record.Head().ID], e.handle = e, schema.HandleOf(e.record)
	t.entries, u.entries = append(t.entries, e), append(u.entries, e)
	return e
}

// Query returns the stored records that match. Unlike Find, it does not see the unit's own changes.
func (u *Unit) Query(q store.Query) []schema.Record {
	if u.err != nil {
		return nil
	}
	stored, err := u.read.Find(u.ctx, u.db.Store, q)
	u.Fail(err)
	return u.adopt(q.Kind, stored)
}

// Adopt takes in stored records that were read earlier, as if it had read them now. A change to one that has changed since conflicts.
func (u *Unit) Adopt(kind *schema.Kind, stored ...schema.Record) { u.adopt(kind, stored) }

// adopt returns the unit's own copy of each stored record that it has not deleted.
func (u *Unit) adopt(kind *schema.Kind, stored []schema.Record) []schema.Record {
	var records []schema.Record
	for _, record := range stored {
		e := u.table(kind).byID[record.Head().ID]
		if e == nil {
			if e = u.add(&entry{record: record}); !u.sketch {
				e.before = schema.Remember(record)
			}
		}
		if !e.deleted {
			records = append(records, e.record)
		}
	}
	return records
}

// Fetch reads the records whose text field holds one of the keys, in one
// query and once, so that a batch can load ahead what its members will Find.
func (u *Unit) Fetch(kind *schema.Kind, field string, keys ...string) {
	t := u.table(kind)
	var missing []string
	for _, key := range keys {
		known := key == "" || u.fresh[key] || t.fetched[lookup{field, key}] || field == "id" && t.byID[key] != nil
		if !known {
			t.fetched[lookup{field, key}] = true
			missing = append(missing, key)
		}
	}
	if len(missing) > 0 {
		u.Query(store.Query{Kind: kind, Where: store.Eq(field, missing...)})
	}
}

// Sum adds up a number over the stored records whose text field holds a key, without reading them.
func (u *Unit) Sum(kind *schema.Kind, field, key, number string) int64 {
	if u.err != nil || u.fresh[key] {
		return 0
	}
	sum, err := u.db.Store.Sum(u.ctx, store.Query{Kind: kind, Where: store.Eq(field, key)}, number)
	u.Fail(err)
	return sum
}

// LeaveUnread has later lookups of these keys find only the records that the unit holds already.
// It keeps a sketch from reading records that cannot matter to it.
func (u *Unit) LeaveUnread(kind *schema.Kind, field string, keys ...string) {
	for _, key := range keys {
		u.table(kind).fetched[lookup{field, key}] = true
	}
}

// Find returns the records whose text field holds one of the keys, as the
// unit has changed them, in creation order.
func (u *Unit) Find(kind *schema.Kind, field string, keys ...string) []schema.Record {
	u.Fetch(kind, field, keys...)
	t, f := u.table(kind), kind.Field(field)
	candidates := t.entries
	if field == "id" {
		candidates = nil
		for _, key := range keys {
			if e := t.byID[key]; e != nil {
				candidates = append(candidates, e)
			}
		}
	}
	var found []schema.Record
	wanted := among(keys)
	for _, e := range candidates {
		if key := e.handle.Text(f); wanted(key) && key != "" && !e.deleted {
			found = append(found, e.record)
		}
	}
	slices.SortFunc(found, byID)
	return slices.Compact(found)
}

// among returns a test for some keys that stays quick when they are many.
func among(keys []string) func(string) bool {
	if len(keys) == 1 {
		only := keys[0]
		return func(key string) bool { return key == only }
	}
	if len(keys) <= 16 {
		return func(key string) bool { return slices.Contains(keys, key) }
	}
	set := make(map[string]bool, len(keys))
	for _, key := range keys {
		set[key] = true
	}
	return func(key string) bool { return set[key] }
}

// Whole returns every record of a small kind, which it reads once.
func (u *Unit) Whole(kind *schema.Kind) []schema.Record {
	t := u.table(kind)
	if !t.whole {
		t.whole = true
		u.Query(store.Query{Kind: kind})
	}
	var all []schema.Record
	for _, e := range t.entries {
		if !e.deleted {
			all = append(all, e.record)
		}
	}
	slices.SortFunc(all, byID)
	return all
}

func byID(a, b schema.Record) int { return strings.Compare(a.Head().ID, b.Head().ID) }

// Finder is a Unit, or something that embeds one.
type Finder interface {
	Find(kind *schema.Kind, field string, keys ...string) []schema.Record
	Query(q store.Query) []schema.Record
	Whole(kind *schema.Kind) []schema.Record
}

// Every is Whole for a known type.
func Every[T schema.Record](u Finder) []T { return schema.Typed[T](u.Whole(schema.KindOf[T]())) }

// Get returns the record with this id, or nil.
func Get[T schema.Record](u Finder, id string) T {
	if id == "" {
		var none T
		return none
	}
	if holder, ok := u.(interface {
		held(*schema.Kind, string) schema.Record
	}); ok {
		if record, inHand := holder.held(schema.KindOf[T](), id).(T); inHand {
			return record
		}
	}
	return First[T](u, "id", id)
}

// held returns a record if the unit has it already. Most lookups end here.
func (u *Unit) held(kind *schema.Kind, id string) schema.Record {
	if e := u.table(kind).byID[id]; e != nil && !e.deleted {
		return e.record
	}
	return nil
}

// First returns the oldest record whose field holds key, or nil.
func First[T schema.Record](u Finder, field, key string) T {
	var first T
	if all := All[T](u, field, key); len(all) > 0 {
		first = all[0]
	}
	return first
}

// All is Find for a known type.
func All[T schema.Record](u Finder, field string, keys ...string) []T {
	return schema.Typed[T](u.Find(schema.KindOf[T](), field, keys...))
}

// Where is Query for a known type.
func Where[T schema.Record](u Finder, cond store.Cond) []T {
	return schema.Typed[T](u.Query(store.Query{Kind: schema.KindOf[T](), Where: cond}))
}
