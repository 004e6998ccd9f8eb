package store

import (
	"context"
	"iter"

	"rondo/resources/schema"
)

// Pages yields the records of a query, Limit at a time, each page read afresh. Only must have the sort's fields. It ends after an error.
func Pages(ctx context.Context, s Store, q Query) iter.Seq2[[]schema.Record, error] {
	return func(yield func([]schema.Record, error) bool) {
		for where, orders := q.Where, q.Orders(); ; {
			page, err := s.Find(Patiently(ctx), q)
			if err == nil && len(page) == 0 {
				return
			}
			last := make([]any, len(orders))
			for i := 0; err == nil && i < len(orders); i++ {
				last[i] = q.Kind.Field(orders[i].Field).Get(page[len(page)-1])
			}
			if !yield(page, err) || err != nil || len(page) < q.Limit {
				return
			}
			q.Where = And{where, After(orders, last)}
		}
	}
}

// IDs is Pages for the ids alone, in creation order.
func IDs(ctx context.Context, s Store, kind *schema.Kind, where Cond, pageSize int) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for page, err := range Pages(ctx, s, Query{Kind: kind, Where: where, Limit: pageSize, Only: []string{"id"}}) {
			if !yield(schema.IDsOf(page), err) {
				return
			}
		}
	}
}
