package store

import (
	"iter"
	"slices"

	"rondo/resources/schema"
)

// Runs cuts writes that are in order into those that one statement can make: inserts of the same
// fields, and updates or deletions that differ only in their record, as those of a batch's deliveries do.
func Runs(writes []Write) iter.Seq[[]Write] {
	return func(yield func([]Write) bool) {
		for len(writes) > 0 {
			n := 1
			for n < len(writes) && n < maxRun && writes[0].goesWith(writes[n]) {
				n++
			}
			if !yield(writes[:n]) {
				return
			}
			writes = writes[n:]
		}
	}
}

// maxRun keeps a statement's list of ids short.
const maxRun = 1000

func (w Write) goesWith(other Write) bool {
	if w.Action != other.Action || w.Kind != other.Kind || w.Action == Increment || !sameFields(w.Fields, other.Fields) {
		return false
	}
	return w.Action == Insert || w.Version == other.Version && slices.EqualFunc(w.Values, other.Values, SameValue)
}

// sameFields is quick for inserts, which share their kind's own list.
func sameFields(a, b []*schema.Field) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}

// SameValue reports whether two values of writes are surely the same. It does not compare bytes.
func SameValue(a, b any) bool {
	_, isBytes := a.([]byte)
	return !isBytes && a == b
}

// IDsOf returns the id of each write.
func IDsOf(writes []Write) []string {
	ids := make([]string, len(writes))
	for i, w := range writes {
		ids[i] = w.ID
	}
	return ids
}
