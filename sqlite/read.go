package sqlite

import (
	"context"
	"database/sql/driver"
	"fmt"
	"strings"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
)

// Find implements store.Store.
func (s *Store) Find(ctx context.Context, q store.Query) (records []schema.Record, err error) {
	ctx, cancel := store.Within(ctx, store.CallTimeout)
	defer cancel()
	spend := store.BudgetOf(ctx)
	err = s.readers.use(ctx, func(c *connection) error {
		return s.read(ctx, c, q, func(record schema.Record) error {
			records = append(records, record)
			return spend(record)
		})
	})
	return records, err
}

// Snapshot implements store.Store.
func (s *Store) Snapshot(ctx context.Context, kinds []*schema.Kind, each func(schema.Record) error) error {
	return s.readers.use(ctx, func(c *connection) error {
		_, err := c.exec(ctx, "BEGIN")
		defer func() { _, _ = c.exec(context.WithoutCancel(ctx), "ROLLBACK") }()
		for i := 0; err == nil && i < len(kinds); i++ {
			err = s.read(ctx, c, store.Query{Kind: kinds[i]}, each)
		}
		return err
	})
}

func (s *Store) read(ctx context.Context, c *connection, q store.Query, each func(schema.Record) error) error {
	statement, fields := selectFor(ctx, q), q.Fields()
	if needsNoSort(q) {
		// A lookup by id is over sooner than the driver's watcher of a context would start.
		ctx = context.WithoutCancel(ctx)
	}
	return c.query(ctx, s.older.asToday(q.Kind)+statement.String(), statement.args, func(cells []driver.Value) error {
		record := q.Kind.Blank()
		for i, f := range fields {
			if cells[i] == nil && f.Default == nil {
				continue
			}
			value, err := fromColumn(f, cells[i])
			if err == nil {
				err = f.Set(record, value)
			}
			if err != nil {
				return store.Unreadable(q.Kind, f, err)
			}
		}
		return each(record)
	})
}

// Plan says how SQLite would run a query.
func (s *Store) Plan(ctx context.Context, q store.Query) (plan store.Plan, err error) {
	statement := selectFrom(q)
	err = s.readers.use(ctx, func(c *connection) error {
		return c.query(ctx, "EXPLAIN QUERY PLAN "+statement.String(), statement.args, func(cells []driver.Value) error {
			plan.Text += fmt.Sprintln(cells[3])
			return nil
		})
	})
	plan.Scans, plan.Sorts = strings.Contains(plan.Text, "SCAN "+q.Kind.Type), strings.Contains(plan.Text, "TEMP B-TREE")
	return plan, err
}

// Count implements store.Store.
func (s *Store) Count(ctx context.Context, q store.Query) (int64, error) {
	if bundle.Has(q.Kind) && bundle.IsShared(q.Where) {
		return s.total(ctx, store.Query{Kind: bundle.Rows, Where: q.Where}, countOfEvents)
	}
	return s.total(ctx, q, "count(*)")
}

// Sum implements store.Store.
func (s *Store) Sum(ctx context.Context, q store.Query, field string) (int64, error) {
	return s.total(ctx, q, "coalesce(sum("+quote(field)+"),0)")
}

func (s *Store) total(ctx context.Context, q store.Query, expression string) (total int64, err error) {
	ctx, cancel := store.Within(ctx, store.ScanTimeout)
	defer cancel()
	var statement statement
	statement.add(s.older.asToday(q.Kind) + "SELECT " + expression)
	statement.from(q.Kind, q.Where)
	err = s.readers.use(ctx, func(c *connection) error {
		total, err = c.number(ctx, statement.String(), statement.args...)
		return err
	})
	return total, err
}
