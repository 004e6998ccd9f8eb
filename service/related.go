package service

import (
	"context"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/graph"
	"rondo/service/unit"
	"rondo/store"
)

// ListRelated is List for the records of a to-many relationship.
func (s *Service) ListRelated(ctx context.Context, who access.Caller, r *schema.Relationship, ownerID string, l Listing) ([]schema.Record, Totals, error) {
	owner, err := s.owner(ctx, who, r, ownerID)
	if err != nil {
		return nil, Totals{}, err
	}
	related, err := s.relatedTo(ctx, who, r, owner)
	if err != nil {
		return nil, Totals{}, err
	}
	if len(r.Targets) > 1 {
		return s.pageOfSeveral(ctx, r.Targets, related, l)
	}
	l.Where = store.And{related, l.Where, who.Reaches(l.Kind)}
	records, totals, err := s.page(ctx, l)
	return who.Conceal(records), totals, err
}

// relatedTo selects the records of an owner's to-many relationship.
func (s *Service) relatedTo(ctx context.Context, who access.Caller, r *schema.Relationship, owner schema.Record) (store.Cond, error) {
	switch {
	case r.Via != nil && r.Owner == resources.Subscriptions:
		return s.withSharedOrders(ctx, owner.Head().ID, store.Eq(r.Foreign, r.Keys(owner)...))
	case r.Via != nil || r.Join != nil || r.Picked || r.Absent:
		g, err := s.Include(ctx, who, []schema.Record{owner}, graph.Include{r.Name: nil})
		return store.Eq("id", schema.IDsOf(g.Included)...), err
	}
	return store.Eq(r.Foreign, r.Keys(owner)...), nil
}

// pageOfSeveral is page for an order's transactions, which are few, and of kinds that share their fields.
// Whoever reaches the order reaches them all.
func (s *Service) pageOfSeveral(ctx context.Context, kinds []*schema.Kind, related store.Cond, l Listing) ([]schema.Record, Totals, error) {
	var all []schema.Record
	for _, kind := range kinds {
		found, err := s.find(ctx, store.Query{Kind: kind, Where: store.And{related, l.Where, l.After}})
		if err != nil {
			return nil, Totals{}, err
		}
		all = append(all, found...)
	}
	orders := l.Orders()
	if l.Count {
		orders = orders[:max(len(orders)-1, 1)] // A numbered page needs no id to break a tie, so those stay in the order of a payment's life.
	}
	if orders[len(orders)-1].Desc {
		slices.Reverse(all)
	}
	slices.SortStableFunc(all, func(a, b schema.Record) int { return store.CompareBy(orders, a, b) })
	page := all[min(l.Offset, len(all)):]
	return page[:min(l.Limit, len(page))], Totals{Count: int64(len(all))}, nil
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
