package graphql

import (
	"context"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/graph"
)

// batch is records that were read together. A relationship is read for them all when the first is asked for it, so a list takes as many queries as one record.
type batch struct {
	*call
	records  []schema.Record
	followed map[string]*link
	// terms are those of a batch of plans, once a price has been asked for.
	terms map[string]*resources.PlanTerms
}

// link is one relationship of a batch, as it was read.
type link struct {
	graph   *graph.Graph
	targets *batch
	err     error
}

// node is what the resolvers of all records have.
type node[R schema.Record] struct {
	*batch
	record R
}

// resolver is a type that is a node and no more.
type resolver[R schema.Record] interface{ ~struct{ node[R] } }

func (n node[R]) ID() engine.ID       { return engine.ID(n.record.Head().ID) }
func (n node[R]) CreatedAt() dateTime { return dateTime(n.record.Head().CreatedAt) }
func (n node[R]) Reference() *string  { return n.text(n.record.Head().Reference) }
func (n node[R]) Metadata() *anyJSON  { return n.stored(n.record, "metadata") }

func (c *call) batchOf(records ...schema.Record) *batch {
	return &batch{call: c, records: records, followed: map[string]*link{}}
}

// resolve returns the resolvers of some of a batch's records.
func resolve[T resolver[R], R schema.Record](b *batch, records []schema.Record) []T {
	return each(schema.Typed[R](records), func(record R) T { return T{node[R]{b, record}} })
}

// single returns the resolver of what a use case has returned.
func single[T resolver[R], R schema.Record](c *call, record schema.Record, err error) (*T, error) {
	if err != nil {
		return nil, err
	}
	return &resolve[T](c.batchOf(record), []schema.Record{record})[0], nil
}

// get reads one record by its id.
func get[T resolver[R], R schema.Record](ctx context.Context, id engine.ID) (*T, error) {
	c := callOf(ctx)
	record, err := c.read(ctx, schema.KindOf[R](), string(id))
	return single[T](c, record, err)
}

func (c *call) read(ctx context.Context, kind *schema.Kind, id string) (schema.Record, error) {
	if err := c.spend(ctx, readCost); err != nil {
		return nil, err
	}
	return c.service.Get(ctx, c.Who, kind, id)
}

// many returns the records of one of an owner's relationships.
func many[T resolver[R], R, Owner schema.Record](ctx context.Context, owner node[Owner], name string) ([]T, error) {
	r := owner.record.Kind().Relationship(name)
	if owner.followed[name] == nil {
		owner.followed[name] = owner.follow(ctx, r)
	}
	l := owner.followed[name]
	if l.err != nil {
		return nil, l.err
	}
	related, _ := l.graph.Linked(owner.record, r)
	return resolve[T](l.targets, related), nil
}

// one is many for a relationship to one record. It returns nil for none.
func one[T resolver[R], R, Owner schema.Record](ctx context.Context, owner node[Owner], name string) (*T, error) {
	related, err := many[T](ctx, owner, name)
	if len(related) == 0 {
		return nil, err
	}
	return &related[0], nil
}

func (b *batch) follow(ctx context.Context, r *schema.Relationship) *link {
	if err := b.Who.MayFollow(r); err != nil {
		return &link{err: err}
	}
	if err := b.spend(ctx, readCost); err != nil {
		return &link{err: err}
	}
	g, err := b.service.Include(ctx, b.Who, b.records, graph.Include{r.Name: nil})
	if err != nil {
		return &link{err: err}
	}
	// The graph's own Included would lack a target that is among the owners, such as an add-on in a list of plans.
	var targets []schema.Record
	seen := map[schema.Record]bool{}
	for _, owner := range b.records {
		related, _ := g.Linked(owner, r)
		for _, target := range related {
			if !seen[target] {
				targets = append(targets, target)
			}
			seen[target] = true
		}
	}
	return &link{graph: g, targets: b.batchOf(targets...)}
}
