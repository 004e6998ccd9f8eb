// Package bundle lets the events of one commit share a stored row, as a renewal has eight.
//
// A row is an event, its leader, and may hold some followers. A follower has a name, a message and a
// subject of its own, and all else from the leader. Its id is the leader's, which ends in A, with the
// next letter in place of that. So the order of the rows is the order of the events.
//
// Above a store, only the ids show it, which Number gives. A store packs what it is to write with Pack. It reads
// the rows that Narrow selects, unfolds them into events, and then applies the query to those.
package bundle

import (
	"slices"
	"unicode/utf8"

	"rondo/resources"
	"rondo/resources/schema"
)

// The stored names of what a row has of its followers.
const (
	// Names and Messages have one for each follower, with Separator between them.
	Names    = "later_names"
	Messages = "later_messages"
	// Places has a digit for each follower: the place of its subject in Subjects.
	Places    = "later_subjects"
	Separator = "|"
	// FirstLetter ends a leader's id.
	FirstLetter = 'A'
)

// Subjects are the fields that hold the ids of a row's subjects, each once. Each has an index.
var Subjects = [...]string{"resource_id", "resource_id_1", "resource_id_2", "resource_id_3"}

// Own are the fields in which an event can differ from its leader. A row with followers has the version 0, and each of its events 1.
var Own = []string{"id", "version", "name", "resource_type", "resource_id", "message"}

type row struct {
	resources.Event
	Names    string `db:"later_names"`
	Messages string `db:"later_messages"`
	Places   string `db:"later_subjects"`
	Second   string `db:"resource_id_1"`
	Third    string `db:"resource_id_2"`
	Fourth   string `db:"resource_id_3"`
}

// Rows declares the events as they are stored.
var Rows = schema.Declare[*row](schema.Kind{
	Type:    resources.Events.Type,
	Indexes: slices.Concat(resources.Events.Indexes, []schema.Index{{Fields: Subjects[1:2]}, {Fields: Subjects[2:3]}, {Fields: Subjects[3:4]}}),
})

// Kind implements schema.Record.
func (*row) Kind() *schema.Kind { return Rows }

// Has reports whether a kind is stored in bundles.
func Has(kind *schema.Kind) bool { return kind == resources.Events }

// Stored returns the declaration of a kind's rows.
func Stored(kind *schema.Kind) *schema.Kind {
	if Has(kind) {
		return Rows
	}
	return kind
}

// stemOf returns what the ids of a row's events have in common. For any other text it returns a start of that.
func stemOf(id string) string {
	const idLength = 26
	end := min(len(id), idLength-1)
	for end > 0 && end < len(id) && !utf8.RuneStart(id[end]) {
		end--
	}
	return id[:end]
}

// idAt returns the id of the event at a place in the row that another is in.
func idAt(id string, place int) string { return stemOf(id) + string(rune(FirstLetter+place)) }
