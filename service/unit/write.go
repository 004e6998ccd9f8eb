package unit

import (
	"slices"

	"rondo/resources/schema"
	"rondo/store"
)

// Insert adds a record, and gives it an id if it has none.
func (u *Unit) Insert(record schema.Record) {
	head := record.Head()
	if head.ID == "" {
		head.ID = u.db.NewID()
		u.fresh[head.ID] = true
	}
	head.Version, head.CreatedAt, head.UpdatedAt = 1, u.Now, u.Now
	u.add(&entry{record: record})
}

// Expect makes room for many records of a kind that are about to be inserted.
func (u *Unit) Expect(kind *schema.Kind, n int) {
	t := u.table(kind)
	t.entries, u.entries = slices.Grow(t.entries, n), slices.Grow(u.entries, n)
	if len(t.byID) == 0 {
		t.byID = make(map[string]*entry, n)
	}
}

// InsertFresh adds a record whose id was made for it just now, so that no stored record can refer to it.
func (u *Unit) InsertFresh(record schema.Record) {
	u.fresh[record.Head().ID] = true
	u.Insert(record)
}

func (u *Unit) entry(record schema.Record) *entry {
	return u.table(record.Kind()).byID[record.Head().ID]
}

// Delete removes a record that the unit holds.
func (u *Unit) Delete(record schema.Record) { u.entry(record).deleted = true }

// Touch makes the commit depend on a record that it may not change. Reading
// one does not protect it. Two commits that touch the same record conflict.
func (u *Unit) Touch(record schema.Record) { u.entry(record).touched = true }

// Increment adds to a count without depending on the record's version, so that
// many commits can share it. The commit conflicts if the count would go below zero.
func (u *Unit) Increment(record schema.Record, field string, delta int64) {
	kind, e := record.Kind(), u.entry(record)
	e.counted, e.delta = kind.Field(field), e.delta+delta
	count, _ := e.counted.Get(record).(int64)
	u.Fail(e.counted.Set(record, count+delta))
	if e.before != nil {
		e.before.Count(e.counted, count+delta)
	}
}

// Before returns the value that a field had when it was read, or nil for a new record.
func (u *Unit) Before(record schema.Record, field string) any {
	kind, e := record.Kind(), u.entry(record)
	if e.before == nil {
		return nil
	}
	return e.before.Get(kind.Field(field))
}

// Changed reports whether any of the fields differs from what was read.
func (u *Unit) Changed(record schema.Record, fields ...string) bool {
	return slices.ContainsFunc(fields, func(name string) bool {
		return u.Before(record, name) != record.Kind().Field(name).Get(record)
	})
}

// Changes returns the fields of a stored record that differ from what was read.
func (u *Unit) Changes(record schema.Record) []*schema.Field {
	if before := u.entry(record).before; before != nil {
		return before.Changes(record)
	}
	return nil
}

// Seal turns the changes so far into writes, and gives each record its final
// version. Records may be inserted afterwards, but these may not change again.
func (u *Unit) Seal() {
	u.writes = slices.Grow(u.writes, len(u.entries)-u.sealed)
	for _, e := range u.entries[u.sealed:] {
		u.seal(e)
	}
	u.sealed = len(u.entries)
}

func (u *Unit) seal(e *entry) {
	record, kind := e.record, e.record.Kind()
	if deriver, ok := record.(schema.Deriver); ok {
		deriver.Derive()
	}
	if e.delta != 0 {
		u.writes = append(u.writes, store.Incrementing(kind, record.Head().ID, e.counted.Name, e.delta))
	}
	switch changed := u.Changes(record); {
	case e.deleted && e.before == nil:
	case e.deleted:
		u.writes = append(u.writes, store.Deleting(record))
	case e.before == nil:
		u.writes = append(u.writes, store.Inserting(record))
	case len(changed) > 0 && u.Migrating:
		u.writes = append(u.writes, store.Updating(record, changed...))
	case len(changed) > 0:
		record.Head().UpdatedAt = u.Now
		u.writes = append(u.writes, store.Updating(record, append(changed, kind.Field("updated_at"))...))
	case e.touched:
		u.writes = append(u.writes, store.Updating(record))
	}
}
