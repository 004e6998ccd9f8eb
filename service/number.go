package service

import (
	"strconv"
	"sync"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

const (
	// firstNumber has enough digits that numbers, which are text, sort in order.
	firstNumber = 10_000_001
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

// number returns the next number of a kind. Numbers are unique, and have gaps.
func (c *change) number(kind *schema.Kind) string {
	if c.rehearsal {
		return ""
	}
	n := &c.service.numbers
	n.mu.Lock()
	defer n.mu.Unlock()
	b := n.blocks[kind]
	if b.next == b.end {
		b.size = min(max(2*b.size, 16), maxBlock)
		err := c.service.db.Run(c.Context(), func(u *unit.Unit) error {
			counter := unit.Get[*resources.Counter](u, kind.Type)
			if counter == nil {
				counter = &resources.Counter{Base: schema.Base{ID: kind.Type}}
				u.Insert(counter)
			}
			b.next, b.end = counter.Taken, counter.Taken+b.size
			counter.Taken = b.end
			return nil
		})
		if err != nil {
			c.Fail(err)
			return ""
		}
	}
	if n.blocks == nil {
		n.blocks = map[*schema.Kind]block{}
	}
	n.blocks[kind] = block{next: b.next + 1, end: b.end, size: b.size}
	return strconv.FormatInt(firstNumber+b.next, 10)
}
