package web

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"time"

	"rondo/service/memory"
)

// patience is how long a page waits for new figures, before it shows the last ones.
const patience = 150 * time.Millisecond

// kept is the last of some figures that are worked out in the background.
// Where that is slow, the shop spends at most a twentieth of its time on it, however often the page is loaded.
type kept[T any] struct {
	mu   sync.Mutex
	last *T
	// err is why the last work failed, until a visitor has been told.
	err error
	// working is closed when the work in hand ends, and restUntil is when a slow one may start again.
	working   chan struct{}
	restUntil time.Time
}

// newest returns the newest figures that there are, if any, and whether others are being worked out.
func (k *kept[T]) newest(ctx context.Context, clock func() time.Time, work func(context.Context) (*T, error)) (figures *T, renewing bool, err error) {
	if done := k.begin(ctx, clock, work); done != nil {
		select {
		case <-done:
		case <-time.After(patience):
		}
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	err, k.err = k.err, nil
	return k.last, k.working != nil, err
}

// begin starts the work if it is due. It returns nil unless it has, and that may end soon enough to wait for.
func (k *kept[T]) begin(ctx context.Context, clock func() time.Time, work func(context.Context) (*T, error)) (done chan struct{}) {
	k.mu.Lock()
	defer k.mu.Unlock()
	began := clock()
	if k.working != nil || k.err != nil || began.Before(k.restUntil) {
		return nil
	}
	k.working = make(chan struct{})
	go func() {
		next, err := safely(memory.Without(context.WithoutCancel(ctx)), work)
		k.end(next, err, began, clock())
	}()
	if k.restUntil.IsZero() {
		return k.working
	}
	return nil
}

func (k *kept[T]) end(next *T, err error, began, now time.Time) {
	k.mu.Lock()
	defer k.mu.Unlock()
	close(k.working)
	k.working, k.err, k.restUntil = nil, err, time.Time{}
	if err != nil {
		return
	}
	k.last = next
	if took := now.Sub(began); took > patience {
		k.restUntil = now.Add(19 * took)
	}
}

// safely turns a panic into an error, as outside a request one would end the server.
func safely[T any](ctx context.Context, work func(context.Context) (*T, error)) (figures *T, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work(ctx)
}
