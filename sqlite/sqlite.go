// Package sqlite is the embedded store: one file, with a table for each kind
// and a column for each field.
package sqlite

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"rondo/resources/schema"
	"rondo/store"
)

// maxReaders leaves room for the workers while slow lists hold some.
const maxReaders = 16

// Store is a store.Store on a SQLite file. Several processes may open the same one.
type Store struct {
	readers *sql.DB
	writer  *writer
	path    string
	room    room
	// older is set on a file of an earlier format that is only read.
	older *olderTables
}

// Open opens the file, and creates it and its tables where they are missing.
func Open(ctx context.Context, path string, catalog schema.Catalog) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	// The file holds secrets. SQLite gives its journal the same permissions.
	// Only a new file is opened here: closing one would drop this process's locks on it.
	if file, err := os.OpenFile(filepath.Clean(path), os.O_CREATE|os.O_EXCL|os.O_RDWR, 0o600); err == nil {
		_ = file.Close()
	}
	w, err := openWriter(ctx, source(path, "journal_mode(WAL)", "synchronous(FULL)", writerCache, "wal_autocheckpoint(8000)", "secure_delete(1)"), catalog)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", path, err)
	}
	return &Store{readers: openReaders(path), writer: w, path: path, room: room{scratch: path + "-probe"}}, nil
}

// OpenToRead opens a file that exists, and changes nothing in it.
func OpenToRead(ctx context.Context, path string) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); err != nil {
		return nil, fmt.Errorf("there is no Rondo database at %s; name its folder with --data", path)
	}
	s := &Store{readers: openReaders(path)}
	var format int64
	if err = s.readers.QueryRowContext(ctx, "PRAGMA user_version").Scan(&format); err == nil {
		err = store.CheckFormat(format)
	}
	if err == nil && format < store.Format {
		s.older, err = readTables(ctx, s.readers)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("cannot open %s: %w", path, err), s.Close())
	}
	return s, nil
}

func openReaders(path string) *sql.DB {
	readers := sql.OpenDB(connector(source(path, "query_only(1)", readerCache)))
	readers.SetMaxOpenConns(maxReaders)
	readers.SetMaxIdleConns(maxReaders)
	return readers
}

func source(path string, pragmas ...string) string {
	query := url.Values{"_pragma": append([]string{"busy_timeout(30000)"}, pragmas...)}
	return "file:" + (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath() + "?" + query.Encode()
}

// Find implements store.Store.
func (s *Store) Find(ctx context.Context, q store.Query) ([]schema.Record, error) {
	ctx, cancel := store.Within(ctx, store.CallTimeout)
	defer cancel()
	var records []schema.Record
	spend := store.BudgetOf(ctx)
	err := s.read(ctx, s.readers.QueryContext, q, func(record schema.Record) error {
		records = append(records, record)
		return spend(record)
	})
	return records, err
}

// Snapshot implements store.Store.
func (s *Store) Snapshot(ctx context.Context, kinds []*schema.Kind, each func(schema.Record) error) error {
	tx, err := s.readers.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }()
	for i := 0; err == nil && i < len(kinds); i++ {
		err = s.read(ctx, tx.QueryContext, store.Query{Kind: kinds[i]}, each)
	}
	return err
}

