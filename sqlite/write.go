package sqlite

import (
	"cmp"
	"context"
	"database/sql/driver"
	"errors"
	"slices"
	"strings"

	engine "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"rondo/store"
)

// apply makes the writes of a commit. Those of one kind and action mostly share their SQL.
func apply(ctx context.Context, c *connection, writes []store.Write) error {
	var args []driver.NamedValue
	var sql string
	for i, w := range writes {
		if i == 0 || !sameShape(w, writes[i-1]) {
			sql = sqlOf(w)
		}
		args = argumentsOf(w, args[:0])
		changed, err := c.exec(ctx, sql, args...)
		if failure, ok := errors.AsType[*engine.Error](err); ok &&
			(failure.Code() == codes.SQLITE_CONSTRAINT_UNIQUE || failure.Code() == codes.SQLITE_CONSTRAINT_PRIMARYKEY) {
			return store.ErrConflict
		}
		if err != nil || changed != 1 {
			return cmp.Or(err, store.ErrConflict)
		}
	}
	return nil
}

// binds reports whether a write passes its i-th value. An insert leaves its nulls out.
func binds(w store.Write, i int) bool { return w.Action != store.Insert || w.Values[i] != nil }

func sameShape(a, b store.Write) bool {
	if a.Action != b.Action || a.Kind != b.Kind || !slices.Equal(a.Fields, b.Fields) {
		return false
	}
	for i := range a.Values {
		if binds(a, i) != binds(b, i) {
			return false
		}
	}
	return true
}

func argumentsOf(w store.Write, args []driver.NamedValue) []driver.NamedValue {
	if w.Action == store.Increment {
		return bind(bind(bind(args, w.Delta), w.ID), -w.Delta)
	}
	for i, value := range w.Values {
		if binds(w, i) {
			args = bind(args, value)
		}
	}
	if w.Action != store.Insert {
		args = bind(bind(args, w.ID), w.Version)
	}
	return args
}

func sqlOf(w store.Write) string {
	var names []string
	var cleared string
	for i, f := range w.Fields {
		switch {
		case !binds(w, i):
		case f.Squeezed:
			names, cleared = append(names, quote(squeezed(f))), quote(f.Name)+"=NULL,"
		default:
			names = append(names, quote(f.Name))
		}
	}
	switch table := quote(w.Kind.Type); w.Action {
	case store.Insert:
		return "INSERT INTO " + table + "(" + strings.Join(names, ",") + ") VALUES(?" + strings.Repeat(",?", len(names)-1) + ")"
	case store.Update:
		return "UPDATE " + table + " SET " + cleared + strings.Join(names, "=?,") + "=? WHERE id=? AND version=?"
	case store.Increment:
		return "UPDATE " + table + " SET " + names[0] + "=" + names[0] + "+? WHERE id=? AND " + names[0] + ">=?"
	default:
		return "DELETE FROM " + table + " WHERE id=? AND version=?"
	}
}
