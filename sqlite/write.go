package sqlite

import (
	"strings"

	"rondo/store"
)

// binds reports whether a write passes its i-th value. An insert leaves its nulls out.
func binds(w store.Write, i int) bool { return w.Action != store.Insert || w.Values[i] != nil }

// describe appends a write's shape, which is the same for all that share their SQL, and the arguments of that SQL.
func describe(w store.Write, shape []byte, args []any) ([]byte, []any) {
	shape = append(append(shape, byte(w.Action)), w.Kind.Type...)
	if w.Action == store.Increment {
		return append(append(shape, ' '), w.Fields[0].Name...), append(args, w.Delta, w.ID, -w.Delta)
	}
	for i, f := range w.Fields {
		if binds(w, i) {
			shape, args = append(append(shape, ' '), f.Name...), append(args, toColumn(w.Values[i]))
		}
	}
	if w.Action != store.Insert {
		args = append(args, w.ID, w.Version)
	}
	return shape, args
}

func sqlOf(w store.Write) string {
	var names []string
	for i, f := range w.Fields {
		if binds(w, i) {
			names = append(names, quote(f.Name))
		}
	}
	switch table := quote(w.Kind.Type); w.Action {
	case store.Insert:
		return "INSERT INTO " + table + "(" + strings.Join(names, ",") + ") VALUES(?" + strings.Repeat(",?", len(names)-1) + ")"
	case store.Update:
		return "UPDATE " + table + " SET " + strings.Join(names, "=?,") + "=? WHERE id=? AND version=?"
	case store.Increment:
		return "UPDATE " + table + " SET " + names[0] + "=" + names[0] + "+? WHERE id=? AND " + names[0] + ">=?"
	default:
		return "DELETE FROM " + table + " WHERE id=? AND version=?"
	}
}
