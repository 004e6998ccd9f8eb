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

	"golang.org/x/sync/errgroup"

	"rondo/gateways/payment"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/service/access"
	"rondo/service/intake"
	"rondo/service/intake/layout"
	"rondo/service/internal/change"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

// The stages of an import that every one has.
const (
	Checking  = "Checking"
	importing = "Importing"
)

// ImportRequest is a file of subscriptions, and what to do with it.
type ImportRequest struct {
	resources.ImportOptions
	// Content is nil to read Stripe's API.
	Content io.ReaderAt
	Size    int64
	// Customers, if set, is a file that has the customers' emails by their ids.
	Customers *io.SectionReader
	// LooseMap lets the map name headers that the file lacks.
	LooseMap bool
	// Progress, if set, is called at the start of each stage, and its result as more of it is done. A total that is not known is negative.
	Progress func(stage string, total int) func(more int)
	// Preview is given the lines of a dry run.
	Preview func(line string)
}

// importJob is one import under way.
type importJob struct {
	ImportRequest
	gateways *payment.Client
	file     *intake.File
	// began is the one time that says what is overdue, however long the import takes.
	began time.Time
	// exported has the ids that the file's subscriptions had in another shop, and inFile the references of a file that has no ids.
	exported, inFile map[string]bool
	stripe           stripeAnswers
	// sharesOrders is true if a model puts a customer's renewals of one day into one order.
	sharesOrders bool
}

// isForeign reports whether the file is in another system's layout. Stripe's API is, before it has been read.
func (job *importJob) isForeign() bool { return job.file == nil || job.file.Layout != nil }

// Import checks every row against the shop, and only then writes. Each batch commits by
// itself, and a unique key makes each subscription once, so it is safe to run again, or twice at once.
func Import(ctx context.Context, caller payments.Caller, who access.Caller, request ImportRequest) (ImportReport, error) {
	shop, job := caller.Shop, &importJob{ImportRequest: request, gateways: caller.Client}
	if err := job.open(shop.Trial(ctx, who)); err != nil {
		return job.newReport(), err
	}
	checked, err := job.check(ctx, shop, who)
	if err != nil || request.DryRun {
		return checked, err
	}
	if checked.Stopped(request.ImportOptions) {
		checked.Made, checked.Pending = 0, 0
		return checked, nil
	}
	report, err := job.write(ctx, shop, who)
	report.Summary = checked.Summary
	return report, err
}

// open reads the file, and asks Stripe for what that lacks.
func (job *importJob) open(c *change.Change) error {
	job.began, job.exported, job.inFile = c.Now, map[string]bool{}, map[string]bool{}
	if _, err := schedule.Zone(job.TimeZone); err != nil {
		return problem.Invalid("time_zone", "%v", err)
	}
	if err := c.Who.MustBeUnlimited("read the shop's Stripe account"); err != nil && job.Content == nil && job.From == layout.Stripe {
		return err
	}
	if _, why := namedMarket(c, job.MarketCode); why != "" && job.MarketCode != "" {
		return c.Result(problem.New(problem.Validation, "the market %q %s", problem.Clip(job.MarketCode), why))
	}
	if err := c.Result(nil); err != nil {
		return err
	}
	if err := job.readFile(c); err != nil {
		return err
	}
	if job.DryRun {
		slices.SortStableFunc(job.file.Entries, func(a, b *intake.Entry) int { return cmp.Compare(a.Reference, b.Reference) })
	}
	job.sharesOrders = slices.ContainsFunc(unit.Every[*resources.SubscriptionModel](c), func(m *resources.SubscriptionModel) bool { return m.GroupSameDay })
	if job.DryRun && job.sharesOrders {
		slices.SortStableFunc(job.file.Entries, func(a, b *intake.Entry) int { return cmp.Compare(a.Customer(), b.Customer()) })
	}
	unnumbered := slices.ContainsFunc(job.file.Entries, func(e *intake.Entry) bool { return e.Made })
	for _, entry := range job.file.Entries {
		if entry.RondoID != "" {
			job.exported[entry.RondoID] = true
		}
		if unnumbered {
			job.inFile[entry.Reference] = true
		}
	}
	return c.Result(job.askStripe(c))
}

// check works out every subscription in changes that are thrown away.
func (job *importJob) check(ctx context.Context, shop *change.Shop, who access.Caller) (ImportReport, error) {
	t, sums := job.newTally(), newSummary(job.began, job.DryRun)
	summarises := job.DryRun || job.isForeign() || job.file.Has("order_total")
	var summing errgroup.Group
	summing.SetLimit(1) // One batch is summed up while the next is read.
	err := job.pass(ctx, shop, Checking, func(entries []*intake.Entry) error {
		trial := shop.Trial(ctx, who)
		batch := job.read(trial, entries)
		if err := trial.Result(ctx.Err()); err != nil {
			return err
		}
		t.count(batch)
		if summarises {
			summing.Go(func() (err error) {
				defer problem.Recover(&err)
				return trial.Result(sums.add(trial, batch))
			})
		}
		return nil
	})
	err = cmp.Or(err, summing.Wait())
	report := t.report()
	if summarises {
		report.Summary = sums.total()
		if job.sharesOrders && report.Summary.DifferenceCount > 0 {
			report.Notes = append(report.Notes, "Each next total is that of the subscription alone. Those that share an order pay for shipping once.")
		}
	}
	return report, err
}

func (job *importJob) write(ctx context.Context, shop *change.Shop, who access.Caller) (ImportReport, error) {
	t := job.newTally()
	err := job.pass(ctx, shop, importing, func(entries []*intake.Entry) error {
		var batch []*imported
		err := shop.Commit(ctx, who, func(c *change.Change) error {
			batch = job.read(c, entries)
			insertAll(c, batch)
			return nil
		})
		if err == nil {
			t.count(batch)
		}
		return err
	})
	return t.report(), err
}

// pass takes the file through do, a batch at a time.
func (job *importJob) pass(ctx context.Context, shop *change.Shop, stage string, do func([]*intake.Entry) error) error {
	progress := job.stage(stage, len(job.file.Entries))
	for entries := range batches(job.file.Entries, shop.Look(ctx).BatchSize(importBatch)) {
		if err := do(entries); err != nil {
			return err
		}
		progress(len(entries))
	}
	return nil
}

func (job *importJob) stage(name string, total int) func(more int) {
	if job.Progress == nil {
		return func(int) {}
	}
	return job.Progress(name, total)
}
