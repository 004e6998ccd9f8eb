package graphql

import (
	"context"

	"rondo/handlers/listing"
	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/filter"
	"rondo/store"
)

const defaultPageSize = 10

// pageArgs choose a page.
type pageArgs struct {
	First *int32
	After *string
}

// listArgs also filter and sort.
type listArgs struct {
	Filter *filters
	Sort   *[]string
	pageArgs
}

// lister is a use case that lists records.
type lister func(context.Context, service.Listing) ([]schema.Record, service.Totals, error)

// page resolves each type whose name ends in Page.
type page[T any] struct {
	Nodes    []T
	PageInfo pageInfo
	// TotalCount takes a query of its own, so that a walk which does not ask for it counts nothing.
	TotalCount func(context.Context) (long, error)
}

type pageInfo struct {
	HasNextPage bool
	EndCursor   *string
}

// list returns a page of the records that the caller may list.
func list[T resolver[R], R schema.Record](ctx context.Context, args listArgs, within store.Cond) (*page[T], error) {
	c, kind := callOf(ctx), schema.KindOf[R]()
	if err := c.Who.May(schema.List, kind); err != nil {
		return nil, err
	}
	where, err := c.where(kind, or(args.Filter, nil))
	if err != nil {
		return nil, err
	}
	sort, refusal := listing.Sort(c.Who.Role, kind, or(args.Sort, nil))
	if refusal != nil {
		return nil, refusal
	}
	return pageOf[T](ctx, args.pageArgs, store.Query{Where: store.And{where, within}, Sort: sort}, c.list)
}

func (c *call) list(ctx context.Context, l service.Listing) ([]schema.Record, service.Totals, error) {
	return c.service.List(ctx, c.Who, l)
}

// where refuses a filter with the code that a list of the JSON:API gives.
func (c *call) where(kind *schema.Kind, given filters) (store.Cond, error) {
	if len(given) > filter.Max {
		return nil, problem.New(problem.FilterNotAllowed, "a list can have at most %d filters", filter.Max)
	}
	var all store.And
	for name, value := range resources.Filters(given).Values() {
		cond, refusal := filter.Parse(c.Who, kind, name, value)
		if refusal != nil {
			return nil, refusal
		}
		c.bytes += conditionRatio * len(value)
		all = append(all, cond)
	}
	return all, nil
}

// conditionRatio is how much more memory than its text a filter can take.
const conditionRatio = 30

// pageOf reads one record more than it shows, to learn whether there is a next page.
func pageOf[T resolver[R], R schema.Record](ctx context.Context, args pageArgs, q store.Query, list lister) (*page[T], error) {
	c, size := callOf(ctx), int(or(args.First, defaultPageSize))
	if size < 1 || size > listing.MaxPageSize {
		return nil, problem.New(problem.InvalidPage, "first must be from 1 to %d, not %d", listing.MaxPageSize, size)
	}
	q.Kind, q.Limit = schema.KindOf[R](), size+1
	after, known := listing.After(q.Kind, q.Sort, or(args.After, ""))
	if !known && or(args.After, "") != "" {
		return nil, problem.New(problem.InvalidPage, "after must be the endCursor of a list with the same sort")
	}
	if err := c.spend(ctx, readCost); err != nil {
		return nil, err
	}
	found, _, err := list(ctx, service.Listing{Query: q, After: after})
	if err != nil {
		return nil, err
	}
	records := found[:min(len(found), size)]
	p := &page[T]{Nodes: resolve[T](c.batchOf(records...), records), PageInfo: pageInfo{HasNextPage: len(found) > size}}
	if len(records) > 0 {
		p.PageInfo.EndCursor = c.text(listing.Cursor(records[len(records)-1], q.Sort))
	}
	p.TotalCount = func(ctx context.Context) (long, error) {
		totals, err := c.totals(ctx, q, list)
		return long(totals.Count), err
	}
	return p, nil
}

func (c *call) totals(ctx context.Context, q store.Query, list lister) (service.Totals, error) {
	if err := c.spend(ctx, readCost); err != nil {
		return service.Totals{}, err
	}
	q.Sort, q.Limit = nil, 1
	_, totals, err := list(ctx, service.Listing{Query: q, Count: true})
	return totals, err
}
