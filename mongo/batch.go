package mongo

import (
	"context"

	driver "go.mongodb.org/mongo-driver/v2/mongo"

	"rondo/resources"
	"rondo/store"
)

// The driver holds a whole batch, of up to 16 MiB, before a budget sees any of it. So a sparing
// read takes a small first batch, and only a few such reads at a time go on to further ones.
const (
	fullBatch       = 5000
	firstBatch      = 32
	laterBatch      = 100
	laterBatchBytes = 1 << 20
)

var laterBatches = make(chan struct{}, 4)

// pace sizes the batches of one read.
type pace struct {
	sparing, hasTurn bool
	// largest is the bytes of the largest document so far.
	largest int
}

func newPace(ctx context.Context) *pace { return &pace{sparing: store.IsSparing(ctx), largest: 1} }

func (p *pace) first(q store.Query) int32 {
	switch {
	case !p.sparing:
		return fullBatch
	case q.Kind == resources.Deliveries && q.Only == nil:
		return 1 // A body can have megabytes.
	}
	return firstBatch
}

// next is called after each document, and prepares for the batch that follows the last.
func (p *pace) next(ctx context.Context, cursor *driver.Cursor) error {
	p.largest = max(p.largest, len(cursor.Current))
	if !p.sparing || cursor.RemainingBatchLength() > 0 || cursor.ID() == 0 {
		return nil
	}
	cursor.SetBatchSize(int32(min(laterBatchBytes/p.largest+1, laterBatch))) //nolint:gosec // It is at most laterBatch.
	if p.hasTurn {
		return nil
	}
	select {
	case laterBatches <- struct{}{}:
		p.hasTurn = true
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (p *pace) end() {
	if p.hasTurn {
		<-laterBatches
	}
}
