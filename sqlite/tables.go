package sqlite

import (
	"context"
	"fmt"
	"strings"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
)

// prepareTables adds the tables, columns and indexes that the declarations
// have and the file lacks. It never drops or rewrites anything.
func prepareTables(ctx context.Context, c *connection, catalog schema.Catalog) error {
	existing, err := checkFile(ctx, c)
	if err != nil {
		return err
	}
	script := []string{fmt.Sprintf("PRAGMA user_version=%d", store.Format)}
	for _, kind := range catalog {
		kind = bundle.Stored(kind)
		script = append(script, tableChanges(kind, existing)...)
		for _, index := range kind.Indexes {
			script = append(script, createIndex(kind, index))
		}
	}
	_, err = c.exec(ctx, strings.Join(script, ";"))
	return err
}

// checkFile refuses a newer format, and returns the tables.
func checkFile(ctx context.Context, c *connection) (tables, error) {
	format, err := c.number(ctx, "PRAGMA user_version")
	if err == nil {
		err = store.CheckFormat(format)
	}
	if err != nil {
		return nil, err
	}
	return readTables(ctx, c)
}

func tableChanges(kind *schema.Kind, existing tables) []string {
	var missing []string
	for _, c := range existing.lacks(kind) {
		missing = append(missing, quote(c.name)+" "+c.typ)
	}
	if existing[kind.Type] == nil {
		return []string{"CREATE TABLE " + quote(kind.Type) + "(" + strings.Join(missing, ",") + ",PRIMARY KEY(id)) STRICT"}
	}
	for i, definition := range missing {
		missing[i] = "ALTER TABLE " + quote(kind.Type) + " ADD COLUMN " + definition
	}
	return missing
}

func createIndex(kind *schema.Kind, index schema.Index) string {
	return "CREATE " + word(index.Unique, "UNIQUE ") + "INDEX IF NOT EXISTS " +
		quote(kind.Type+"."+strings.Join(index.Fields, ".")) + " ON " + quote(kind.Type) +
		"(`" + strings.Join(index.Fields, "`,`") + "`) WHERE " + quote(index.Fields[0]) + " IS NOT NULL"
}
