package change

import (
	"context"

	"rondo/service/memory"
)

// maxBatchReads is the bytes of records that a batch may read.
const maxBatchReads = 16 << 20

// withinBatchReads fails a batch of large records, so that it is halved. One record alone is never refused.
func withinBatchReads(ctx context.Context, ids []string) context.Context {
	if len(ids) == 1 {
		return ctx
	}
	return memory.Capped(ctx, maxBatchReads)
}
