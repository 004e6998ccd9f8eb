package service

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/internal/hooks"
	"rondo/service/internal/payments"
	"rondo/service/internal/processing"
	"rondo/service/unit"
)

// Edit is a request to create or update one record.
type Edit struct {
	Kind *schema.Kind
	// ID is empty to create.
	ID string
	// Values holds the fields that were given. A nil value clears one.
	Values map[*schema.Field]any
	// Problems are the fields that could not be read, to be reported with the rest.
	Problems problem.List
	// Key, if set, commits together with the change.
	Key *Key
}

// Creates reports whether the edit makes a new record.
func (e Edit) Creates() bool { return e.ID == "" }

// inner is the edit as the rooms take it. The key is no business of theirs.
func (e Edit) inner() change.Edit {
	return change.Edit{Kind: e.Kind, ID: e.ID, Values: e.Values, Problems: e.Problems}
}

// Save creates or updates a record, and does what its triggers ask.
func (s *Service) Save(ctx context.Context, who access.Caller, edit Edit) (schema.Record, error) {
	if err := permit(who, edit); err != nil {
		return nil, err
	}
	if edit.Kind == resources.Imports {
		return s.saveImport(ctx, who, edit)
	}
	if edit.Kind == resources.StripeGateways {
		edit.Values = maps.Clone(edit.Values)
		if err := s.processor.CheckKey(ctx, who, edit.inner()); err != nil {
			return nil, err
		}
	}
	ctx = hooks.Begin(ctx) // So a hook is asked before a charge, and its answer is there for what follows that.
	var paying *resources.Order
	record, err := s.commitOnce(ctx, who, edit.Key, func(c *change.Change) (schema.Record, error) {
		record, err := save(c, edit.inner())
		paying = c.Paying
		if err == nil && edit.Kind == resources.Orders && paying != nil && len(paying.Waiting) > 0 {
			err = processing.CheckWaitingSteps(s.shop.Trial(ctx, who), edit.inner())
		}
		return record, err
	})
	if err != nil {
		return nil, err
	}
	if edit.Kind.View != nil {
		return edit.Kind.Show([]schema.Record{record})[0], nil
	}
	return s.finish(ctx, record, edit, paying)
}

// Resave answers for an edit that has committed, as Save would have.
func (s *Service) Resave(ctx context.Context, edit Edit, id string) (schema.Record, error) {
	record, err := s.Get(ctx, access.System, edit.Kind, id)
	if err != nil {
		return nil, err
	}
	order, _ := record.(*resources.Order)
	if capture, ok := record.(*resources.Capture); ok {
		order = &resources.Order{Base: schema.Base{ID: capture.OrderID}}
	}
	if item, ok := record.(*resources.SubscriptionItem); ok {
		c := s.shop.Look(ctx)
		owner := cmp.Or(unit.Get[*resources.Subscription](c, item.SubscriptionID), &resources.Subscription{})
		order = unit.Get[*resources.Order](c, owner.ChangeOrderID) // A prorated change that is still being charged.
		if err := c.Result(nil); err != nil {
			return nil, err
		}
	}
	return s.finish(ctx, record, edit, order)
}

// finish makes the calls to a gateway that follow the commit of an edit.
func (s *Service) finish(ctx context.Context, record schema.Record, edit Edit, paying *resources.Order) (schema.Record, error) {
	switch {
	case paying != nil:
		return s.processor.Await(ctx, paying.ID, record, edit.inner())
	case edit.Kind == resources.PaymentSessions:
		return s.processor.OpenSession(ctx, record.Head().ID)
	case payments.NeedsIntent(record, edit.inner()):
		return s.processor.PrepareIntent(ctx, record.Head().ID)
	}
	return record, nil
}

// permit holds an edit to the types and the fields that the caller's role may write.
func permit(who access.Caller, edit Edit) error {
	op := schema.Update
	if edit.Creates() {
		op = schema.Create
	}
	if err := who.May(op, edit.Kind); err != nil {
		return err
	}
	var problems problem.List
	for _, f := range slices.Concat(edit.Kind.Fields, edit.Kind.Inputs) {
		value, given := edit.Values[f]
		idleTrigger := value == false && strings.HasPrefix(f.Name, "_")
		if given && !idleTrigger && !f.Writers.Has(who.Role) {
			problems.Add(problem.New(problem.Unauthorized, "%s may not set it", who.Role).At(f.PublicName()))
		}
	}
	return problems.Err()
}

// Delete removes a record, unless another one needs it.
func (s *Service) Delete(ctx context.Context, who access.Caller, kind *schema.Kind, id string) error {
	if err := who.May(schema.Delete, kind); err != nil {
		return err
	}
	return s.shop.Commit(ctx, who, func(c *change.Change) error { return remove(c, kind, id) })
}
