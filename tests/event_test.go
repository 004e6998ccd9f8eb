package tests

import (
	"testing"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

func TestARenewalsEventsAreListedFilteredAndSentAgain(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		sub := s.subscribe(coffee)
		s.listen("orders.place")
		s.advanceTo("2027-02-02")
		order := s.of(sub, "orders")[0]

		const renewal = "/api/events?page[size]=25&filter[q][created_at_gteq]=2027-02-01"
		events := s.Get(renewal).Data
		names := words("recurring_order_copies.create recurring_order_copies.start orders.create orders.place authorizations.succeeded " +
			"orders.authorize recurring_order_copies.complete order_subscriptions.last_run_succeeded")
		equal(t, "the events", column(events, "name"), names)
		equal(t, "their count", s.count(renewal), 8)
		equal(t, "the order's", column(s.of(order, "events"), "name"), words("orders.create orders.place orders.authorize"))
		placed := s.fresh(events[3])
		equal(t, "one of them", []string{placed.Text("resource_id"), placed.Text("message")}, []string{order.ID, "Order " + order.Text("number") + " was placed"})
		equal(t, "by its message", s.One(renewal+"&filter[q][message_end]=was+placed").ID, placed.ID)
		equal(t, "by its delivery", s.One("/api/events?filter[q][last_event_callbacks_status_eq]=delivered").ID, placed.ID)
		equal(t, "its delivery", s.count("/api/event_callbacks?filter[q][event_name_eq]=orders.place"), 1)
		equal(t, "the subscription by its event", s.One("/api/order_subscriptions?filter[q][events_name_end]=last_run_succeeded").ID, sub.ID)

		s.Update(placed, fields{"_trigger": true, "reference": "resent"})
		equal(t, "its deliveries", len(s.of(placed, "last_event_callbacks")), 2)
		after := s.Get(renewal).Data
		equal(t, "the events afterwards", column(after, "name"), names)
		equal(t, "their references", column(after, "reference"), []string{"", "", "", "resent", "", "", "", ""})
		s.verified()
	})
}

func TestOldEventsGoWithKeepEvents(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.env = append([]string{"RONDO_KEEP_EVENTS=720h", "RONDO_KEEP_DELIVERIES=9000h"}, site.env...)
		s := openShop(site, "2027-01-01")
		s.listen("orders.place")
		waiting := s.listen("order_subscriptions.create")
		waiting.answer(500)
		sub := s.subscribe(coffee)
		s.Update(waiting.webhook, fields{"_disable": true})
		s.advanceTo("2027-03-10")
		const old, recent = "/api/events?filter[q][created_at_lt]=2027-02-08", "/api/events?filter[q][created_at_gteq]=2027-02-08"
		kept := s.count(recent)

		s.stop()
		s.restart()
		eventually(t, "the old events are gone", func() bool { return s.count(old) == 1 })
		equal(t, "the one that a webhook has still to get", s.One(old).Text("name"), "order_subscriptions.create")
		equal(t, "the recent ones", s.count(recent), kept)
		equal(t, "the deliveries that are left", column(s.Get("/api/event_callbacks").Data, "status"), words("pending delivered"))
		s.wantOrdersOn(sub, "2027-02-01", "2027-03-01")
		s.verified()
	})
}

func TestALiveShopKeepsOnlyItsNewEvents(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.env = append([]string{"RONDO_KEEP_EVENTS=1h"}, site.env...)
		site.start()
		s := &shop{site: site, t: t, user: site.signIn(fields{"grant_type": "client_credentials", "client_id": adminID, "client_secret": adminSecret})}
		s.stop()
		var ids schema.IDs
		var writes []store.Write
		for _, age := range []time.Duration{3 * time.Hour, 61 * time.Minute, 30 * time.Minute} {
			at := time.Now().Add(-age)
			writes = append(writes, store.Inserting(&resources.Event{
				Base: schema.Base{ID: ids.Next(at), Version: 1, CreatedAt: at, UpdatedAt: at}, Name: "orders.place", ResourceType: "orders", ResourceID: "gone", Message: age.String(),
			}))
		}
		must(t, s.openStore().Commit(t.Context(), writes))

		s.restart()
		eventually(t, "the old events are gone", func() bool { return s.count("/api/events") == 1 })
		equal(t, "what is left", s.One("/api/events").Text("message"), "30m0s")
	})
}
