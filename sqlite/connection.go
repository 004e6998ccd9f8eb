package sqlite

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
)

// maxPrepared bounds the statements that a connection keeps, as callers choose their conditions and columns.
// They take memory that Go does not count.
const maxPrepared = 64

// connection is one connection of the driver, for one goroutine at a time. It prepares each statement once.
// database/sql would prepare a read every time, and convert each value on its way.
type connection struct {
	conn     driver.Conn
	prepared map[string]prepared
}

type prepared interface {
	driver.Stmt
	driver.StmtExecContext
	driver.StmtQueryContext
}

func connect(source string) (*connection, error) {
	conn, err := withFunctions().Open(source)
	if err != nil {
		return nil, err
	}
	return &connection{conn: conn, prepared: map[string]prepared{}}, nil
}

func (c *connection) prepare(sql string) (prepared, error) {
	if known := c.prepared[sql]; known != nil {
		return known, nil
	}
	if len(c.prepared) >= maxPrepared {
		c.forgetOne()
	}
	statement, err := c.conn.Prepare(sql)
	if err != nil {
		return nil, err
	}
	c.prepared[sql], _ = statement.(prepared) // The driver's statements take a context.
	return c.prepared[sql], nil
}

// forgetOne closes a statement that is picked at random.
func (c *connection) forgetOne() {
	for sql, statement := range c.prepared {
		_ = statement.Close()
		delete(c.prepared, sql)
		return
	}
}

// exec runs a statement, or several without arguments. It returns how many rows the last has changed.
func (c *connection) exec(ctx context.Context, sql string, args ...driver.NamedValue) (int64, error) {
	statement, err := c.prepare(sql)
	if err != nil {
		return 0, err
	}
	result, err := statement.ExecContext(ctx, args)
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}

// query passes on the cells of each row. It uses the same slice for the next.
func (c *connection) query(ctx context.Context, sql string, args []driver.NamedValue, each func([]driver.Value) error) (err error) {
	statement, err := c.prepare(sql)
	if err != nil {
		return err
	}
	rows, err := statement.QueryContext(ctx, args)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	cells := make([]driver.Value, len(rows.Columns()))
	for err == nil {
		if err = rows.Next(cells); errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = ctx.Err()
		}
		if err == nil {
			err = each(cells)
		}
	}
	return err
}

// number returns the first cell of a query.
func (c *connection) number(ctx context.Context, sql string, args ...driver.NamedValue) (n int64, err error) {
	err = c.query(ctx, sql, args, func(cells []driver.Value) error {
		n, _ = cells[0].(int64)
		return nil
	})
	return n, err
}

func (c *connection) close() error {
	for len(c.prepared) > 0 {
		c.forgetOne()
	}
	return c.conn.Close()
}

// bind adds an argument, in the form that a column stores it.
func bind(args []driver.NamedValue, value any) []driver.NamedValue {
	return append(args, driver.NamedValue{Ordinal: len(args) + 1, Value: toColumn(value)})
}
