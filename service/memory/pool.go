// Package memory bounds what the requests of one process hold at once.
//
// Each request has a Claim. A little is free. To hold more it needs a turn of the class that is large enough, and
// each class has few turns. A claim only ever waits for a larger class than those that it has, so none can wait
// for ever, and large requests queue among themselves while small ones pass.
package memory

import (
	"context"
	"errors"
	"hash/maphash"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"rondo/resources/problem"
)

const (
	// MaxAnswer is the bytes of the records in one answer or page. The largest possible cart fits.
	MaxAnswer = 32 << 20
	// MaxWork is the bytes of the records that one attempt at a shopper's use case reads. The merchant's and a gateway's
	// have no such limit, as a refund or a dispute must go through however much its subscription has bought.
	MaxWork = 48 << 20
	// StreamBytes is what a stream may hold without a further turn.
	StreamBytes = 3 << 20
	// Patience is how long a request waits for a turn.
	Patience = 10 * time.Second

	freeBytes = 64 << 10
	// receivingBytes is for the merchant's bodies, and as much again for everyone else's.
	receivingBytes = 12 << 20
	sendingBytes   = 16 << 20
	maxStreams     = 4
	// maxLists is how many lists one shopper has a store read at once.
	maxLists   = 4
	maxWaiting = 200
)

// classes are the sizes of turns. The last takes any size.
var classes = [...]struct{ bytes, turns int }{{256 << 10, 48}, {1 << 20, 12}, {4 << 20, 4}, {0, 1}}

// classOf returns the smallest class that holds so many bytes.
func classOf(bytes int) int {
	class := 0
	for class < len(classes)-1 && bytes > classes[class].bytes {
		class++
	}
	return class
}

// Pool is the memory of one process's requests.
type Pool struct {
	patience time.Duration
	classes  [len(classes)]*queue
	// These are for what moves at a client's pace, so that a slow one keeps no turn from others.
	receiving, receivingStaff, sending, streams *queue
	// lists are shared out by a hash of the shopper, so that they need no bookkeeping.
	lists [256]*queue
	seed  maphash.Seed
}

// NewPool returns a pool whose requests wait so long for a turn.
func NewPool(patience time.Duration) *Pool {
	p := &Pool{
		patience:       patience,
		seed:           maphash.MakeSeed(),
		receiving:      newQueue(receivingBytes, "its limit of 12 MiB of large request bodies"),
		receivingStaff: newQueue(receivingBytes, "its limit of 12 MiB of large request bodies"),
		sending:        newQueue(sendingBytes, "its limit of 16 MiB of answers that are being read"),
		streams:        newQueue(maxStreams, "its limit of 4 exports"),
	}
	for i, class := range classes {
		p.classes[i] = newQueue(class.turns, "its memory limit for requests of this size")
	}
	for i := range p.lists {
		p.lists[i] = newQueue(maxLists, "its limit of 4 lists at once for one shopper")
	}
	return p
}

// queue gives out a quantity, first come first served.
type queue struct {
	room    *semaphore.Weighted
	waiting atomic.Int32
	limit   string
}

func newQueue(size int, limit string) *queue {
	return &queue{room: semaphore.NewWeighted(int64(size)), limit: limit}
}

func (q *queue) try(n int) bool { return q.room.TryAcquire(int64(n)) }

func (q *queue) give(n int) { q.room.Release(int64(n)) }

func (q *queue) await(ctx context.Context, n int, patience time.Duration) error {
	if q.try(n) {
		return nil
	}
	waiting := q.waiting.Add(1)
	defer q.waiting.Add(-1)
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if waiting <= maxWaiting && q.room.Acquire(limited, int64(n)) == nil {
		return nil
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	return q.busy()
}

func (q *queue) busy() error {
	busy := problem.New(problem.Unavailable, "the server is at %s; wait as Retry-After says, and send this again", q.limit)
	busy.RetryAfter = 2 * time.Second
	return busyError{busy}
}

// busyError is the refusal of a request that has waited in vain.
type busyError struct{ *problem.Problem }

func (e busyError) Unwrap() error { return e.Problem }

// IsBusy reports whether an error says that there was no turn.
func IsBusy(err error) bool { return errors.As(err, new(busyError)) }
