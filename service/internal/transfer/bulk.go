package transfer

import (
	"context"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/filter"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/internal/messages"
	"rondo/service/unit"
	"rondo/store"
)

// A bulk operation commits bulkBatch records at a time, and gives its worker back after bulkSteps commits.
const bulkBatch, bulkSteps = 50, 20

// SaveBulk starts a bulk operation, and counts the records that it is for.
func SaveBulk(c *change.Change, op *resources.BulkOperation) error {
	if op.Action == "ask_for_card" {
		if err := messages.CheckCanAskForCards(c); err != nil {
			return err
		}
	}
	if op.Action == "delete" {
		if err := c.Who.MustOwnMarkets("delete subscriptions"); err != nil {
			return err
		}
	}
	if op.Action == "add_plan" {
		if err := prepareAddPlan(c, op); err != nil {
			return err
		}
	}
	op.Actor = c.Actor
	op.IDs = slices.Compact(slices.Sorted(slices.Values(op.IDs)))
	c.Wake()
	if op.Unit != nil && op.CurrencyCode == "" {
		for _, list := range unit.Where[*resources.PriceList](c, c.Who.Within(resources.PriceLists)) {
			if op.CurrencyCode != "" && op.CurrencyCode != list.CurrencyCode {
				return problem.Invalid("currency_code", "is needed with unit_amount_cents, as the shop has several currencies")
			}
			op.CurrencyCode = list.CurrencyCode
		}
	}
	if len(op.IDs) > 0 {
		op.Total = int64(len(op.IDs))
		return nil
	}
	where, err := selectionOf(op)
	if err != nil {
		return err
	}
	op.Total, err = c.Shop.DB.Store.Count(c.Context(), store.Query{Kind: op.Subjects(), Where: where})
	return err
}

// workerOf returns the caller that does an operation, who has the limit of whoever asked for it.
func workerOf(op *resources.BulkOperation) access.Caller {
	who := access.System
	who.Markets = op.Markets
	return who
}

// selectionOf selects the records that match, are older than the operation, and are not done.
func selectionOf(op *resources.BulkOperation) (store.Cond, error) {
	who := workerOf(op)
	matching, err := filter.ParseAll(who, op.Subjects(), op.Filters.Values())
	matching = store.And{matching, who.Within(op.Subjects())}
	return store.And{store.Compare{Field: "id", Op: store.Greater, Value: op.Cursor}, store.Compare{Field: "id", Op: store.Less, Value: op.ID}, matching}, err
}

// WorkBulk takes a bulk operation some way further.
func WorkBulk(ctx context.Context, asker hooks.Asker, id string) (err error) {
	for step, more := 0, true; more && err == nil && step < bulkSteps && ctx.Err() == nil; step++ {
		err = asker.Commit(hooks.Begin(context.WithoutCancel(ctx)), access.System, func(c *change.Change) error {
			op := unit.Get[*resources.BulkOperation](c, id)
			more = op != nil && op.CompletedAt.IsZero()
			if !more {
				return nil
			}
			return stepBulk(c, op)
		})
	}
	return err
}

// stepBulk does each record in a trial first. A refusal leaves the trial half changed, so it ends the step.
func stepBulk(c *change.Change, op *resources.BulkOperation) error {
	ids, err := nextSubjects(c, op)
	if len(ids) == 0 || err != nil {
		op.Complete(c.Now)
		return err
	}
	ctx := c.Context()
	if op.DryRun {
		ctx = hooks.Dry(ctx)
	}
	c.Who = workerOf(op)
	trial := c.Shop.Trial(ctx, c.Who)
	fetchSubjects(trial, op, ids)
	fetchSubjects(c, op, ids)
	c.Actor = op.Actor
	c.Wake()
	for _, id := range ids {
		refusal := trial.Result(act(trial, op, id))
		if hooks.Asking(c) {
			continue // The step will be taken again, so the trial only gathers the other records' questions.
		}
		if problem.Of(refusal) != nil {
			op.Did(id, false, refusal)
			break
		} else if refusal != nil {
			return refusal
		}
		op.Did(id, len(trial.TakeEvents()) > 0 || trial.Paying != nil, nil)
		trial.Paying = nil
		if op.DryRun {
			continue
		}
		if err := act(c, op, id); problem.Of(err) != nil {
			return store.ErrConflict // The record has changed since the trial read it.
		} else if err != nil {
			return err
		}
	}
	return nil
}

func nextSubjects(c *change.Change, op *resources.BulkOperation) ([]string, error) {
	size := c.BatchSize(bulkBatch)
	if len(op.IDs) > 0 {
		rest := op.IDs[op.Processed:]
		return rest[:min(len(rest), size)], nil
	}
	where, err := selectionOf(op)
	return schema.IDsOf(c.Query(store.Query{Kind: op.Subjects(), Where: where, Limit: size})), err
}

func fetchSubjects(c *change.Change, op *resources.BulkOperation, ids []string) {
	c.Fetch(op.Subjects(), "id", ids...)
	if op.Subjects() == resources.Subscriptions {
		c.Fetch(resources.SubscriptionItems, "order_subscription_id", ids...)
	}
}
