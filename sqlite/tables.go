package sqlite

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"strings"

	"rondo/resources/schema"
	"rondo/store"
)

// prepareTables adds the tables, columns and indexes that the declarations
// have and the file lacks. It never drops or rewrites anything.
func prepareTables(ctx context.Context, conn *sql.Conn, catalog schema.Catalog) error {
	var format int64
	if err := conn.QueryRowContext(ctx, "PRAGMA user_version").Scan(&format); err != nil {
		return err
	}
	if err := store.CheckFormat(format); err != nil {
		return err
	}
	script := []string{fmt.Sprintf("PRAGMA user_version=%d", store.Format)}
	for _, kind := range catalog {
		var existing sql.NullString
		if err := conn.QueryRowContext(ctx, "SELECT group_concat(name) FROM pragma_table_info(?)", kind.Type).Scan(&existing); err != nil {
			return err
		}
		script = append(script, tableChanges(kind, strings.Split(existing.String, ","))...)
		for _, index := range kind.Indexes {
			script = append(script, createIndex(kind, index))
		}
	}
	_, err := conn.ExecContext(ctx, strings.Join(script, ";"))
	return err
}

func tableChanges(kind *schema.Kind, existing []string) []string {
	var missing []string
	for _, f := range kind.Fields {
		if !slices.Contains(existing, f.Name) {
			missing = append(missing, column(f))
		}
	}
	if !slices.Contains(existing, "id") {
		return []string{"CREATE TABLE " + quote(kind.Type) + "(" + strings.Join(missing, ",") + ",PRIMARY KEY(id)) STRICT, WITHOUT ROWID"}
	}
	for i, definition := range missing {
		missing[i] = "ALTER TABLE " + quote(kind.Type) + " ADD COLUMN " + definition
	}
	return missing
}

func column(f *schema.Field) string {
	if f.Type == schema.String || f.Type == schema.JSON {
		return quote(f.Name) + " TEXT"
	}
	return quote(f.Name) + " INTEGER"
}

func createIndex(kind *schema.Kind, index schema.Index) string {
	return "CREATE " + word(index.Unique, "UNIQUE ") + "INDEX IF NOT EXISTS " +
		quote(kind.Type+"."+strings.Join(index.Fields, ".")) + " ON " + quote(kind.Type) +
		"(`" + strings.Join(index.Fields, "`,`") + "`) WHERE " + quote(index.Fields[0]) + " IS NOT NULL"
}
