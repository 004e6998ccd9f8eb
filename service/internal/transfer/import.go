// Package transfer owns work on many records at once: importing subscriptions,
// exporting any type, and bulk changes. It reads and writes rows, and leaves each
// record's rules to the room that owns them.
package transfer

import (
	"cmp"
	"context"
	"io"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/access"
	"rondo/service/intake"
	"rondo/service/internal/change"
)

const (
	// maxFaults is how many faults of an import are kept. The rest are only counted.
	maxFaults = 1000
)

// ImportRequest is a file of subscriptions, and what to do with it.
type ImportRequest struct {
	resources.ImportOptions
	Content io.ReaderAt
	Size    int64
	// Progress, if set, is called at the start of each stage, and its result as more of the subscriptions are done.
	Progress func(stage string, total int) func(more int)
	// Preview is given the lines of a dry run.
	Preview func(line string)
}

// ImportReport is what an import did, or in a dry run would do. Its counts are of subscriptions.
type ImportReport struct {
	Rows, Made, Existing, Refused int
	Faults                        []intake.Fault
	FaultCount                    int
	Notes                         []string
}

// Stopped reports whether faults kept an import with these options from writing.
func (r ImportReport) Stopped(options resources.ImportOptions) bool {
	return r.Refused > 0 && !options.SkipErrors
}

// importJob is one import under way.
type importJob struct {
	ImportRequest
	file *intake.File
	// began is the one time that says what is overdue, however long the import takes.
	began time.Time
	// exported has the ids that the file's subscriptions had in another shop.
	exported map[string]bool
}

// Import checks every row against the shop, and only then writes. Each batch commits by
// itself, and a unique key makes each subscription once, so it is safe to run again, or twice at once.
func Import(ctx context.Context, shop *change.Shop, who access.Caller, request ImportRequest) (ImportReport, error) {
	job, err := newImportJob(shop.Look(ctx), request)
	if err != nil {
		return ImportReport{}, err
	}
	size := shop.Look(ctx).BatchSize(importBatch)
	report, err := job.pass("Checking", size, func(entries []*intake.Entry) ([]*imported, error) {
		trial := shop.Trial(ctx, who)
		batch := job.read(trial, entries)
		return batch, trial.Result(ctx.Err())
	})
	if err != nil || request.DryRun {
		return report, err
	}
	if report.Stopped(request.ImportOptions) {
		report.Made = 0
		return report, nil
	}
	return job.pass("Importing", size, func(entries []*intake.Entry) (batch []*imported, err error) {
		err = shop.Commit(ctx, who, func(c *change.Change) error {
			batch = job.read(c, entries)
			insertAll(c, batch)
			return nil
		})
		return batch, err
	})
}

func newImportJob(c *change.Change, request ImportRequest) (*importJob, error) {
	if _, err := schedule.Zone(request.TimeZone); err != nil {
		return nil, problem.Invalid("time_zone", "%v", err)
	}
	if _, why := namedMarket(c, request.MarketCode); why != "" && request.MarketCode != "" {
		return nil, c.Result(problem.New(problem.Validation, "the market %q %s", problem.Clip(request.MarketCode), why))
	}
	if err := c.Result(nil); err != nil {
		return nil, err
	}
	file, err := readFile(c.Context(), request)
	if err != nil {
		return nil, err
	}
	if request.DryRun {
		slices.SortStableFunc(file.Entries, func(a, b *intake.Entry) int { return cmp.Compare(a.Reference, b.Reference) })
	}
	job := &importJob{request, file, c.Shop.Look(c.Context()).Now, map[string]bool{}}
	for _, entry := range file.Entries {
		if entry.RondoID != "" {
			job.exported[entry.RondoID] = true
		}
	}
	return job, nil
}

// pass takes the file through do, a batch at a time, and counts what that finds.
func (job *importJob) pass(stage string, size int, do func([]*intake.Entry) ([]*imported, error)) (ImportReport, error) {
	report, progress := ImportReport{Rows: job.file.Rows, Notes: job.file.Notes}, func(int) {}
	if job.Progress != nil {
		progress = job.Progress(stage, len(job.file.Entries))
	}
	for entries := range batches(job.file.Entries, size) {
		batch, err := do(entries)
		if err != nil {
			return report, err
		}
		for _, im := range batch {
			job.count(&report, im)
		}
		progress(len(entries))
	}
	slices.SortStableFunc(report.Faults, func(a, b intake.Fault) int { return a.Row - b.Row })
	return report, nil
}

func (job *importJob) count(report *ImportReport, im *imported) {
	switch {
	case len(im.faults) > 0:
		report.Refused++
		report.FaultCount += len(im.faults)
		report.Faults = append(report.Faults, im.faults[:min(len(im.faults), maxFaults-len(report.Faults))]...)
	case im.exists:
		report.Existing++
	default:
		report.Made++
		if job.DryRun {
			for _, line := range im.describe() {
				job.Preview(line)
			}
		}
	}
}
