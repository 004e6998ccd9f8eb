// Package store is the contract between Rondo and its databases. A store knows
// the declared kinds and no business rule. Package storetest holds the suite
// that every store must pass.
package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"rondo/resources/schema"
)

// Format is the version of what the stores hold. A store refuses a newer one.
const Format = 5

// Store keeps one collection for each kind. Every call has a deadline: see Within and CommitDeadline.
// A snapshot takes as long as it needs, while the database keeps answering.
type Store interface {
	// Find returns the records that a query selects.
	Find(ctx context.Context, q Query) ([]schema.Record, error)
	// Count returns how many records match, whatever the query's sort and page.
	Count(ctx context.Context, q Query) (int64, error)
	// Sum adds up a number over the records that match.
	Sum(ctx context.Context, q Query, field string) (int64, error)
	// Snapshot passes on every record of the kinds, kind by kind, all as they were at one instant.
	Snapshot(ctx context.Context, kinds []*schema.Kind, each func(schema.Record) error) error
	// Commit applies all of the writes durably, or none of them. After an
	// error other than ErrConflict the caller cannot know which.
	Commit(ctx context.Context, writes []Write) error
	// Ping reports whether a commit would go through now, by a write that changes no record.
	// A store that was opened to read only has to answer.
	Ping(ctx context.Context) error
	Close() error
}

// ErrConflict means that a guard of a commit did not hold: a record was
// changed or deleted, a unique value was taken, or a count would go below zero.
// Nothing was written. The caller reads again and decides again.
var ErrConflict = errors.New("the commit conflicts with another")

// ErrUnreadable means that a stored record does not fit its declaration.
var ErrUnreadable = errors.New("a stored record is unreadable")

// ErrFull means that the disk takes no more.
var ErrFull = errors.New("the disk is full, or refuses writes")

// ErrReadOnly is the answer to a commit on a store that was opened to read.
var ErrReadOnly = errors.New("the store was opened only to read")

// CheckFormat refuses data that a later release wrote.
func CheckFormat(found int64) error {
	if found > Format {
		return fmt.Errorf("the data is in format %d, written by a newer Rondo; this one reads up to format %d, so upgrade it", found, Format)
	}
	return nil
}

// Action is what a write does.
type Action uint8

// The actions, in the order that a commit applies them, so that one commit
// can free a unique value and take it again.
const (
	Delete Action = iota
	Update
	Increment
	Insert
)

// Write is one change to one record. A commit has at most one for each record,
// apart from an increment.
type Write struct {
	Action Action
	Kind   *schema.Kind
	ID     string
	// Version is what an updated or deleted record must still have.
	Version int64
	// Fields and Values are what to insert or update.
	Fields []*schema.Field
	Values []any
	// Delta is what an increment adds to Fields[0]. The result may not be
	// negative. An increment needs no version and leaves it as it is; taking
	// from a record that is gone conflicts, and so does adding to one.
	Delta int64
}

// InOrder returns writes as a store applies them: by action, and then by kind.
func InOrder(writes []Write) []Write {
	places := make([]int, len(writes))
	for i := range places {
		places[i] = i
	}
	slices.SortFunc(places, func(i, j int) int {
		a, b := &writes[i], &writes[j]
		if a.Action == b.Action && a.Kind == b.Kind {
			return i - j
		}
		return cmp.Or(cmp.Compare(a.Action, b.Action), cmp.Compare(a.Kind.Type, b.Kind.Type), i-j)
	})
	ordered := make([]Write, len(writes))
	for i, place := range places {
		ordered[i] = writes[place]
	}
	return ordered
}

// Inserting returns the write that adds a record.
func Inserting(record schema.Record) Write {
	kind := record.Kind()
	return Write{Action: Insert, Kind: kind, ID: record.Head().ID, Fields: kind.Fields, Values: kind.Values(record)}
}

// Updating returns the write that stores some fields of a record, if it still
// has the version that it was read at. The record's version goes up by one.
func Updating(record schema.Record, fields ...*schema.Field) Write {
	kind, head := record.Kind(), record.Head()
	w := Write{Action: Update, Kind: kind, ID: head.ID, Version: head.Version}
	head.Version++
	w.Fields = append(append(w.Fields, fields...), kind.Field("version"))
	for _, f := range w.Fields {
		w.Values = append(w.Values, f.Get(record))
	}
	return w
}

// Deleting returns the write that removes a record, if it still has its version.
func Deleting(record schema.Record) Write {
	return Write{Action: Delete, Kind: record.Kind(), ID: record.Head().ID, Version: record.Head().Version}
}

// Incrementing returns the write that adds delta to a count.
func Incrementing(kind *schema.Kind, id, field string, delta int64) Write {
	return Write{Action: Increment, Kind: kind, ID: id, Fields: []*schema.Field{kind.Field(field)}, Delta: delta}
}

// Unreadable wraps a failure to decode one field of a record.
func Unreadable(kind *schema.Kind, f *schema.Field, err error) error {
	return fmt.Errorf("%w: %s.%s: %w", ErrUnreadable, kind.Type, f.Name, err)
}
