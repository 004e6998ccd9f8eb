package transfer

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"strings"

	"rondo/resources/problem"
	"rondo/service/intake"
	"rondo/service/intake/layout"
	"rondo/service/internal/change"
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

// readFile reads the rows, and has a request's claim pay for them and for a batch. With an error the job may still have a file, for its headers.
func (job *importJob) readFile(c *change.Change) (err error) {
	ctx := c.Context()
	claim, held := memory.Of(ctx), 0
	hold := func(bytes int) error {
		held += bytes
		if claim != nil && held > maxUploaded {
			return fmt.Errorf("the rows take more than a request's limit of %d MiB of memory; use the command rondo import", maxUploaded>>20)
		}
		return cmp.Or(ctx.Err(), claim.Hold(ctx, bytes))
	}
	options := intake.Options{
		From: job.From, Map: job.Map, LooseMap: job.LooseMap, DateOrder: job.DateOrder, HasZone: job.TimeZone != "", Customers: job.Customers, Now: job.began, Hold: hold,
	}
	switch {
	case job.Content != nil:
		job.file, err = intake.Read(job.Content, job.Size, options)
	case job.From == layout.Stripe:
		job.file, err = intake.ReadStripe(job.stripePages(c), options)
	default:
		return problem.Invalid("inputs", "can't be blank, unless from is stripe")
	}
	switch {
	case err == nil:
		return claim.Hold(ctx, rowInBatch*min(job.file.Rows, importBatchRows))
	case problem.Of(err) != nil || ctx.Err() != nil || errors.Is(err, problem.ErrPanic):
		return cmp.Or(ctx.Err(), err)
	}
	var causes problem.List
	for cause := range strings.SplitSeq(err.Error(), "\n") {
		causes.Add(problem.New(problem.Validation, "%s", cause))
	}
	return causes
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
			// A customer's subscriptions may share orders, so neighbours stay together where there is room.
			if i+1 < len(entries) && rows < importBatchRows && bytes < importBatchBytes && i+1-start < 2*most && entry.Customer() == entries[i+1].Customer() {
				continue
			}
			if !yield(entries[start : i+1]) {
				return
			}
			start, rows, bytes = i+1, 0, 0
		}
	}
}
