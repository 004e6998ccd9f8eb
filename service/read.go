package service

import (
	"context"
	"errors"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/graph"
	"rondo/service/internal/change"
	"rondo/service/memory"
	"rondo/store"
)

// Listing asks for one page of records.
type Listing struct {
	store.Query
	// After narrows the page, but not the count.
	After store.Cond
	Count bool
}

// Totals is how many records a list has in all, and the sum of its kind's Summed field.
type Totals struct{ Count, Sum int64 }

// Get returns one record that the caller can reach.
func (s *Service) Get(ctx context.Context, who access.Caller, kind *schema.Kind, id string) (schema.Record, error) {
	if err := who.May(schema.Read, kind); err != nil {
		return nil, err
	}
	found, err := s.find(ctx, store.Query{Kind: kind, Where: store.And{store.Eq("id", id), who.Reaches(kind)}})
	if err == nil && len(found) == 0 && (kind == resources.ExternalPayments || kind == resources.StripePayments) {
		found, err = s.standIn(ctx, who, kind, id)
	}
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, change.NotFound(kind, id)
	}
	return who.Conceal(found)[0], nil
}

// find reads records for an answer, of a view too.
func (s *Service) find(ctx context.Context, q store.Query) ([]schema.Record, error) {
	if q.Kind.Absent {
		return nil, nil
	}
	found, err := memory.FindAnswer(ctx, s.db.Store, q.Stored())
	return q.Kind.Show(found), err
}

// standIn returns the payment source that a wallet entry shows for itself.
func (s *Service) standIn(ctx context.Context, who access.Caller, kind *schema.Kind, id string) ([]schema.Record, error) {
	wallet := resources.CustomerPaymentSources
	entries, err := s.find(ctx, store.Query{Kind: wallet, Where: store.And{store.Eq("id", id), who.Reaches(wallet)}})
	if err != nil {
		return nil, err
	}
	g, err := s.Include(ctx, who, entries, graph.Include{"payment_source": nil})
	return slices.DeleteFunc(g.Included, func(source schema.Record) bool { return source.Kind() != kind || source.Head().ID != id }), err
}

// List returns a page of the records that the caller may list, and their count if it was asked for.
func (s *Service) List(ctx context.Context, who access.Caller, l Listing) ([]schema.Record, Totals, error) {
	if err := who.May(schema.List, l.Kind); err != nil {
		return nil, Totals{}, err
	}
	l.Where = store.And{l.Where, who.Lists(l.Kind)}
	records, totals, err := s.page(ctx, l)
	return who.Conceal(records), totals, err
}

func (s *Service) page(ctx context.Context, l Listing) (records []schema.Record, totals Totals, err error) {
	if l.Kind.Absent {
		return nil, Totals{}, nil
	}
	limited, cancel := context.WithTimeout(ctx, s.limits.QueryTimeout)
	defer cancel()
	q := l.Query
	q.Where = store.And{l.Where, l.After}
	records, err = s.find(limited, q)
	totals.Count = int64(l.Offset + len(records))
	if isLastPage := len(records) < l.Limit && (len(records) > 0 || l.Offset == 0); err == nil && l.Count && !isLastPage {
		totals.Count, err = s.db.Store.Count(limited, l.Stored())
	}
	if err == nil && l.Count && l.Kind.Summed != "" {
		totals.Sum, err = s.db.Store.Sum(limited, l.Query, l.Kind.Summed)
	}
	if err != nil && !memory.IsBusy(err) && errors.Is(limited.Err(), context.DeadlineExceeded) {
		err = problem.New(problem.Unavailable, "the query was stopped after %s; filter or sort on an indexed attribute, "+
			"or walk the list with page[after], which needs no count", s.limits.QueryTimeout)
	}
	return records, totals, err
}
