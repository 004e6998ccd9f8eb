package bundle

import (
	"context"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// split turns a change to an event that shares a row into the deletion of that row, and the insertion of its events as they are to be.
// If the row is split by another commit first, its deletion conflicts.
func split(ctx context.Context, s store.Store, writes []store.Write) ([]store.Write, error) {
	changes := map[string]store.Write{}
	var leaders []string
	for _, w := range writes {
		if Has(w.Kind) && w.Action != store.Insert {
			changes[w.ID], leaders = w, append(leaders, idAt(w.ID, 0))
		}
	}
	if leaders == nil {
		return writes, nil
	}
	// These reads are the store's own, and no part of what the caller has asked to read.
	ctx = store.WithBudget(ctx, func(schema.Record) error { return nil })
	rows, err := s.Find(ctx, store.Query{Kind: Rows, Where: store.And{store.Eq("id", leaders...), store.Null{Field: Places, Not: true}}})
	if err != nil || len(rows) == 0 {
		return writes, err
	}
	var ids []string
	var replacing []store.Write
	for _, r := range schema.Typed[*row](rows) {
		replacing = append(replacing, store.Deleting(r))
		for place := range len(r.Places) + 1 {
			ids = append(ids, idAt(r.ID, place))
		}
	}
	events, err := s.Find(ctx, store.Query{Kind: resources.Events, Where: store.Eq("id", ids...)})
	if err != nil {
		return nil, err
	}
	for _, e := range events {
		change, changed := changes[e.Head().ID]
		delete(changes, e.Head().ID)
		if changed && change.Version != e.Head().Version {
			return nil, store.ErrConflict
		}
		if !changed || change.Action == store.Update {
			replacing = append(replacing, insertingWith(e, change))
		}
	}
	isReplaced := func(w store.Write) bool { return Has(w.Kind) && w.Action != store.Insert && changes[w.ID].Kind == nil }
	return append(slices.DeleteFunc(slices.Clone(writes), isReplaced), replacing...), nil
}

// insertingWith returns the insertion of an event with the values of an update. It is a row of its own, which nothing follows.
func insertingWith(e schema.Record, update store.Write) store.Write {
	w := store.Inserting(e)
	for i, f := range update.Fields {
		w.Values[slices.Index(w.Fields, f)] = update.Values[i]
	}
	w.Kind = Rows
	return w
}
