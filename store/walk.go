package store

import (
	"context"
	"iter"

	"rondo/resources/schema"
)

// IDs yields the ids of all records of a kind, a page at a time, in creation order. It ends after an error.
func IDs(ctx context.Context, s Store, kind *schema.Kind, pageSize int) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for last := ""; ; {
			page, err := s.Find(ctx, Query{Kind: kind, Where: Compare{Field: "id", Op: Greater, Value: last}, Limit: pageSize, Only: []string{"id"}})
			ids := make([]string, len(page))
			for i, record := range page {
				ids[i], last = record.Head().ID, record.Head().ID
			}
			if err == nil && len(ids) == 0 || !yield(ids, err) || err != nil {
				return
			}
		}
	}
}
