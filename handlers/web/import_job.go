package web

import (
	"context"
	"crypto/rand"
	"errors"
	"net/url"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"rondo/resources/problem"
	"rondo/service"
	"rondo/service/memory"
)

const (
	// A server keeps maxImports, each until importLife after it has ended.
	maxImports, importLife = 4, time.Hour
	// maxPreview is how many lines of a preview are shown, and how many differences.
	maxPreview = 400
)

var (
	errImportGone = problem.New(problem.NotFound, "this server no longer has that import, or a newer preview has taken its place; choose the file again, which makes nothing twice")
	errReplaced   = problem.New(problem.Validation, "a newer preview has taken the place of this one")
)

// imports are those that this server's pages have started. One runs at a time, which bounds their memory.
type imports struct {
	turn sync.Mutex
	mu   sync.Mutex
	jobs []*importJob
}

// importJob is an import, or its preview, that goes on after its request.
type importJob struct {
	ID string
	// owner is the token of the sign-in that started it, and chosen what its form had.
	owner  string
	chosen url.Values
	files  importFiles
	dryRun bool
	cancel func()
	done   chan struct{}
	// refused is why its form's import became this preview, and seen whether its end has been shown.
	refused problem.List
	seen    atomic.Bool

	mu       sync.Mutex
	progress importProgress

	// These may be read once it is done.
	report  service.ImportReport
	stopped bool
	err     error
	lines   []string
	more    int
}

type importProgress struct {
	Stage       string
	Done, Total int64
}

// startImport runs an import in its turn. It ends the visitor's earlier previews, which no one is looking at.
func (v *visit) startImport(files importFiles, request service.ImportRequest) (*importJob, error) {
	ctx, cancel := context.WithCancel(memory.Without(context.WithoutCancel(v.Context())))
	chosen := url.Values{}
	for _, name := range importChoices {
		chosen[name] = v.PostForm[name]
	}
	job := &importJob{
		ID: rand.Text(), owner: v.Token, chosen: chosen, files: files, dryRun: request.DryRun, cancel: cancel, done: make(chan struct{}), refused: v.refused,
		progress: importProgress{Stage: "Waiting for another import"},
	}
	all, svc, who := &v.site.imports, v.site.Service, v.who
	if !all.add(job) {
		cancel()
		return nil, problem.New(problem.Unavailable, "other imports are under way; try again when one has ended")
	}
	request.Progress, request.Preview = job.enter, job.show
	go job.run(all, func() (err error) {
		job.report, err = svc.Import(ctx, who, request)
		job.stopped = job.report.Stopped(request.ImportOptions)
		return err
	})
	return job, nil
}

func (job *importJob) run(all *imports, do func() error) {
	all.turn.Lock()
	defer func() {
		all.turn.Unlock()
		job.cancel()
		close(job.done)
		id := job.ID
		time.AfterFunc(importLife, func() { all.drop(id) })
	}()
	defer problem.Recover(&job.err)
	job.enter("Reading the file", -1)
	job.err = do()
	if errors.Is(job.err, context.Canceled) {
		job.err = errReplaced
	}
	if summary := job.report.Summary; summary != nil {
		summary.Differences = slices.Clone(summary.Differences[:min(len(summary.Differences), maxPreview)])
	}
}

func (job *importJob) enter(stage string, total int) func(int) {
	job.mu.Lock()
	defer job.mu.Unlock()
	job.progress = importProgress{Stage: stage, Total: int64(total)}
	return func(more int) {
		job.mu.Lock()
		defer job.mu.Unlock()
		job.progress.Done += int64(more)
	}
}

func (job *importJob) show(line string) {
	if len(job.lines) < maxPreview {
		job.lines = append(job.lines, line)
	} else {
		job.more++
	}
}

func (job *importJob) howFar() *importProgress {
	job.mu.Lock()
	defer job.mu.Unlock()
	return new(job.progress)
}

// endsWithin waits for the job, and reports whether it is done, which its caller then shows.
func (job *importJob) endsWithin(wait time.Duration) bool {
	select {
	case <-job.done:
	case <-time.After(wait):
	}
	job.seen.Store(job.isDone())
	return job.seen.Load()
}

func (job *importJob) isDone() bool {
	select {
	case <-job.done:
		return true
	default:
		return false
	}
}

func (job *importJob) path() string { return ImportPath + "/" + job.ID }

// add reports false if there is no room, as every job is still under way.
func (all *imports) add(job *importJob) bool {
	all.mu.Lock()
	defer all.mu.Unlock()
	all.jobs = slices.DeleteFunc(all.jobs, func(other *importJob) bool {
		replaced := other.owner == job.owner && other.dryRun && !other.isDone()
		if replaced {
			other.cancel()
		}
		return replaced
	})
	if oldest := slices.IndexFunc(all.jobs, (*importJob).isDone); len(all.jobs) == maxImports && oldest >= 0 {
		all.jobs = slices.Delete(all.jobs, oldest, oldest+1)
	}
	if len(all.jobs) == maxImports {
		return false
	}
	all.jobs = append(all.jobs, job)
	return true
}

func (all *imports) drop(id string) {
	all.mu.Lock()
	defer all.mu.Unlock()
	all.jobs = slices.DeleteFunc(all.jobs, func(job *importJob) bool { return job.ID == id })
}

// find returns nil if the job is gone, or is another sign-in's.
func (all *imports) find(id, owner string) *importJob {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, job := range all.jobs {
		if job.ID == id && job.owner == owner {
			return job
		}
	}
	return nil
}

// unseen returns a sign-in's newest job whose end has not been shown, or nil.
func (all *imports) unseen(owner string) *importJob {
	all.mu.Lock()
	defer all.mu.Unlock()
	for _, job := range slices.Backward(all.jobs) {
		if job.owner == owner && !job.seen.Load() {
			return job
		}
	}
	return nil
}
