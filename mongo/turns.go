package mongo

import (
	"context"
	"hash/crc32"
	"sync"

	"rondo/store"
)

// turns lines up this process's commits that move the same count. MongoDB
// lets only one of them through at a time, and makes the others start again.
type turns struct {
	once  sync.Once
	slots [64]chan struct{}
}

// take waits for the turn of each count in writes, always in the same order.
func (t *turns) take(ctx context.Context, writes []store.Write) (done func(), err error) {
	t.once.Do(func() {
		for i := range t.slots {
			t.slots[i] = make(chan struct{}, 1)
		}
	})
	var wanted [len(t.slots)]bool
	for _, w := range writes {
		if w.Action == store.Increment {
			wanted[int(crc32.ChecksumIEEE([]byte(w.ID))%uint32(len(wanted)))] = true
		}
	}
	var held []chan struct{}
	done = func() {
		for _, slot := range held {
			<-slot
		}
	}
	for i, slot := range t.slots {
		if !wanted[i] {
			continue
		}
		select {
		case slot <- struct{}{}:
			held = append(held, slot)
		case <-ctx.Done():
			done()
			return nil, ctx.Err()
		}
	}
	return done, nil
}
