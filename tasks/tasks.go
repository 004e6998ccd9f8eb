// Package tasks finds due work in the database, queues it on Asynq, and runs it.
// The database is the truth; Redis only wakes workers.
package tasks

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hibiken/asynq"

	"rondo/service"
)

// pool is an Asynq queue, and how many of its tasks one process runs at once.
type pool struct {
	name        string
	concurrency int
}

var (
	// Work on the database goes fastest a few batches at a time.
	databasePool = pool{"database", 3}
	// Work that waits on other servers needs room, so that a slow one leaves plenty for the rest.
	callPool = pool{"calls", 512}
	// Webhooks have their own, so that no number of slow ones keeps a payment waiting.
	webhookPool = pool{"webhooks", 512}
)

// shape is how the lanes of a job are cut into tasks.
type shape struct {
	pool pool
	// size is the records in a batch, and batches how many of one lane may be queued or in hand.
	size, batches int
	// grown, if set, is the records in a batch while more are due than the batches hold.
	grown int
	// eager is true if a worker that has done a batch takes the lane's next itself.
	eager bool
}

var shapes = map[service.Job]shape{
	service.AdvanceSubscriptions: {pool: databasePool, size: 100, batches: 12, grown: 300},
	service.WarnOfExpiry:         {pool: databasePool, size: 100, batches: 1},
	service.WarnOfLapse:          {pool: databasePool, size: 100, batches: 1},
	service.CheckSessions:        {pool: callPool, size: 5, batches: 4},
	service.LapseMemberships:     {pool: databasePool, size: 100, batches: 2},
	service.ApplyBulk:            {pool: databasePool, size: 1, batches: 2},
	service.EraseCustomers:       {pool: databasePool, size: 1, batches: 1},
	service.AskBeforeRuns:        {pool: callPool, eager: true},
	service.AskBeforeSubscribing: {pool: callPool, size: 20, batches: 4},
	service.AskForUsage:          {pool: callPool, size: 50, batches: 4},
	service.CallGateway:          {pool: callPool},
	service.Purge:                {pool: databasePool, size: 500, batches: 1},
	service.SendWebhooks:         {pool: webhookPool, size: 100, batches: 8, grown: 400},
	service.SendEmails:           {pool: callPool, size: 20, batches: 4},
	service.MoveClock:            {pool: callPool, size: 1, batches: 1},
}

func shapeOf(lane service.Lane) shape {
	s := shapes[lane.Job]
	if lane.Width.Size > 0 {
		s = shape{pool: s.pool, size: lane.Width.Size, batches: lane.Width.Batches}
	}
	return s
}

// Runner is one process's part in the background work of an installation.
type Runner struct {
	service   *service.Service
	log       *slog.Logger
	redis     *Redis
	client    *asynq.Client
	inspector *asynq.Inspector
	marks     marks
	// taking is held while a lane's room is counted and filled, so that two workers do not both fill it.
	taking sync.Mutex
	// works is false in a process that only queues.
	works bool
	wake  chan struct{}
	// choresLeft is set while a chore may have more to do.
	choresLeft atomic.Bool
	// movingClock is set while this process moves the test clock, and sweeps for itself.
	movingClock atomic.Bool
}

// New returns a runner, and makes it the service's queue.
func New(svc *service.Service, r *Redis, works bool, log *slog.Logger) *Runner {
	runner := &Runner{
		service: svc, log: log, redis: r, works: works, wake: make(chan struct{}, 1),
		client: asynq.NewClientFromRedisClient(r.Client), inspector: asynq.NewInspectorFromRedisClient(r.Client),
		// Named for the installation, so that several can share a Redis.
		marks: marks{redis: r.Client, prefix: "rondo:" + svc.Site.OrganizationID},
	}
	svc.UseQueue(runner)
	return runner
}

func (r *Runner) queue(p pool) string { return r.marks.prefix + ":" + p.name }

// Run sweeps and works until ctx ends, then finishes the work in hand.
func (r *Runner) Run(ctx context.Context) error {
	var servers []*asynq.Server
	defer func() {
		var stopping sync.WaitGroup
		for _, server := range servers {
			stopping.Go(server.Shutdown)
		}
		stopping.Wait()
	}()
	if r.works {
		for _, p := range []pool{databasePool, callPool, webhookPool} {
			server, err := r.startWorker(ctx, p)
			if err != nil {
				return err
			}
			servers = append(servers, server)
		}
	}
	r.choresLeft.Store(r.works)
	r.sweepUntilDone(ctx)
	return nil
}

// Wake implements service.Queue.
func (r *Runner) Wake() {
	if !r.movingClock.Load() {
		r.nudge()
	}
}

func (r *Runner) nudge() {
	select {
	case r.wake <- struct{}{}:
	default:
	}
}

// HasWorkers implements service.Queue.
func (r *Runner) HasWorkers(context.Context) bool {
	if r.works {
		return true
	}
	servers, err := r.inspector.Servers()
	return err == nil && slices.ContainsFunc(servers, func(s *asynq.ServerInfo) bool { return s.Queues[r.queue(databasePool)] > 0 })
}

// Ping reports whether Redis takes a write from a script, which is how tasks are queued. A replica does not, nor a server that is out of memory.
func (r *Runner) Ping(ctx context.Context) error {
	return r.redis.Eval(ctx, `return redis.call("SET", KEYS[1], "1", "EX", 10)`, []string{r.marks.prefix + ":probe"}).Err()
}
