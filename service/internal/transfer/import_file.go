package transfer

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"rondo/resources/problem"
	"rondo/service/intake"
	"rondo/service/memory"
)

const (
	// A batch ends at so many subscriptions, rows or bytes of cells.
	importBatch      = 200
	importBatchRows  = 1000
	importBatchBytes = 1 << 20
	// rowInBatch is the memory that the records of a row take.
	rowInBatch = 16 << 10
	// maxUploaded is the memory that the rows of a request may take. A command has its process to itself.
	maxUploaded = 32 << 20
)

// readFile reads the rows, and has a request's claim pay for them and for a batch.
func readFile(ctx context.Context, request ImportRequest) (*intake.File, error) {
	claim, held := memory.Of(ctx), 0
	hold := func(bytes int) error {
		held += bytes
		if claim != nil && held > maxUploaded {
			return fmt.Errorf("the rows take more than a request's limit of %d MiB of memory; use the command rondo import", maxUploaded>>20)
		}
		return cmp.Or(ctx.Err(), claim.Hold(ctx, bytes))
	}
	file, err := intake.Read(request.Content, request.Size, intake.Options{Map: request.Map, DateOrder: request.DateOrder, Hold: hold})
	switch {
	case memory.IsBusy(err) || ctx.Err() != nil:
		return nil, cmp.Or(ctx.Err(), err)
	case err != nil:
		return nil, problem.New(problem.Validation, "%v", err)
	}
	return file, claim.Hold(ctx, rowInBatch*min(file.Rows, importBatchRows))
}

// batches splits entries into the parts that commit together.
func batches(entries []*intake.Entry, most int) iter.Seq[[]*intake.Entry] {
	return func(yield func([]*intake.Entry) bool) {
		var start, rows, bytes int
		for i, entry := range entries {
			ownRows, ownBytes := entry.Size()
			rows, bytes = rows+ownRows, bytes+ownBytes
			if i+1-start < most && rows < importBatchRows && bytes < importBatchBytes && i+1 < len(entries) {
				continue
			}
			if !yield(entries[start : i+1]) {
				return
			}
			start, rows, bytes = i+1, 0, 0
		}
	}
}
