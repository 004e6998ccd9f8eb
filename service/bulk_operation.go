package service

import (
	"context"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/filter"
	"rondo/service/unit"
	"rondo/store"
)

// A bulk operation commits bulkBatch records at a time, and gives its worker back after bulkSteps commits.
const bulkBatch, bulkSteps = 50, 20

func (c *change) saveBulk(op *resources.BulkOperation) (err error) {
	op.Actor, op.IDs, c.wake = c.actor, slices.Compact(slices.Sorted(slices.Values(op.IDs))), true
	if op.Unit != nil && op.CurrencyCode == "" {
		for _, list := range unit.Every[*resources.PriceList](c) {
			if op.CurrencyCode != "" && op.CurrencyCode != list.CurrencyCode {
				return problem.Invalid("currency_code", "is needed with unit_amount_cents, as the shop has several currencies")
			}
			op.CurrencyCode = list.CurrencyCode
		}
	}
	if op.Total = int64(len(op.IDs)); op.Total > 0 {
		return nil
	}
	where, err := selectionOf(op)
	if err == nil {
		op.Total, err = c.service.db.Store.Count(c.Context(), store.Query{Kind: op.Subjects(), Where: where})
	}
	return err
}

// selectionOf selects the records that match, are older than the operation, and are not done.
func selectionOf(op *resources.BulkOperation) (store.Cond, error) {
	matching, err := filter.ParseAll(access.System, op.Subjects(), op.Filters.Values())
	return store.And{store.Compare{Field: "id", Op: store.Greater, Value: op.Cursor}, store.Compare{Field: "id", Op: store.Less, Value: op.ID}, matching}, err
}

func (s *Service) workBulk(ctx context.Context, id string) (err error) {
	for step, more := 0, true; more && err == nil && step < bulkSteps && ctx.Err() == nil; step++ {
		err = s.commit(context.WithoutCancel(ctx), access.System, func(c *change) error {
			op := unit.Get[*resources.BulkOperation](c, id)
			if more = op != nil && op.CompletedAt.IsZero(); !more {
				return nil
			}
			return c.stepBulk(op)
		})
	}
	return err
}

// stepBulk tries each record in a rehearsal first. A refusal leaves that half changed, so it ends the step.
func (c *change) stepBulk(op *resources.BulkOperation) error {
	ids, err := c.nextSubjects(op)
	if len(ids) == 0 || err != nil {
		op.Complete(c.Now)
		return err
	}
	trial := c.service.trial(c.Context(), access.System)
	c.actor, c.wake = op.Actor, true
	for _, each := range []*change{trial, c} {
		if each.Fetch(op.Subjects(), "id", ids...); op.Subjects() == resources.Subscriptions {
			each.Fetch(resources.SubscriptionItems, "order_subscription_id", ids...)
		}
	}
	for _, id := range ids {
		events := len(trial.events)
		if refusal := trial.Result(trial.applyBulk(op, id)); problem.Of(refusal) != nil {
			op.Did(id, false, refusal)
			break
		} else if refusal != nil {
			return refusal
		}
		op.Did(id, len(trial.events) > events, nil)
		if op.DryRun {
			continue
		}
		if err := c.applyBulk(op, id); problem.Of(err) != nil {
			return store.ErrConflict // The record has changed since the rehearsal read it.
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (c *change) nextSubjects(op *resources.BulkOperation) ([]string, error) {
	if len(op.IDs) > 0 {
		rest := op.IDs[op.Processed:]
		return rest[:min(len(rest), bulkBatch)], nil
	}
	where, err := selectionOf(op)
	return schema.IDsOf(c.Query(store.Query{Kind: op.Subjects(), Where: where, Limit: bulkBatch})), err
}
