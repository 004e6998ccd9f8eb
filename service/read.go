package service

import (
	"context"
	"errors"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/graph"
	"rondo/service/internal/change"
	"rondo/service/memory"
	"rondo/service/unit"
	"rondo/store"
)

// maxIncluded is the most records that one relationship may add to a document.
const maxIncluded = 10_000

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
	found, err := memory.FindAnswer(ctx, s.db.Store, store.Query{Kind: kind, Where: store.And{store.Eq("id", id), who.Reaches(kind)}})
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, change.NotFound(kind, id)
	}
	return found[0], nil
}

// List returns a page of the records that the caller may list, and their count if it was asked for.
func (s *Service) List(ctx context.Context, who access.Caller, l Listing) ([]schema.Record, Totals, error) {
	if err := who.May(schema.List, l.Kind); err != nil {
		return nil, Totals{}, err
	}
	l.Where = store.And{l.Where, who.Lists(l.Kind)}
	return s.page(ctx, l)
}

// ListRelated is List for the records of a to-many relationship.
func (s *Service) ListRelated(ctx context.Context, who access.Caller, r *schema.Relationship, ownerID string, l Listing) ([]schema.Record, Totals, error) {
	owner, err := s.owner(ctx, who, r, ownerID)
	if err != nil {
		return nil, Totals{}, err
	}
	var related store.Cond = store.Eq(r.Foreign, r.Keys(owner)...)
	if r.Via != nil {
		related, err = s.withSharedOrders(ctx, ownerID, related)
		if err != nil {
			return nil, Totals{}, err
		}
	}
	l.Where = store.And{related, l.Where, who.Reaches(l.Kind)}
	return s.page(ctx, l)
}

// withSharedOrders adds the orders that a subscription has joined to its own.
func (s *Service) withSharedOrders(ctx context.Context, subscriptionID string, own store.Cond) (store.Cond, error) {
	c, joined := s.shop.Look(ctx), store.In{Field: "id"}
	for _, run := range unit.Where[*resources.Run](c, store.And{store.Eq("order_subscription_id", subscriptionID), store.Eq("joined", true)}) {
		joined.Values = append(joined.Values, run.TargetOrderID)
	}
	if joined.Values == nil {
		return own, c.Result(nil)
	}
	return store.Or{own, joined}, c.Result(nil)
}

// GetRelated returns the record of a to-one relationship, or none.
func (s *Service) GetRelated(ctx context.Context, who access.Caller, r *schema.Relationship, ownerID string) ([]schema.Record, error) {
	owner, err := s.owner(ctx, who, r, ownerID)
	if err != nil {
		return nil, err
	}
	g, err := s.Include(ctx, who, []schema.Record{owner}, graph.Include{r.Name: nil})
	if err != nil {
		return nil, err
	}
	related, _ := g.Linked(owner, r)
	return related, nil
}

func (s *Service) owner(ctx context.Context, who access.Caller, r *schema.Relationship, id string) (schema.Record, error) {
	if err := who.MayFollow(r); err != nil {
		return nil, err
	}
	return s.Get(ctx, who, r.Owner, id)
}

func (s *Service) page(ctx context.Context, l Listing) (records []schema.Record, totals Totals, err error) {
	limited, cancel := context.WithTimeout(ctx, s.limits.QueryTimeout)
	defer cancel()
	q := l.Query
	q.Where = store.And{l.Where, l.After}
	records, err = memory.FindAnswer(limited, s.db.Store, q)
	totals.Count = int64(l.Offset + len(records))
	if isLastPage := len(records) < l.Limit && (len(records) > 0 || l.Offset == 0); err == nil && l.Count && !isLastPage {
		totals.Count, err = s.db.Store.Count(limited, l.Query)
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

// Include loads what an include asks for, as far as the caller can reach it.
func (s *Service) Include(ctx context.Context, who access.Caller, primary []schema.Record, include graph.Include) (*graph.Graph, error) {
	return graph.Load(primary, include, func(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error) {
		if r.Newest > 0 {
			return s.newest(ctx, who, r, keys)
		}
		found, err := memory.FindAnswer(ctx, s.db.Store, store.Query{
			Kind: target, Where: store.And{store.Eq(r.Foreign, keys...), who.Reaches(target)}, Limit: maxIncluded + 1,
		})
		if len(found) > maxIncluded {
			err = problem.New(problem.InvalidInclude, "%s would include more than %d records; page through /api/%s/:id/%s instead",
				r.Name, maxIncluded, r.Owner.Type, r.Name).In("include")
		}
		return found, err
	})
}

func (s *Service) newest(ctx context.Context, who access.Caller, r *schema.Relationship, keys []string) ([]schema.Record, error) {
	var all []schema.Record
	for _, key := range keys {
		found, err := memory.FindAnswer(ctx, s.db.Store, store.Query{
			Kind: r.Targets[0], Where: store.And{store.Eq(r.Foreign, key), who.Reaches(r.Targets[0])},
			Sort: []store.Order{{Field: "id", Desc: true}}, Limit: r.Newest,
		})
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}
