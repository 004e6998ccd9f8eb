package change

import (
	"context"
	"strconv"
	"sync"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/store"
)

const (
	// firstNumber has enough digits that numbers, which are text, sort in order.
	firstNumber = 10_000_001
	minBlock    = 16
	maxBlock    = 4096
)

// numbers hands out order and subscription numbers from blocks, so that no
// record is rewritten by every renewal. Blocks grow with use, which keeps the
// gap that a restart leaves small in a quiet shop.
type numbers struct {
	mu     sync.Mutex
	blocks map[*schema.Kind]block
}

type block struct{ next, end, size int64 }

// Number returns the next number of a kind. Numbers are unique, and have gaps. A change that is never committed uses none up, and gets "".
func (c *Change) Number(kind *schema.Kind) string {
	if c.numbers == nil {
		return ""
	}
	number, err := c.numbers.take(c.Context(), c.Shop.DB, kind)
	c.Fail(err)
	return number
}

func (n *numbers) take(ctx context.Context, db *unit.DB, kind *schema.Kind) (string, error) {
	// The wait for the lock counts, or callers would each wait out a stalled store in turn.
	ctx, cancel := store.Within(ctx, store.CallTimeout)
	defer cancel()
	n.mu.Lock()
	defer n.mu.Unlock()
	b := n.blocks[kind]
	if b.next == b.end {
		var err error
		b, err = reserve(ctx, db, kind, min(max(2*b.size, minBlock), maxBlock))
		if err != nil {
			return "", err
		}
	}
	if n.blocks == nil {
		n.blocks = map[*schema.Kind]block{}
	}
	n.blocks[kind] = block{next: b.next + 1, end: b.end, size: b.size}
	return strconv.FormatInt(firstNumber+b.next, 10), nil
}

// reserve takes a block in a commit of its own.
func reserve(ctx context.Context, db *unit.DB, kind *schema.Kind, size int64) (b block, err error) {
	err = db.Run(ctx, func(u *unit.Unit) error {
		counter := unit.Get[*resources.Counter](u, kind.Type)
		if counter == nil {
			counter = &resources.Counter{Base: schema.Base{ID: kind.Type}}
			u.Insert(counter)
		}
		b = block{next: counter.Taken, end: counter.Taken + size, size: size}
		counter.Taken = b.end
		return nil
	})
	return b, err
}
