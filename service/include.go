package service

import (
	"context"
	"time"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/graph"
	"rondo/service/view"
	"rondo/store"
)

// maxIncluded is the most records that one relationship may add to a document.
const maxIncluded = 10_000

// Include loads what an include asks for, as far as the caller can reach it.
func (s *Service) Include(ctx context.Context, who access.Caller, primary []schema.Record, include graph.Include) (*graph.Graph, error) {
	source := func(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error) {
		if r.Newest > 0 {
			return s.newest(ctx, who, r, keys)
		}
		found, err := s.find(ctx, store.Query{
			Kind: target, Where: store.And{store.Eq(r.Foreign, keys...), who.Reaches(target)}, Limit: maxIncluded + 1,
		})
		if len(found) > maxIncluded {
			err = problem.New(problem.InvalidInclude, "%s would include more than %d records; page through /api/%s/:id/%s instead",
				r.Name, maxIncluded, r.Owner.Type, r.Name).In("include")
		}
		return who.Conceal(found), err
	}
	return graph.LoadPicking(primary, include, source, s.reader(ctx, who).Picker(source))
}

// Describe adds to an answer the attributes that are read from other records. fields are those that the request names, by type.
// owner is nil, or the record whose relationship the answer is.
func (s *Service) Describe(ctx context.Context, who access.Caller, g *graph.Graph, fields map[string][]string, owner schema.Record) error {
	return s.reader(ctx, who).Describe(g, fields, owner)
}

func (s *Service) reader(ctx context.Context, who access.Caller) view.Reader {
	return view.Reader{
		Who:   who,
		Find:  func(q store.Query) ([]schema.Record, error) { return s.find(ctx, q) },
		Count: func(q store.Query) (int64, error) { return s.db.Store.Count(ctx, q) },
		Now: func() (time.Time, error) {
			c := s.shop.Look(ctx)
			return c.Now, c.Result(nil)
		},
		UnitPrices:   func(plans []*resources.Plan) (map[string]int64, error) { return s.UnitPrices(ctx, plans) },
		CheckoutPath: func(record schema.Record) (string, error) { return s.CheckoutPath(ctx, who, record) },
	}
}

func (s *Service) newest(ctx context.Context, who access.Caller, r *schema.Relationship, keys []string) ([]schema.Record, error) {
	var all []schema.Record
	for _, key := range keys {
		found, err := s.find(ctx, store.Query{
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