func (s *Store) read(ctx context.Context, query func(context.Context, string, ...any) (*sql.Rows, error), q store.Query, each func(schema.Record) error) error {
	statement := selectFor(ctx, q)
	rows, err := query(ctx, s.older.asToday(q.Kind)+statement.String(), statement.args...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()

	fields := q.Fields()
	cells, targets := make([]any, len(fields)), make([]any, len(fields))
	for i := range cells {
		targets[i] = &cells[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		record := q.Kind.Blank()
		for i, f := range fields {
			if cells[i] == nil && f.Default == nil {
				continue
			}
			if err := f.Set(record, fromColumn(f, cells[i])); err != nil {
				return store.Unreadable(q.Kind, f, err)
			}
		}
		if err := each(record); err != nil {
			return err
		}
	}
	return rows.Err()
}

// Plan says how SQLite would run a query.
func (s *Store) Plan(ctx context.Context, q store.Query) (store.Plan, error) {
	statement := selectFrom(q)
	rows, err := s.readers.QueryContext(ctx, "EXPLAIN QUERY PLAN "+statement.String(), statement.args...)
	if err != nil {
		return store.Plan{}, err
	}
	defer func() { _ = rows.Close() }()
	var plan store.Plan
	for rows.Next() {
		var step string
		if err := rows.Scan(new(any), new(any), new(any), &step); err != nil {
			return plan, err
		}
		plan.Text += step + "\n"
	}
	plan.Scans, plan.Sorts = strings.Contains(plan.Text, "SCAN "+q.Kind.Type), strings.Contains(plan.Text, "TEMP B-TREE")
	return plan, rows.Err()
}

// Count implements store.Store.
func (s *Store) Count(ctx context.Context, q store.Query) (int64, error) {
	return s.total(ctx, q, "count(*)")
}

// Sum implements store.Store.
func (s *Store) Sum(ctx context.Context, q store.Query, field string) (int64, error) {
	return s.total(ctx, q, "coalesce(sum("+quote(field)+"),0)")
}

func (s *Store) total(ctx context.Context, q store.Query, expression string) (int64, error) {
	ctx, cancel := store.Within(ctx, store.ScanTimeout)
	defer cancel()
	var statement statement
	statement.add("SELECT " + expression + " FROM " + quote(q.Kind.Type) + " WHERE ")
	statement.where(q.Where)
	var count int64
	err := s.readers.QueryRowContext(ctx, statement.String(), statement.args...).Scan(&count)
	return count, err
}

// Commit implements store.Store.
func (s *Store) Commit(ctx context.Context, writes []store.Write) error {
	if s.writer == nil {
		return store.ErrReadOnly
	}
	ordered := store.InOrder(writes)
	err := s.writer.commit(ctx, store.CommitDeadline(ctx, writes), func(ctx context.Context) error { return s.writer.apply(ctx, ordered) })
	return s.room.note(len(writes), err)
}

// Ping implements store.Store.
func (s *Store) Ping(ctx context.Context) error {
	ctx, cancel := store.Within(ctx, store.CallTimeout)
	defer cancel()
	if s.writer == nil {
		return s.readers.PingContext(ctx)
	}
	return s.room.note(0, s.writer.commit(ctx, store.CommitDeadline(ctx, nil), s.probe))
}

// probe writes the file's format over itself.
func (s *Store) probe(ctx context.Context) error {
	if err := s.room.check(); err != nil {
		return err
	}
	var format int64
	if err := s.writer.conn.QueryRowContext(ctx, "PRAGMA user_version").Scan(&format); err != nil {
		return err
	}
	return s.writer.exec(ctx, fmt.Sprintf("PRAGMA user_version=%d", format))
}

// Close implements store.Store.
func (s *Store) Close() error {
	if s.writer == nil {
		return s.readers.Close()
	}
	return errors.Join(s.readers.Close(), s.writer.close())
}

// toColumn stores a time as milliseconds and a boolean as 0 or 1.
func toColumn(value any) any {
	switch v := value.(type) {
	case time.Time:
		return v.UnixMilli()
	case bool:
		if v {
			return int64(1)
		}
		return int64(0)
	}
	return value
}

func fromColumn(f *schema.Field, cell any) any {
	if n, ok := cell.(int64); ok && f.Type == schema.Time {
		return time.UnixMilli(n).UTC()
	} else if ok && f.Type == schema.Bool {
		return n != 0
	}
	return cell
}

// quote takes only declared names. Backticks make an unknown column an error, where double quotes would make it a string.
func quote(name string) string { return "`" + name + "`" }

func columns(fields []*schema.Field) string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = quote(f.Name)
	}
	return strings.Join(names, ",")
}
