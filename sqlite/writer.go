package sqlite

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	engine "modernc.org/sqlite"
	codes "modernc.org/sqlite/lib"

	"rondo/resources/schema"
	"rondo/store"
)

// maxGroup is how many waiting commits may share one transaction, and so one fsync.
const maxGroup = 64

var (
	errClosed = errors.New("the store is closed")
	errLate   = fmt.Errorf("the file is locked by another process, or its disk is stalled: %w", context.DeadlineExceeded)
)

// writer owns the one connection that writes.
type writer struct {
	db   *sql.DB
	conn *sql.Conn
	// prepared has a statement for each shape of write.
	prepared map[string]*sql.Stmt
	requests chan *request
	stop     context.CancelFunc
	stopped  chan struct{}
}

type request struct {
	work func(context.Context) error
	err  error
	done chan struct{}
}

func openWriter(ctx context.Context, source string, catalog schema.Catalog) (*writer, error) {
	db := sql.OpenDB(connector(source))
	conn, err := db.Conn(ctx)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	w := &writer{db: db, conn: conn, prepared: map[string]*sql.Stmt{}, requests: make(chan *request), stopped: make(chan struct{})}
	if err := w.transact(ctx, func() error { return prepareTables(ctx, conn, catalog) }); err != nil {
		return nil, errors.Join(err, conn.Close(), db.Close())
	}
	ctx, w.stop = context.WithCancel(context.WithoutCancel(ctx))
	go w.run(ctx)
	return w, nil
}

// commit does some work in a transaction. Once the writer has taken it, only the deadline ends the wait, and the work may then still commit.
func (w *writer) commit(ctx context.Context, deadline time.Time, work func(context.Context) error) error {
	late := time.NewTimer(time.Until(deadline)) //nolint:forbidigo // A deadline is in real time.
	defer late.Stop()
	r := &request{work: work, done: make(chan struct{})}
	select {
	case w.requests <- r:
	case <-w.stopped:
		return errClosed
	case <-ctx.Done():
		return ctx.Err()
	case <-late.C:
		return errLate
	}
	select {
	case <-r.done:
		return r.err
	case <-late.C:
		return errLate
	}
}

func (w *writer) run(ctx context.Context) {
	defer close(w.stopped)
	for {
		select {
		case <-ctx.Done():
			return
		case first := <-w.requests:
			group := w.gather(first)
			err := w.applyGroup(context.WithoutCancel(ctx), group)
			for _, r := range group {
				r.err = cmp.Or(err, r.err)
				close(r.done)
			}
		}
	}
}

func (w *writer) gather(first *request) []*request {
	group := []*request{first}
	for len(group) < maxGroup {
		select {
		case next := <-w.requests:
			group = append(group, next)
		default:
			return group
		}
	}
	return group
}

// applyGroup gives each commit a savepoint, so that one conflict undoes only its own writes.
func (w *writer) applyGroup(ctx context.Context, group []*request) error {
	return w.transact(ctx, func() error {
		if len(group) == 1 {
			return group[0].work(ctx)
		}
		for _, r := range group {
			if err := w.exec(ctx, "SAVEPOINT one"); err != nil {
				return err
			}
			if r.err = r.work(ctx); r.err != nil {
				if err := w.exec(ctx, "ROLLBACK TO one"); err != nil {
					return errors.Join(r.err, err)
				}
			}
			if err := w.exec(ctx, "RELEASE one"); err != nil {
				return err
			}
		}
		return nil
	})
}

func (w *writer) transact(ctx context.Context, work func() error) error {
	if err := w.exec(ctx, "BEGIN IMMEDIATE"); err != nil {
		return err
	}
	err := work()
	if err == nil {
		err = w.exec(ctx, "COMMIT")
	}
	if err != nil {
		_ = w.exec(context.WithoutCancel(ctx), "ROLLBACK") // Some errors have rolled back already.
	}
	return err
}

func (w *writer) exec(ctx context.Context, sql string) error {
	_, err := w.conn.ExecContext(ctx, sql)
	return err
}

func (w *writer) apply(ctx context.Context, writes []store.Write) error {
	var shape []byte
	var args []any
	for _, write := range writes {
		shape, args = describe(write, shape[:0], args[:0])
		prepared, err := w.prepare(ctx, shape, write)
		if err != nil {
			return err
		}
		result, err := prepared.ExecContext(ctx, args...)
		if failure, ok := errors.AsType[*engine.Error](err); ok &&
			(failure.Code() == codes.SQLITE_CONSTRAINT_UNIQUE || failure.Code() == codes.SQLITE_CONSTRAINT_PRIMARYKEY) {
			return store.ErrConflict
		} else if err != nil {
			return err
		}
		if changed, err := result.RowsAffected(); err != nil || changed != 1 {
			return cmp.Or(err, store.ErrConflict)
		}
	}
	return nil
}

// prepare keeps statements for reuse. Callers choose the sets of columns, so their number is bounded here.
func (w *writer) prepare(ctx context.Context, shape []byte, write store.Write) (*sql.Stmt, error) {
	if prepared := w.prepared[string(shape)]; prepared != nil {
		return prepared, nil
	}
	const most = 512
	if len(w.prepared) >= most {
		w.forget()
	}
	prepared, err := w.conn.PrepareContext(ctx, sqlOf(write))
	if err == nil {
		w.prepared[string(shape)] = prepared
	}
	return prepared, err
}

func (w *writer) forget() {
	for _, prepared := range w.prepared {
		_ = prepared.Close()
	}
	clear(w.prepared)
}

func (w *writer) close() error {
	w.stop()
	<-w.stopped
	w.forget()
	return errors.Join(w.conn.Close(), w.db.Close())
}
