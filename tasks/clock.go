package tasks

import (
	"context"
	"sync"
	"time"

	"rondo/service"
)

// moveClock takes the test clock to its target, one due time after another.
func (r *Runner) moveClock(ctx context.Context) error {
	r.movingClock.Store(true)
	defer r.movingClock.Store(false)
	for pause := time.Duration(0); ctx.Err() == nil; time.Sleep(pause) {
		worked, err := r.sweepHere(ctx)
		if err != nil {
			return err
		}
		moved, arrived, err := r.service.StepClock(ctx)
		if err != nil || arrived {
			return err
		}
		if pause = min(pause+2*time.Millisecond, 50*time.Millisecond); worked || moved {
			pause = 0
		}
	}
	return nil
}

// sweepHere is a sweep that runs each lane's first batch itself, and queues
// only the rest. A year has thousands of steps, and waiting for the queue's
// next poll at each would take minutes.
func (r *Runner) sweepHere(ctx context.Context) (worked bool, err error) {
	lanes, err := r.service.Lanes(ctx)
	var running sync.WaitGroup
	defer running.Wait()
	for _, lane := range lanes {
		if lane.Job == service.MoveClock || err != nil {
			continue
		}
		var batches []batch
		if batches, err = r.takeDue(ctx, lane); err == nil && len(batches) > 0 {
			worked = true
			running.Go(func() { r.run(ctx, batches[0]) })
			err = r.enqueue(ctx, batches[1:])
		}
	}
	return worked, err
}
