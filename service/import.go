package service

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schedule"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/intake"
)

const (
	importBatch = 200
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

// importing is one import under way.
type importing struct {
	ImportRequest
	file *intake.File
	// began is the one time that says what is overdue, however long the import takes.
	began time.Time
	// exported has the ids that the file's subscriptions had in another shop.
	exported map[string]bool
}

// Import checks every row against the shop, and only then writes. Each batch commits by
// itself, and a unique key makes each subscription once, so it is safe to run again, or twice at once.
func (s *Service) Import(ctx context.Context, who access.Caller, request ImportRequest) (ImportReport, error) {
	if err := cmp.Or(who.May(schema.Create, resources.Imports), s.checkImportOptions(ctx, request.ImportOptions)); err != nil {
		return ImportReport{}, err
	}
	file, err := intake.Read(request.Content, request.Size, intake.Options{Map: request.Map, DateOrder: request.DateOrder})
	if err != nil {
		return ImportReport{}, problem.New(problem.Validation, "%v", err)
	}
	if request.DryRun {
		slices.SortStableFunc(file.Entries, func(a, b *intake.Entry) int { return cmp.Compare(a.Reference, b.Reference) })
	}
	job := &importing{request, file, s.look(ctx).Now, map[string]bool{}}
	for _, entry := range file.Entries {
		if entry.RondoID != "" {
			job.exported[entry.RondoID] = true
		}
	}
	report, err := job.pass("Checking", func(work func(*change) error) error {
		trial := s.trial(ctx, who)
		return trial.Result(cmp.Or(work(trial), ctx.Err()))
	})
	if err != nil || request.DryRun {
		return report, err
	}
	if report.Stopped(request.ImportOptions) {
		report.Made = 0
		return report, nil
	}
	return job.pass("Importing", func(work func(*change) error) error { return s.commit(ctx, who, work) })
}

func (s *Service) checkImportOptions(ctx context.Context, options resources.ImportOptions) error {
	c := s.look(ctx)
	if _, err := schedule.Zone(options.TimeZone); err != nil {
		return problem.Invalid("time_zone", "%v", err)
	}
	if _, why := c.importMarket(options.MarketCode); why != "" && options.MarketCode != "" {
		return c.Result(problem.New(problem.Validation, "the market %q %s", problem.Clip(options.MarketCode), why))
	}
	return c.Result(nil)
}

// pass takes every batch through run, which may start one again.
func (job *importing) pass(stage string, run func(func(*change) error) error) (ImportReport, error) {
	report, progress := ImportReport{Rows: job.file.Rows, Notes: job.file.Notes}, func(int) {}
	if job.Progress != nil {
		progress = job.Progress(stage, len(job.file.Entries))
	}
	for entries := range slices.Chunk(job.file.Entries, importBatch) {
		var arrivals []*arrival
		if err := run(func(c *change) error {
			arrivals = c.importAll(job, entries)
			return nil
		}); err != nil {
			return report, err
		}
		for _, a := range arrivals {
			job.count(&report, a)
		}
		progress(len(entries))
	}
	slices.SortStableFunc(report.Faults, func(a, b intake.Fault) int { return a.Row - b.Row })
	return report, nil
}

func (job *importing) count(report *ImportReport, a *arrival) {
	switch {
	case len(a.faults) > 0:
		report.Refused, report.FaultCount = report.Refused+1, report.FaultCount+len(a.faults)
		report.Faults = append(report.Faults, a.faults[:min(len(a.faults), maxFaults-len(report.Faults))]...)
	case a.exists:
		report.Existing++
	default:
		if report.Made++; job.DryRun {
			for _, line := range a.describe() {
				job.Preview(line)
			}
		}
	}
}

// saveImport does an import that came through the API, and keeps its report.
func (s *Service) saveImport(ctx context.Context, who access.Caller, edit Edit) (schema.Record, error) {
	record, problems := schema.New[*resources.Import](), slices.Clone(edit.Problems)
	if problems.Add(assign(record, edit)...); len(problems) > 0 {
		return nil, problems
	}
	content, text := []byte(record.Inputs), ""
	if json.Unmarshal(record.Inputs, &text) == nil {
		content = []byte(text)
	}
	if record.Format == "xlsx" {
		var err error
		if content, err = base64.StdEncoding.DecodeString(text); err != nil {
			return nil, problem.Invalid("inputs", "must be the workbook in base64")
		}
	}
	report, err := s.Import(ctx, who, ImportRequest{
		ImportOptions: record.ImportOptions, Content: bytes.NewReader(content), Size: int64(len(content)),
		Preview: func(line string) { record.Preview = append(record.Preview, line) },
	})
	if err != nil {
		return nil, err
	}
	record.ErrorsLog = map[string][]string{}
	for _, fault := range report.Faults {
		row := strconv.Itoa(fault.Row)
		record.ErrorsLog[row] = append(record.ErrorsLog[row], fault.Error())
		problems = append(problems, problem.New(problem.Validation, "%v", fault).Under("/data/attributes/inputs"))
	}
	if report.Stopped(record.ImportOptions) {
		return nil, problems
	}
	record.Rows, record.Made, record.Existing, record.Faults, record.Warnings = int64(report.Rows), int64(report.Made), int64(report.Existing), int64(report.FaultCount), report.Notes
	err = s.commit(ctx, who, func(c *change) error {
		c.Insert(record)
		if err := c.checkKey(edit.Key); err != nil {
			return err
		}
		c.spendKey(edit.Key, record)
		return nil
	})
	if err == nil && edit.Key != nil {
		edit.Key.spent = true
	}
	return record, err
}
