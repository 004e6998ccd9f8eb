package main

import (
	"context"
	"database/sql"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	_ "modernc.org/sqlite" // The driver.
)

type sqliteFile struct{ db *sql.DB }

func openSQLite(p place) (database, error) {
	if err := os.MkdirAll(p.folder, 0o700); err != nil {
		return nil, err
	}
	const pragmas = "?_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)&_pragma=cache_size(-32768)&_pragma=wal_autocheckpoint(8000)"
	db, err := sql.Open("sqlite", "file:"+filepath.Join(p.folder, "rondo.db")+pragmas)
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(1)
	return sqliteFile{db}, nil
}

func removeSQLite(p place) { _ = os.RemoveAll(p.folder) }

func columnsOf(r row) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r)), func(name string) bool { return name == "id" })
}

func quoted(names []string) string { return "`" + strings.Join(names, "`,`") + "`" }

func (f sqliteFile) create(ctx context.Context, table string, sample row, unique, indexed []string) error {
	script := "CREATE TABLE " + table + "(id TEXT PRIMARY KEY," + quoted(columnsOf(sample)) + ");"
	if unique != nil {
		script += "CREATE UNIQUE INDEX " + table + "_once ON " + table + "(" + quoted(unique) + ");"
	}
	if indexed != nil {
		script += "CREATE INDEX " + table + "_by ON " + table + "(" + quoted(indexed) + ");"
	}
	_, err := f.db.ExecContext(ctx, script)
	return err
}

func (f sqliteFile) find(ctx context.Context, table, column string, value any) (found []row, err error) {
	rows, err := f.db.QueryContext(ctx, "SELECT * FROM "+table+" WHERE "+column+"=?", value) //nolint:gosec // The names are the benchmark's own.
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	names, err := rows.Columns()
	for err == nil && rows.Next() {
		cells, targets := make([]any, len(names)), make([]any, len(names))
		for i := range cells {
			targets[i] = &cells[i]
		}
		err = rows.Scan(targets...)
		r := row{}
		for i, name := range names {
			if cells[i] != nil {
				r[name] = cells[i]
			}
		}
		found = append(found, r)
	}
	return found, errors.Join(err, rows.Err())
}

func (f sqliteFile) commit(ctx context.Context, bulks ...bulk) error {
	tx, err := f.db.BeginTx(context.WithoutCancel(ctx), nil)
	if err != nil {
		return err
	}
	for _, b := range bulks {
		if err := writeBulk(context.WithoutCancel(ctx), tx, b); err != nil {
			return errors.Join(err, tx.Rollback())
		}
	}
	return errors.Join(tx.Commit(), ctx.Err())
}

// writeBulk runs one prepared statement for each row.
func writeBulk(ctx context.Context, tx *sql.Tx, b bulk) error {
	names := columnsOf(b.rows[0])
	marks := "?" + strings.Repeat(",?", len(names)-1)
	text := "INSERT INTO " + b.table + "(" + quoted(names) + ",id) VALUES(" + marks + ",?)"
	if b.update {
		text = "UPDATE " + b.table + " SET (" + quoted(names) + ")=(" + marks + ") WHERE id=?"
	}
	statement, err := tx.PrepareContext(ctx, text)
	if err != nil {
		return err
	}
	defer func() { _ = statement.Close() }()
	args := make([]any, len(names)+1)
	for _, r := range b.rows {
		for i, name := range names {
			args[i] = r[name]
		}
		args[len(names)] = r["id"]
		if _, err := statement.ExecContext(ctx, args...); err != nil {
			return err
		}
	}
	return nil
}

func (sqliteFile) timeOf(t time.Time) any { return t.UnixMilli() }

// bytes counts the pages of the file that are in use.
func (f sqliteFile) bytes(ctx context.Context) (bytes int64, err error) {
	const used = "SELECT (page_count-freelist_count)*page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
	err = f.db.QueryRowContext(ctx, used).Scan(&bytes)
	return bytes, err
}

func (f sqliteFile) close() { _ = f.db.Close() }
