package tasks

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"time"

	"github.com/hibiken/asynq"

	"rondo/service"
)

const (
	sweepEvery  = time.Second
	choresEvery = time.Minute
	// sweepGap keeps a stream of wake-ups from turning into a busy loop. While they keep coming, it grows to busyGap.
	sweepGap, busyGap = 10 * time.Millisecond, 50 * time.Millisecond
	// maxBacklog is where a process without workers stops queueing, as there may be none anywhere.
	maxBacklog = 1000
)

func (r *Runner) sweepUntilDone(ctx context.Context) {
	ticks, chores := time.NewTicker(sweepEvery), time.NewTicker(choresEvery)
	defer ticks.Stop()
	defer chores.Stop()
	if !r.works {
		ticks.Stop()
		chores.Stop()
	}
	for failing, gap := false, sweepGap; ; {
		began := time.Now() //nolint:forbidigo // It measures the sweep's own cost.
		// An outage is logged when it starts and when it ends, not every second.
		switch err := r.sweep(ctx); {
		case ctx.Err() != nil:
			return
		case err != nil && !failing:
			failing = true
			r.log.Error("cannot queue due work; it waits in the database", "error", err)
		case err == nil && failing:
			failing = false
			r.log.Info("queueing due work again")
		}
		// Sweeps that a busy database makes slow come less often.
		if took := time.Since(began); gap == busyGap { //nolint:forbidigo // As above.
			time.Sleep(min(2*took, 2*busyGap))
		}
		time.Sleep(gap)
		gap = min(gap+sweepGap/2, busyGap)
		if len(r.wake) == 0 {
			gap = sweepGap
		}
		select {
		case <-ctx.Done():
			return
		case <-chores.C:
			r.choresLeft.Store(true)
		case <-ticks.C:
		case <-r.wake:
		}
	}
}

func (r *Runner) sweep(ctx context.Context) error {
	if !r.works && r.backedUp() {
		return nil
	}
	lanes, err := r.service.Lanes(ctx)
	if err == nil && r.choresLeft.Swap(false) {
		var chores []service.Lane
		chores, err = r.service.Chores(ctx)
		lanes = append(lanes, chores...)
	}
	for _, lane := range lanes {
		batches, takeErr := r.takeDue(ctx, lane)
		err = errors.Join(err, takeErr, r.enqueue(ctx, batches))
	}
	return err
}

func (r *Runner) backedUp() bool {
	return slices.ContainsFunc([]pool{databasePool, callPool, webhookPool}, func(p pool) bool {
		beyond, _ := r.inspector.ListPendingTasks(r.queue(p), asynq.PageSize(1), asynq.Page(maxBacklog))
		return len(beyond) > 0
	})
}

// takeDue marks as many batches of a lane's due records as it has room for.
func (r *Runner) takeDue(ctx context.Context, lane service.Lane) ([]batch, error) {
	if first, err := lane.Due(ctx, 1); err != nil || len(first) == 0 {
		return nil, err
	}
	r.taking.Lock()
	defer r.taking.Unlock()
	now, err := r.marks.now(ctx)
	if err != nil {
		return nil, err
	}
	shape := shapeOf(lane)
	inHand, err := r.marks.batches(ctx, lane, now)
	free := shape.batches - inHand
	// Topping a busy lane up only when it is half empty saves reading past its marked records after every batch.
	// The database's batches wait their turn anyway. Others run at once, so a few small ones are no reason to wait.
	busy := lane.Width.Size == 0 && inHand > shape.batches/2
	if err != nil || free <= 0 || busy && shape.pool == databasePool {
		return nil, err
	}
	// Marks are read before the database, so a record that is finished in between is seen in one of them.
	marked, err := r.marks.records(ctx, lane, now)
	if err != nil || busy && len(marked) > shape.batches*shape.size/2 {
		return nil, err
	}
	room := free * max(shape.size, shape.grown)
	due, err := lane.Due(ctx, len(marked)+room)
	due = slices.DeleteFunc(due, func(id string) bool { return marked[id] })
	due = due[:min(room, len(due))]
	var batches []batch
	for ids := range slices.Chunk(due, max(shape.size, (len(due)+free-1)/free)) {
		b, err := r.marks.take(ctx, lane, ids, now)
		if err != nil {
			return batches, err
		}
		if len(b.IDs) > 0 {
			batches = append(batches, b)
		}
	}
	return batches, err
}

func (r *Runner) enqueue(ctx context.Context, batches []batch) error {
	for _, b := range batches {
		payload, err := json.Marshal(b)
		if err != nil {
			return err
		}
		if _, err := r.client.EnqueueContext(ctx, asynq.NewTask(string(b.Job), payload), asynq.Queue(r.queue(shapes[b.Job].pool))); err != nil {
			return err
		}
	}
	return nil
}
