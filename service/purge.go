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
	for _, kind := range []*schema.Kind{resources.Sessions, resources.Revocations, resources.PortalLinks, resources.StaffLinks} {
		lane := expiring(kind)
		lane.now = c.RealTime()
		lanes = append(lanes, lane)
	}
	for _, kind := range []*schema.Kind{resources.Deliveries, resources.Emails} {
		lane := newLane(c, Purge, "finished "+kind.Type, kind, "due_at")
		lane.waiting, lane.now = store.Eq("lane", resources.FinishedLane), c.Now.Add(-s.limits.KeepDeliveries)
		lanes = append(lanes, lane)
	}

	if s.limits.KeepEvents > 0 {
		lanes = append(lanes, s.oldEvents(c))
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

// oldEvents leaves out those that a webhook has still to be sent.
func (s *Service) oldEvents(c *change.Change) Lane {
	lane := newLane(c, Purge, "old events", resources.Events, "created_at")
	lane.now, lane.byID = c.Now.Add(-s.limits.KeepEvents), true
	waiting := store.And{store.Related{Field: "id", Kind: resources.Deliveries, Foreign: "event_id", Where: pendingDeliveries, Not: true}}
	// An id tells the real time, so this spares a look at all the newer events. A test clock can be anywhere.
	if !s.Site.TestMode {
		waiting = append(waiting, store.Compare{Field: "id", Op: store.Less, Value: schema.FirstIDAt(lane.now)})
	}
	lane.waiting = waiting
	return lane
}

func (s *Service) purge(c *change.Change, key string, ids []string) {
	for _, lane := range s.chores(c) {
		if lane.Key != key {
			continue
		}
		gone := deleteWhere(c, lane.kind, store.And{store.Eq("id", ids...), lane.due()})
		if lane.kind == resources.Events && len(gone) > 0 {
			// An erasure finds a delivery by its event, so none may outlive that.
			deleteWhere(c, resources.Deliveries, store.Eq("event_id", gone...))
			if installation := change.Installation(c); lane.now.After(installation.EventsGoneUntil) {
				installation.EventsGoneUntil = lane.now
			}
		}
	}
}

func deleteWhere(c *change.Change, kind *schema.Kind, where store.Cond) (ids []string) {
	found := c.Query(store.Query{Kind: kind, Where: where, Only: []string{"id", "version"}})
	for _, record := range found {
		c.Delete(record)
	}
	return schema.IDsOf(found)
}
