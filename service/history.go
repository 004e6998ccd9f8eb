package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/ledger"
	"rondo/store"
)

// History is List for the events of a subscription that the caller can reach. Its customer is shown those that concern them.
func (s *Service) History(ctx context.Context, who access.Caller, id string, l Listing) ([]schema.Record, Totals, error) {
	if _, err := s.Get(ctx, who, resources.Subscriptions, id); err != nil {
		return nil, Totals{}, err
	}
	l.Kind, l.Where = resources.Events, store.And{l.Where, store.Eq("resource_id", id)}
	if !who.IsShopper() {
		return s.page(ctx, l)
	}
	l.Where = store.And{l.Where, store.Eq("name", resources.CustomersEvents()...)}
	events, totals, err := s.page(ctx, l)
	for i, event := range schema.Typed[*resources.Event](events) {
		events[i] = event.ForCustomer()
	}
	return events, totals, err
}

// Pauses returns the times in which a subscription was inactive, oldest first, as far as its events are kept.
func (s *Service) Pauses(ctx context.Context, who access.Caller, subscription *resources.Subscription) ([]resources.Pause, error) {
	events, _, err := s.History(ctx, who, subscription.ID, Listing{Query: store.Query{Where: store.Eq("name", resources.PauseEvents...)}})
	return subscription.Pauses(schema.Typed[*resources.Event](events)), err
}

// Cycle is one period of a subscription, with the number of the order that is for it.
type Cycle = ledger.Cycle

// CurrentCycle returns the period that a subscription is in, or nil if no order is for today.
func (s *Service) CurrentCycle(ctx context.Context, who access.Caller, id string) (*Cycle, error) {
	record, err := s.Get(ctx, who, resources.Subscriptions, id)
	subscription, found := record.(*resources.Subscription)
	if !found {
		return nil, err
	}
	c := s.shop.Trial(ctx, who)
	return ledger.CurrentCycle(c, subscription), c.Result(nil)
}
