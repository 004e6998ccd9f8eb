package service

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/renewals"
	"rondo/service/unit"
	"rondo/store"
)

const byHandBatch = 100

// DueWork is what is due first for one subscription.
type DueWork struct {
	Number, CustomerEmail string
	Step                  resources.Step
	At                    time.Time

	id, unpaidOrderID string
	cycles            int64
}

// Due lists the subscriptions that have something due, whether or not their runs are automatic.
func (s *Service) Due(ctx context.Context) ([]DueWork, error) {
	var due []DueWork
	now := s.shop.Look(ctx).Now
	candidates := store.Or{store.Compare{Field: "due_at", Op: store.AtMost, Value: now}, store.Null{Field: "parked_by", Not: true}, store.Null{Field: "hooked_by", Not: true}}
	found, err := s.db.Store.Find(store.Patiently(ctx), store.Query{Kind: resources.Subscriptions, Where: candidates, Only: []string{"id"}})
	for page := range slices.Chunk(schema.IDsOf(found), 1000) {
		c := s.shop.Look(ctx)
		for _, sub := range unit.All[*resources.Subscription](c, "id", page...) {
			if step, at := sub.Due(now); step != resources.NoStep {
				due = append(due, DueWork{sub.Number, sub.CustomerEmail, step, at, sub.ID, sub.UnpaidOrderID, sub.Cycles})
			}
		}
		err = c.Result(err)
	}
	return due, err
}

// RunDue does listed work in this process, makes its charges, and counts how its runs stand then.
// It is safe beside workers. progress is told how many more subscriptions are done.
func (s *Service) RunDue(ctx context.Context, due []DueWork, progress func(int)) (map[resources.RunStatus]int, error) {
	if s.Held(ctx) {
		return nil, ErrHeld
	}
	var err error
	began, outcomes := s.shop.Look(ctx).Now, map[resources.RunStatus]int{}
	for batch := range slices.Chunk(due, byHandBatch) {
		byID := map[string]DueWork{}
		for _, work := range batch {
			byID[work.id] = work
		}
		ids := slices.Sorted(maps.Keys(byID))
		err = errors.Join(err, s.asker.InBatch(ctx, ids, renewals.AdvanceByHand), s.Drain(ctx, CallGateway))
		touched := store.And{store.Eq("order_subscription_id", ids...), store.Compare{Field: "updated_at", Op: store.AtLeast, Value: began}}
		err = errors.Join(err, s.finishCharges(ctx, touched))
		c := s.shop.Look(ctx)
		for _, run := range unit.Where[*resources.Run](c, touched) {
			if before := byID[run.SubscriptionID]; run.Cycle > before.cycles || before.unpaidOrderID != "" && run.TargetOrderID == before.unpaidOrderID {
				outcomes[run.Status]++
			}
		}
		if c.Result(nil) != nil {
			return outcomes, c.Result(nil)
		}
		progress(len(batch))
	}
	return outcomes, errors.Join(err, s.Drain(ctx, AskForUsage), s.Drain(ctx, CheckSessions), s.Drain(ctx, CallGateway), s.Drain(ctx, AskBeforeSubscribing),
		s.Drain(ctx, WarnOfExpiry), s.Drain(ctx, WarnOfLapse), s.Drain(ctx, LapseMemberships))
}

// finishCharges waits for those charges of some runs that a worker took before this process could.
func (s *Service) finishCharges(ctx context.Context, runs store.Cond) error {
	c := s.shop.Look(ctx)
	var orderIDs []string
	for _, run := range unit.Where[*resources.Run](c, runs) {
		if run.Status == resources.RunInProgress && run.TargetOrderID != "" {
			orderIDs = append(orderIDs, run.TargetOrderID)
		}
	}
	return c.Result(s.processor.Finish(ctx, orderIDs))
}

// Drain gives each record that is due in a job's lanes one try, in this process and without a queue.
func (s *Service) Drain(ctx context.Context, job Job) error {
	tried := map[string]bool{}
	for {
		lanes, err := s.Lanes(ctx)
		before := len(tried)
		var batches errgroup.Group
		for _, lane := range lanes {
			if lane.Job != job {
				continue
			}
			ids, dueErr := lane.Due(ctx, cmp.Or(lane.Width.Size, byHandBatch))
			ids, err = slices.DeleteFunc(ids, func(id string) bool { return tried[id] }), errors.Join(err, dueErr)
			for _, id := range ids {
				tried[id] = true
			}
			if len(ids) > 0 {
				batches.Go(func() error { return s.Work(ctx, job, lane.Key, ids) })
			}
		}
		err = errors.Join(err, batches.Wait())
		if err != nil || len(tried) == before {
			return err
		}
	}
}
