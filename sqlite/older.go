package sqlite

import (
	"context"
	"database/sql/driver"
	"fmt"
	"slices"
	"strings"

	"rondo/resources/schema"
	"rondo/store/bundle"
)

// tables has the names of each table's columns in a file.
type tables map[string][]string

func readTables(ctx context.Context, c *connection) (tables, error) {
	found := tables{}
	const query = "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type='table'"
	return found, c.query(ctx, query, nil, func(cells []driver.Value) error {
		table := fmt.Sprint(cells[0])
		found[table] = append(found[table], fmt.Sprint(cells[1]))
		return nil
	})
}

// lacks returns the columns of a kind that its table does not have.
func (t tables) lacks(kind *schema.Kind) []column {
	return slices.DeleteFunc(columnsOf(kind), func(c column) bool { return slices.Contains(t[kind.Type], c.name) })
}

// asToday returns the start of a query in which a kind's table has all of today's columns. Those that it lacks are null.
// So the file of an earlier release can be backed up and verified without being changed.
func (t *tables) asToday(kind *schema.Kind) string {
	if t == nil {
		return ""
	}
	cells, from := []string{"*"}, " FROM main."+quote(kind.Type)
	if (*t)[kind.Type] == nil {
		cells, from = nil, " WHERE 0"
	}
	missing := t.lacks(bundle.Stored(kind))
	if len(missing) == 0 {
		return ""
	}
	for _, c := range missing {
		cells = append(cells, "NULL AS "+quote(c.name))
	}
	return "WITH " + quote(kind.Type) + " AS (SELECT " + strings.Join(cells, ",") + from + ") "
}
