package service

import (
	"context"
	"errors"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/metrics"
	"rondo/store"
)

func (s *Service) backlogs(ctx context.Context) (b metrics.Backlogs, err error) {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	c := s.shop.Look(ctx)
	// A run that waits for the payment of the one before is not due.
	overdue := store.And{
		store.Eq("status", string(resources.Active)), store.Compare{Field: "next_run_at", Op: store.AtMost, Value: c.Now},
		store.Or{store.Compare{Field: "due_at", Op: store.AtMost, Value: c.Now}, store.Null{Field: "ask_at", Not: true}},
	}
	var errs [3]error
	b.Runs, errs[0] = s.backlog(c, resources.Subscriptions, overdue, "next_run_at")
	b.Payments, errs[1] = s.backlog(c, resources.PaymentAttempts, nil, "created_at")
	b.Webhooks.Count, errs[2] = s.db.Store.Count(ctx, store.Query{Kind: resources.Deliveries, Where: pendingDeliveries})
	return b, c.Result(errors.Join(errs[:]...))
}

func (s *Service) backlog(c *change.Change, kind *schema.Kind, where store.Cond, since string) (b metrics.Backlog, err error) {
	q := store.Query{Kind: kind, Where: where, Sort: []store.Order{{Field: since}}, Limit: 1}
	for _, oldest := range c.Query(q) {
		at, _ := kind.Field(since).Get(oldest).(time.Time)
		b.Oldest = c.Now.Sub(at)
		b.Count, err = s.db.Store.Count(c.Context(), q)
	}
	return b, err
}
