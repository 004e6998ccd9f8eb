package sqlite

import (
	"context"
	"database/sql"
	"slices"
	"strings"

	"rondo/resources/schema"
)

// olderTables has the columns of each table in a file of an earlier format, so that it can be backed up and verified without being changed.
type olderTables struct{ columns map[string][]string }

func readTables(ctx context.Context, db *sql.DB) (*olderTables, error) {
	rows, err := db.QueryContext(ctx, "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type='table'")
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	tables := map[string][]string{}
	for rows.Next() {
		var table, column string
		if err := rows.Scan(&table, &column); err != nil {
			return nil, err
		}
		tables[table] = append(tables[table], column)
	}
	return &olderTables{tables}, rows.Err()
}

// asToday returns the start of a query in which a kind's table has all of today's columns. Those that it lacks are null.
func (t *olderTables) asToday(kind *schema.Kind) string {
	if t == nil {
		return ""
	}
	var cells []string
	for _, f := range kind.Fields {
		cells = append(cells, word(!slices.Contains(t.columns[kind.Type], f.Name), "NULL AS ")+quote(f.Name))
	}
	from := " FROM main." + quote(kind.Type)
	if t.columns[kind.Type] == nil {
		from = " WHERE 0"
	}
	return "WITH " + quote(kind.Type) + " AS (SELECT " + strings.Join(cells, ",") + from + ") "
}
