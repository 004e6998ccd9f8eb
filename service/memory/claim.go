package memory

import (
	"context"
	"hash/maphash"
	"sync"
	"sync/atomic"
	"time"

	"rondo/resources/problem"
)

// Claim is what one request holds. A nil one, as the workers and the commands have, allows everything.
type Claim struct {
	pool *Pool

	mu sync.Mutex
	// answer is the records to be shown, work the most that one use case has read, and other the rest.
	answer, work, other int
	turns               [len(classes)]bool
	// lists is set only for a shopper, and arrivals is where a body waits for room.
	lists, arrivals    *queue
	receiving, sending int
	streams, closed    bool
	committed          atomic.Bool
}

type claimKey struct{}

// Claim starts the claim of a request, which must be closed.
func (p *Pool) Claim(ctx context.Context) (context.Context, *Claim) {
	c := &Claim{pool: p, arrivals: p.receiving}
	return context.WithValue(ctx, claimKey{}, c), c
}

// Of returns the claim of a request's context, or nil.
func Of(ctx context.Context) *Claim {
	c, _ := ctx.Value(claimKey{}).(*Claim)
	return c
}

// Without returns a context for work that outlives its request.
func Without(ctx context.Context) context.Context { return context.WithValue(ctx, claimKey{}, nil) }

// lock reports whether there is an open claim, and only then leaves it locked.
func (c *Claim) lock() bool {
	if c == nil {
		return false
	}
	c.mu.Lock()
	if c.closed {
		c.mu.Unlock()
		return false
	}
	return true
}

// ForShopper names whose request it is. The lists of one shopper wait for each other, and so leave the store to others.
func (c *Claim) ForShopper(shopper string) {
	if !c.lock() {
		return
	}
	defer c.mu.Unlock()
	c.lists = c.pool.lists[maphash.String(c.pool.seed, shopper)%uint64(len(c.pool.lists))]
}

// ForStaff gives the request's body room that no one else can fill. Call it before the body is read.
func (c *Claim) ForStaff() {
	if !c.lock() {
		return
	}
	defer c.mu.Unlock()
	c.arrivals = c.pool.receivingStaff
}

// Hold adds bytes that the request keeps to its end, and waits for a turn if they need one.
// It must not be called while a store is being read.
func (c *Claim) Hold(ctx context.Context, bytes int) error {
	if !c.lock() {
		return nil
	}
	defer c.mu.Unlock()
	if err := c.await(ctx, c.total()+bytes); err != nil {
		return err
	}
	c.other += bytes
	return nil
}

// Receive waits for room for a body that is still to arrive. It may be called once, before all else.
func (c *Claim) Receive(ctx context.Context, bytes int) error {
	if !c.lock() {
		return nil
	}
	defer c.mu.Unlock()
	bytes = min(bytes, receivingBytes)
	if err := c.arrivals.await(ctx, bytes, c.pool.patience); err != nil {
		return err
	}
	c.receiving += bytes
	return nil
}

// Stream waits for room for an export. From then on the claim waits much longer, as half a file is of no use.
func (c *Claim) Stream(ctx context.Context) error {
	if !c.lock() {
		return nil
	}
	defer c.mu.Unlock()
	err := c.pool.streams.await(ctx, 1, c.pool.patience)
	c.streams = err == nil
	return err
}

// NextPage says that a stream holds nothing of what it has read.
func (c *Claim) NextPage() {
	if !c.lock() {
		return
	}
	defer c.mu.Unlock()
	c.answer, c.work = 0, 0
	c.giveSpareTurns()
}

// Committed says that the request has changed something. Its use cases are not refused from then on,
// and what a gateway then keeps waiting keeps no small turn.
func (c *Claim) Committed() {
	if !c.lock() {
		return
	}
	defer c.mu.Unlock()
	c.committed.Store(true)
	if c.work <= classes[0].bytes {
		c.work = 0
		c.giveSpareTurns()
	}
}

// Send says that only the answer is left: its records, and so many bytes. If there is room for them to wait
// for the client, the claim's turns go to others. If there is none, a shopper may not keep one of the few large
// turns by reading slowly: the error is then to be sent in place of the answer, unless something has been changed.
func (c *Claim) Send(bytes int) error {
	if !c.lock() {
		return nil
	}
	defer c.mu.Unlock()
	bytes += c.answer
	switch {
	case c.streams:
	case bytes <= freeBytes:
		c.release()
	case c.pool.sending.try(bytes):
		c.release()
		c.sending = bytes
	case c.lists == nil || c.committed.Load() || bytes <= classes[1].bytes:
	case bytes > sendingBytes:
		c.release()
		return problem.New(problem.TooLarge, "this answer comes to more than a shopper's limit of %d MiB; ask for a smaller page[size], or include less", sendingBytes>>20)
	default:
		c.release()
		return c.pool.sending.busy()
	}
	return nil
}

// Close gives back all that the claim holds.
func (c *Claim) Close() {
	if !c.lock() {
		return
	}
	defer c.mu.Unlock()
	c.release()
	c.closed = true
}

func (c *Claim) release() {
	c.answer, c.work, c.other = 0, 0, 0
	c.giveSpareTurns()
	if c.receiving > 0 {
		c.arrivals.give(c.receiving)
	}
	if c.sending > 0 {
		c.pool.sending.give(c.sending)
	}
	if c.streams {
		c.pool.streams.give(1)
	}
	c.receiving, c.sending, c.streams = 0, 0, false
}

func (c *Claim) total() int { return c.answer + c.work + c.other }

func (c *Claim) isFree(bytes int) bool {
	return bytes <= freeBytes || c.streams && bytes <= StreamBytes
}

// try reports whether the claim may hold so many bytes in all, and takes a turn for them if one is free.
func (c *Claim) try(bytes int) bool {
	if c.isFree(bytes) {
		return true
	}
	class := classOf(bytes)
	for _, held := range c.turns[class:] {
		if held {
			return true
		}
	}
	c.turns[class] = c.pool.classes[class].try(1)
	return c.turns[class]
}

func (c *Claim) await(ctx context.Context, bytes int) error {
	if c.try(bytes) {
		return nil
	}
	c.giveSpareTurns()
	class, patience := classOf(bytes), c.pool.patience
	if c.streams {
		patience = max(patience, 5*time.Minute)
	}
	err := c.pool.classes[class].await(ctx, 1, patience)
	c.turns[class] = err == nil
	return err
}

// giveSpareTurns keeps only the smallest turn that covers what is held.
func (c *Claim) giveSpareTurns() {
	covered := c.isFree(c.total())
	for class, held := range c.turns {
		switch {
		case !held:
		case !covered && class >= classOf(c.total()):
			covered = true
		default:
			c.turns[class] = false
			c.pool.classes[class].give(1)
		}
	}
}
