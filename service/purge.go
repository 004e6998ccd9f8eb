package service

import (
	"context"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// pendingDeliveries reads only the pending part of the deliveries' index.
var pendingDeliveries = store.Compare{Field: "lane", Op: store.Less, Value: resources.FinishedLane}

// Chores returns the lanes that are in no hurry.
func (s *Service) Chores(ctx context.Context) ([]Lane, error) {
	c := s.shop.Look(ctx)
	return s.chores(c), c.Result(nil)
}

func (s *Service) chores(c *change.Change) []Lane {
	expiring := func(kind *schema.Kind) Lane { return newLane(c, Purge, kind.Type, kind, "expires_at") }
	lanes := []Lane{expiring(resources.IdempotencyKeys)}
	for _, kind := range []*schema.Kind{resources.Sessions, resources.Revocations, resources.PortalLinks} {
		lane := expiring(kind)
		lane.now = c.RealTime()
		lanes = append(lanes, lane)
	}
	for _, kind := range []*schema.Kind{resources.Deliveries, resources.Emails} {
		lane := newLane(c, Purge, "finished "+kind.Type, kind, "due_at")
		lane.waiting, lane.now = store.Eq("lane", resources.FinishedLane), c.Now.Add(-s.limits.KeepDeliveries)
		lanes = append(lanes, lane)
	}

	// These wait a day, as a new one may be for a webhook that was made after the webhooks were read.
	orphans := newLane(c, Purge, "deliveries of deleted webhooks", resources.Deliveries, "created_at")
	hooks := store.In{Field: "lane", Not: true}
	for _, hook := range unit.Where[*resources.Webhook](c, nil) {
		hooks.Values = append(hooks.Values, hook.ID)
	}
	orphans.waiting, orphans.now = store.And{pendingDeliveries, hooks}, c.Now.AddDate(0, 0, -1)
	return append(lanes, orphans)
}

func (s *Service) purge(c *change.Change, key string, ids []string) {
	for _, lane := range s.chores(c) {
		if lane.Key == key {
			for _, record := range c.Query(store.Query{Kind: lane.kind, Where: store.And{store.Eq("id", ids...), lane.due()}, Only: []string{"id", "version"}}) {
				c.Delete(record)
			}
		}
	}
}
