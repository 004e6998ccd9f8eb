package service

import (
	"context"
	"errors"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/metrics"
	"rondo/store"
)

func (s *Service) backlogs(ctx context.Context) (b metrics.Backlogs, err error) {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	c := s.look(ctx)
	// A run that waits for the payment of the one before is not due.
	overdue := store.And{
		store.Eq("status", string(resources.Active)), store.Compare{Field: "next_run_at", Op: store.AtMost, Value: c.Now},
		store.Compare{Field: "due_at", Op: store.AtMost, Value: c.Now},
	}
	var errs [3]error
	b.Runs, errs[0] = c.backlog(resources.Subscriptions, overdue, "next_run_at")
	b.Payments, errs[1] = c.backlog(resources.PaymentAttempts, nil, "created_at")
	b.Webhooks.Count, errs[2] = s.db.Store.Count(ctx, store.Query{Kind: resources.Deliveries, Where: pendingDeliveries})
	return b, c.Result(errors.Join(errs[:]...))
}

func (c *change) backlog(kind *schema.Kind, where store.Cond, since string) (b metrics.Backlog, err error) {
	q := store.Query{Kind: kind, Where: where, Sort: []store.Order{{Field: since}}, Limit: 1}
	for _, oldest := range c.Query(q) {
		at, _ := kind.Field(since).Get(oldest).(time.Time)
		b.Oldest = c.Now.Sub(at)
		b.Count, err = c.service.db.Store.Count(c.Context(), q)
	}
	return b, err
}

// countRuns counts the runs that a committed change has ended.
func (s *Service) countRuns(events []happening) {
	for _, h := range events {
		switch h.event.Name {
		case "recurring_order_copies.complete":
			s.Metrics.Runs.WithLabelValues(string(resources.RunCompleted)).Inc()
		case "recurring_order_copies.fail":
			s.Metrics.Runs.WithLabelValues(string(resources.RunFailed)).Inc()
		case "recurring_order_copies.abort":
			s.Metrics.Runs.WithLabelValues(string(resources.RunAborted)).Inc()
		}
	}
}
