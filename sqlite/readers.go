package sqlite

import (
	"context"
	"errors"
	"sync"
)

// maxReaders leaves room for the workers while slow lists hold some.
const maxReaders = 16

// readers are the connections that only read. The one that was used last is used next, so few are ever opened.
type readers struct {
	source string
	places chan struct{}

	mu     sync.Mutex
	idle   []*connection
	closed bool
}

func newReaders(path string) *readers {
	return &readers{source: source(path, "query_only(1)", readerCache), places: make(chan struct{}, maxReaders)}
}

// use lends a connection, once one is free.
func (r *readers) use(ctx context.Context, work func(*connection) error) error {
	select {
	case r.places <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() { <-r.places }()
	c, err := r.take()
	if err != nil {
		return err
	}
	// One that was interrupted, or left by a panic, may be in the middle of something.
	sound := false
	defer func() { r.giveBack(c, sound) }()
	err = work(c)
	sound = ctx.Err() == nil
	return err
}

func (r *readers) take() (*connection, error) {
	r.mu.Lock()
	var c *connection
	if last := len(r.idle) - 1; last >= 0 {
		c, r.idle = r.idle[last], r.idle[:last]
	}
	closed := r.closed
	r.mu.Unlock()
	switch {
	case closed:
		return nil, errClosed
	case c == nil:
		return connect(r.source)
	}
	return c, nil
}

func (r *readers) giveBack(c *connection, sound bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !sound || r.closed {
		_ = c.close()
		return
	}
	r.idle = append(r.idle, c)
}

// close leaves those in use to be closed when they are given back.
func (r *readers) close() (err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, c := range r.idle {
		err = errors.Join(err, c.close())
	}
	r.idle, r.closed = nil, true
	return err
}
