package sqlite

import (
	"cmp"
	"context"
	"database/sql/driver"
	"errors"

	engine "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"rondo/resources/schema"
	"rondo/store"
)

// step is a statement of a commit, and how many rows it must change.
type step struct {
	sql  string
	args []driver.NamedValue
	rows int
}

// stepsOf returns the statements of some writes. They are made before the writer is asked, as all commits wait for that.
// Each is OR FAIL, since a failure undoes the whole commit anyway, and SQLite then keeps no journal for the statement.
func stepsOf(writes []store.Write) (steps []step) {
	for run := range store.Runs(writes) {
		if run[0].Action == store.Insert {
			steps = append(steps, inserts(run)...)
		} else {
			s := change(run)
			steps = append(steps, step{s.String(), s.args, len(run)})
		}
	}
	return steps
}

// change returns the statement of some updates or deletions that are alike, or of one increment.
func change(run []store.Write) *statement {
	s, w := &statement{}, run[0]
	switch table := quote(w.Kind.Type); w.Action {
	case store.Increment:
		count := quote(w.Fields[0].Name)
		s.add("UPDATE "+table+" SET "+count+"="+count+"+? WHERE id=? AND "+count+">=?", w.Delta, w.ID, -w.Delta)
		return s
	case store.Update:
		s.add("UPDATE OR FAIL " + table + " SET ")
		for i, f := range w.Fields {
			if f.Squeezed {
				s.add(word(i > 0, ",") + quote(f.Name) + "=NULL")
			}
			s.add(word(i > 0 || f.Squeezed, ",")+quote(columnFor(f))+"=?", w.Values[i])
		}
	default:
		s.add("DELETE FROM " + table)
	}
	s.add(" WHERE version=? AND ", w.Version)
	s.in(store.Eq("id", store.IDsOf(run)...))
	return s
}

// columnFor returns the column that takes a field's new value.
func columnFor(f *schema.Field) string {
	if f.Squeezed {
		return squeezed(f)
	}
	return f.Name
}

func apply(ctx context.Context, c *connection, steps []step) error {
	for _, s := range steps {
		changed, err := c.exec(ctx, s.sql, s.args...)
		if failure, ok := errors.AsType[*engine.Error](err); ok &&
			(failure.Code() == codes.SQLITE_CONSTRAINT_UNIQUE || failure.Code() == codes.SQLITE_CONSTRAINT_PRIMARYKEY) {
			return store.ErrConflict
		}
		if err != nil || changed != int64(s.rows) {
			return cmp.Or(err, store.ErrConflict)
		}
	}
	return nil
}
