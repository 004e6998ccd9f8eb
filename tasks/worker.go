package tasks

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/hibiken/asynq"

	"rondo/service"
)

const (
	pollEvery = 200 * time.Millisecond
	// A test shop is waited on by its tests, so it trades some idle work for quicker answers. Webhooks need none of that,
	// as moving the clock sends them itself.
	pollEveryInTests = 50 * time.Millisecond
	finishWithin     = 25 * time.Second
)

// startWorker runs one pool's tasks. They get ctx, not Asynq's own, so that
// they learn of a shutdown when it starts and are never cut off by it.
func (r *Runner) startWorker(ctx context.Context, p pool) (*asynq.Server, error) {
	poll := pollEvery
	if r.service.Site.TestMode && p != webhookPool {
		poll = pollEveryInTests
	}
	server := asynq.NewServerFromRedisClient(r.redis.Client, asynq.Config{
		Queues: map[string]int{r.queue(p): 1}, Concurrency: p.concurrency,
		TaskCheckInterval: poll, ShutdownTimeout: finishWithin,
		// Rondo schedules, groups and keeps no task, so these have next to nothing to do.
		DelayedTaskCheckInterval: time.Minute, JanitorInterval: time.Hour,
		Logger: asynqLog{r.log}, LogLevel: asynq.ErrorLevel,
	})
	return server, server.Start(asynq.HandlerFunc(func(_ context.Context, task *asynq.Task) error {
		r.handle(ctx, task)
		return nil // Work that failed is still due in the database, so Asynq need not retry it.
	}))
}

func (r *Runner) handle(ctx context.Context, task *asynq.Task) {
	var b batch
	if err := json.Unmarshal(task.Payload(), &b); err != nil {
		r.log.Error("dropping an unreadable task", "error", err)
		return
	}
	// Once its marks have lapsed, a sweep queues the same records afresh.
	now, err := r.marks.now(context.WithoutCancel(ctx))
	if err != nil || now >= b.Until {
		return
	}
	if b.Until-now < markLife.Milliseconds()/2 && r.marks.renew(context.WithoutCancel(ctx), b, now) != nil {
		return
	}
	r.run(ctx, b)
	if b.Job == service.Purge {
		r.choresLeft.Store(true)
	}
	r.nudge()
	for more := shapes[b.Job].eager; more && ctx.Err() == nil; r.nudge() {
		more = r.runNext(ctx, b)
	}
}

// runNext does the next batch of a lane, if it has one. Otherwise the lane's room would stand empty until a sweep and the queue's
// next poll, which is as long as a slow call takes. Whatever goes wrong here, the sweep meets too, and logs.
func (r *Runner) runNext(ctx context.Context, last batch) bool {
	lanes, err := r.service.Lanes(ctx)
	i := slices.IndexFunc(lanes, func(lane service.Lane) bool { return lane.Job == last.Job && lane.Key == last.Key })
	if err != nil || i < 0 {
		return false
	}
	batches, _ := r.takeDue(ctx, lanes[i])
	if len(batches) == 0 {
		return false
	}
	_ = r.enqueue(ctx, batches[1:])
	r.run(ctx, batches[0])
	return true
}

// run does a batch, and keeps its marks alive meanwhile.
func (r *Runner) run(ctx context.Context, b batch) {
	inHand := context.WithoutCancel(ctx)
	done := make(chan struct{})
	var renewing sync.WaitGroup
	renewing.Go(func() { r.keepMarked(inHand, b, done) })

	var err error
	defer func() {
		close(done)
		renewing.Wait()
		_ = r.marks.release(inHand, b, err != nil) // They lapse by themselves too.
	}()
	if b.Job == service.MoveClock {
		err = r.moveClock(ctx)
	} else {
		err = r.service.Work(ctx, b.Job, b.Key, b.IDs)
	}
	if ctx.Err() != nil {
		err = nil
	} else if err != nil {
		r.log.Error("work failed, and will be tried again", "job", b.Job, "error", err)
	}
}

func (r *Runner) keepMarked(ctx context.Context, b batch, done <-chan struct{}) {
	ticks := time.NewTicker(markLife / 4)
	defer ticks.Stop()
	for {
		select {
		case <-done:
			return
		case <-ticks.C:
			if now, err := r.marks.now(ctx); err == nil {
				_ = r.marks.renew(ctx, b, now)
			}
		}
	}
}

type asynqLog struct{ log *slog.Logger }

func (l asynqLog) Debug(args ...any) { l.log.Debug("queue", "detail", fmt.Sprint(args...)) }
func (l asynqLog) Info(args ...any)  { l.log.Info("queue", "detail", fmt.Sprint(args...)) }
func (l asynqLog) Warn(args ...any)  { l.log.Warn("queue", "detail", fmt.Sprint(args...)) }
func (l asynqLog) Error(args ...any) { l.log.Error("queue", "detail", fmt.Sprint(args...)) }
func (l asynqLog) Fatal(args ...any) { l.Error(args...) }
