package sqlite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"rondo/resources/schema"
)

const (
	// smallCommit is the most writes of a commit that someone is likely to be waiting for, such as a request's.
	smallCommit = 64
	// groupWrites is how many writes fill a transaction. Waiting commits share one, and so one fsync.
	groupWrites = 1000
)

var (
	errClosed = errors.New("the store is closed")
	errLate   = fmt.Errorf("the file is locked by another process, or its disk is stalled: %w", context.DeadlineExceeded)
)

// writer owns the one connection that writes. Small commits and large ones take turns, so a request waits for one batch at most.
type writer struct {
	conn         *connection
	small, large chan *request
	stop         context.CancelFunc
	stopped      chan struct{}
	closeConn    func() error
}

type request struct {
	// work may run twice, after a rollback.
	work   func(context.Context, *connection) error
	writes int
	err    error
	done   chan struct{}
}

func openWriter(ctx context.Context, source string, catalog schema.Catalog) (*writer, error) {
	conn, err := connect(source)
	if err != nil {
		return nil, err
	}
	w := &writer{conn: conn, small: make(chan *request), large: make(chan *request), stopped: make(chan struct{}), closeConn: sync.OnceValue(conn.close)}
	if err := w.transact(ctx, func() error { return prepareTables(ctx, conn, catalog) }); err != nil {
		return nil, errors.Join(err, conn.close())
	}
	ctx, w.stop = context.WithCancel(context.WithoutCancel(ctx))
	go w.run(ctx)
	return w, nil
}

// commit does some work in a transaction. Once the writer has taken it, only the deadline ends the wait, and the work may then still commit.
func (w *writer) commit(ctx context.Context, deadline time.Time, writes int, work func(context.Context, *connection) error) error {
	late := time.NewTimer(time.Until(deadline)) //nolint:forbidigo // A deadline is in real time.
	defer late.Stop()
	r, line := &request{work: work, writes: max(writes, 1), done: make(chan struct{})}, w.small
	if writes > smallCommit {
		line = w.large
	}
	select {
	case line <- r:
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
	inHand := context.WithoutCancel(ctx)
	for {
		var small, large []*request
		select {
		case <-ctx.Done():
			return
		case first := <-w.small:
			small = append(small, first)
		case first := <-w.large:
			large = append(large, first)
		}
		w.serve(inHand, gather(small, w.small))
		w.serve(inHand, gather(large, w.large))
	}
}

// gather fills a group from those that wait in a line.
func gather(group []*request, line <-chan *request) []*request {
	writes := 0
	for _, r := range group {
		writes += r.writes
	}
	for writes < groupWrites {
		select {
		case next := <-line:
			group, writes = append(group, next), writes+next.writes
		default:
			return group
		}
	}
	return group
}

// serve commits a group. Savepoints cost a copy of each page, so it uses them only once some work has failed.
func (w *writer) serve(ctx context.Context, group []*request) {
	if len(group) == 0 {
		return
	}
	var failed error
	err := w.transact(ctx, func() error {
		for i := 0; failed == nil && i < len(group); i++ {
			failed = group[i].work(ctx, w.conn)
		}
		return failed
	})
	if failed != nil && len(group) > 1 {
		err = w.transact(ctx, func() error { return w.doApart(ctx, group) })
	}
	for _, r := range group {
		r.err = cmp.Or(err, r.err)
		close(r.done)
	}
}

// doApart gives each commit a savepoint, so that one conflict undoes only its own writes.
func (w *writer) doApart(ctx context.Context, group []*request) error {
	for _, r := range group {
		if err := w.exec(ctx, "SAVEPOINT one"); err != nil {
			return err
		}
		r.err = r.work(ctx, w.conn)
		if r.err != nil {
			if err := w.exec(ctx, "ROLLBACK TO one"); err != nil {
				return errors.Join(r.err, err)
			}
		}
		if err := w.exec(ctx, "RELEASE one"); err != nil {
			return err
		}
	}
	return nil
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
	_, err := w.conn.exec(ctx, sql)
	return err
}

func (w *writer) close() error {
	w.stop()
	<-w.stopped
	return w.closeConn()
}
