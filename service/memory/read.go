package memory

import (
	"context"
	"errors"
	"slices"

	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// recordOverhead is what the lists and maps around a record take.
const recordOverhead = 200

// ErrOverCap ends a read under Capped.
var ErrOverCap = errors.New("the records are larger than their cap")

var errNoTurn = errors.New("the read needs a turn")

func sizeOf(record schema.Record) int { return schema.Size(record) + recordOverhead }

// Capped returns a context under which reads may find so many bytes in all. It is for work that can be split.
func Capped(ctx context.Context, bytes int) context.Context {
	outer := store.BudgetOf(ctx)
	return store.WithBudget(ctx, func(record schema.Record) error {
		bytes -= sizeOf(record)
		if bytes < 0 {
			return ErrOverCap
		}
		return outer(record)
	})
}

// FindAnswer finds records that the request keeps until it has answered.
func FindAnswer(ctx context.Context, s store.Store, q store.Query) ([]schema.Record, error) {
	c := Of(ctx)
	if !c.lock() {
		return s.Find(ctx, q)
	}
	defer c.mu.Unlock()
	records, read, err := c.find(ctx, s, q, func(read int) (int, error) {
		if c.answer+read > MaxAnswer {
			return 0, problem.New(problem.TooLarge, "the records of this answer come to more than the limit of %d MiB; "+
				"ask for a smaller page[size], or include less", MaxAnswer>>20)
		}
		return c.total() + read, nil
	})
	c.answer += read
	return records, err
}

// Work counts what one attempt at a use case reads. A request's attempts follow one another, so it holds only the largest.
type Work struct{ bytes int }

// Find finds records for the use case.
func (w *Work) Find(ctx context.Context, s store.Store, q store.Query) ([]schema.Record, error) {
	c := Of(ctx)
	if c == nil || c.committed.Load() || !c.lock() {
		return s.Find(ctx, q)
	}
	defer c.mu.Unlock()
	records, read, err := c.find(ctx, s, q, func(read int) (int, error) {
		if c.lists != nil && w.bytes+read > MaxWork {
			return 0, problem.New(problem.TooLarge, "this would read more than the limit of %d MiB of records at once, such as %s; "+
				"delete some of those, or shorten their metadata", MaxWork>>20, q.Kind.Type)
		}
		return c.answer + c.other + max(c.work, w.bytes+read), nil
	})
	w.bytes += read
	c.work = max(c.work, w.bytes)
	return records, err
}

// find counts records as they are read. total says what the claim would hold with so many bytes of them.
// A read has one of the store's connections, so it never waits for a turn: it stops, waits, and starts again.
func (c *Claim) find(ctx context.Context, s store.Store, q store.Query, total func(read int) (int, error)) ([]schema.Record, int, error) {
	// The context's own budget is shown a record once, however often the read starts.
	outer, shown := store.BudgetOf(ctx), 0
	for {
		var count, read, wanted int
		records, err := c.findOnce(store.WithBudget(store.Sparing(ctx), func(record schema.Record) (err error) {
			count++
			read += sizeOf(record)
			wanted, err = total(read)
			switch {
			case err != nil:
				return err
			case !c.try(wanted):
				return errNoTurn
			case count <= shown:
				return nil
			}
			shown = count
			return outer(record)
		}), s, q)
		if err == nil {
			return records, read, nil
		}
		if errors.Is(err, errNoTurn) {
			err = c.await(ctx, wanted)
		}
		if err != nil {
			return nil, 0, err
		}
	}
}

func (c *Claim) findOnce(ctx context.Context, s store.Store, q store.Query) ([]schema.Record, error) {
	// One with a turn goes first, as others are waiting for that.
	if c.lists != nil && q.Limit > 1 && !slices.Contains(c.turns[:], true) {
		if err := c.lists.await(ctx, 1, c.pool.patience); err != nil {
			return nil, err
		}
		defer c.lists.give(1)
	}
	return s.Find(ctx, q)
}
