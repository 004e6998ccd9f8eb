package sqlite

import (
	"database/sql/driver"
	"slices"
	"strconv"
	"strings"

	"rondo/store"
)

// rowsAtOnce is how many rows one statement inserts. Any that are left over go in one by one, so few statements are ever prepared.
const rowsAtOnce = 20

// inserts returns the statements that add some records with the same fields.
func inserts(run []store.Write) (steps []step) {
	whole := len(run) - len(run)%rowsAtOnce
	if whole > 0 {
		shape := shapeOf(run[:whole], rowsAtOnce)
		for rows := range slices.Chunk(run[:whole], rowsAtOnce) {
			steps = append(steps, shape.insert(rows))
		}
	}
	for rows := range slices.Chunk(run[whole:], 1) {
		steps = append(steps, shapeOf(rows, 1).insert(rows))
	}
	return steps
}

// shape is how some rows are inserted. Binding is much of the cost, so a field that is null
// in all of them is left out, and one that is the same in all is bound once.
type shape struct {
	sql string
	// same and varying are places among the writes' values.
	same, varying []int
}

func shapeOf(run []store.Write, rows int) shape {
	first := run[0]
	s := shape{same: make([]int, 0, len(first.Fields))}
	names, values := make([]string, 0, len(first.Fields)), make([]string, 0, len(first.Fields))
	varies := varyingIn(run)
	for i, f := range first.Fields {
		switch {
		case varies[i]:
			s.varying = append(s.varying, i)
			names, values = append(names, columnFor(f)), append(values, "column"+strconv.Itoa(len(s.varying)))
		case first.Values[i] != nil:
			s.same = append(s.same, i)
			names, values = append(names, columnFor(f)), append(values, "?")
		}
	}
	into := "INSERT OR FAIL INTO " + quote(first.Kind.Type) + "(" + quote(strings.Join(names, "`,`")) + ") "
	if s.varying == nil {
		s.sql = into + "VALUES(" + strings.Join(values, ",") + ")"
		return s
	}
	row := "(?" + strings.Repeat(",?", len(s.varying)-1) + ")"
	s.sql = into + "SELECT " + strings.Join(values, ",") + " FROM (VALUES " + row + strings.Repeat(","+row, rows-1) + ")"
	return s
}

// varyingIn says for each field whether it differs among some rows. It goes row by row, as that is how they lie in memory.
func varyingIn(run []store.Write) []bool {
	first := run[0].Values
	varies := make([]bool, len(first))
	for _, w := range run[1:] {
		for i, value := range w.Values {
			varies[i] = varies[i] || (value != nil || first[i] != nil) && !store.SameValue(value, first[i])
		}
	}
	return varies
}

func (s shape) insert(rows []store.Write) step {
	args := make([]driver.NamedValue, 0, len(s.same)+len(rows)*len(s.varying))
	for _, i := range s.same {
		args = bind(args, rows[0].Values[i])
	}
	for _, w := range rows {
		for _, i := range s.varying {
			args = bind(args, w.Values[i])
		}
	}
	return step{s.sql, args, len(rows)}
}
