package service

import (
	"context"
	"maps"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
)

// Earlier is a value in an edit of SaveAll. It stands for the id of the record that the edit at that index saves.
type Earlier int

// SaveAll saves edits of how a shop is set up in one commit, or none of them. It returns the first one's record, and goes by its key.
// Unlike Save it calls no gateway afterwards, so it is not for orders or payments.
func (s *Service) SaveAll(ctx context.Context, who access.Caller, edits ...Edit) (schema.Record, error) {
	edits = slices.Clone(edits)
	for i, edit := range edits {
		if err := permit(who, edit); err != nil {
			return nil, err
		}
		if edit.Kind == resources.StripeGateways {
			edits[i].Values = maps.Clone(edit.Values)
			if err := s.processor.CheckKey(ctx, who, edits[i].inner()); err != nil {
				return nil, err
			}
		}
	}
	return s.commitOnce(ctx, who, edits[0].Key, func(c *change.Change) (schema.Record, error) {
		var saved []schema.Record
		for _, edit := range edits {
			record, err := save(c, edit.after(saved))
			if err != nil {
				return nil, err
			}
			saved = append(saved, record)
		}
		return saved[0], nil
	})
}

// after returns the edit with the id of a saved record in place of each Earlier.
func (e Edit) after(saved []schema.Record) change.Edit {
	e.Values = maps.Clone(e.Values)
	for f, value := range e.Values {
		if index, refers := value.(Earlier); refers {
			e.Values[f] = saved[index].Head().ID
		}
	}
	return e.inner()
}
