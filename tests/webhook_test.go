package tests

import (
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"rondo/fixtures"
)

func TestWebhookTopicsAndBodies(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		hook := fields{"topic": "orders.plac", "callback_url": s.url}
		refused(t, s.post("webhooks", hook), 422, `nearest valid one is "orders.place"`)
		hook["topic"], hook["include_resources"] = "orders.place", words("line_item")
		refused(t, s.post("webhooks", hook), 422, `"line_items"`)
		hook["include_resources"] = words("market.price_list.prices")
		refused(t, s.post("webhooks", hook), 422, "grows with the whole shop")
		refused(t, s.post("webhooks", fields{"topic": "*", "callback_url": "file:///etc/passwd"}), 422, "http://")

		all, orders, off := s.listen("*", "customer"), s.listen("orders.*"), s.listen("*")
		s.Update(off.webhook, fields{"_disable": true})
		mentions(t, all.webhook.Text("shared_secret"), "whsec_")
		orders.answer(http.StatusInternalServerError)
		order := s.Update(s.cart(coffee), fields{"_place": true})
		s.advanceTo("2027-01-01")
		topics := func(e endpoint) []string {
			var names []string
			for _, r := range e.All() {
				names = append(names, r.Topic())
			}
			slices.Sort(names)
			return names
		}
		equal(t, "all", topics(all), words("authorizations.succeeded customers.create orders.authorize orders.create orders.place"))
		equal(t, "orders", topics(orders), words("orders.authorize orders.create orders.place"))
		equal(t, "disabled", topics(off), nil)

		s.Update(order, fields{"reference": "later"})
		orders.Respond(nil)
		s.advanceTo("2027-01-01T00:01:00Z")
		event := s.One("/api/events?filter[q][name_eq]=orders.place")
		s.Update(event, fields{"_trigger": true})
		s.advanceTo("2027-01-01T00:01:00Z")
		sent := slices.DeleteFunc(orders.All(), func(r fixtures.Received) bool { return r.Topic() != "orders.place" })
		equal(t, "sendings of orders.place", len(sent), 3)
		for _, r := range sent {
			must(t, r.Verify(orders.webhook.Text("shared_secret")))
			equal(t, "webhook-id", r.ID(), sent[0].ID())
			body, err := fixtures.Parse(r.Body)
			must(t, err)
			equal(t, "the order as it was at the event", body.Data[0], order)
		}
		if sent[0].Verify(all.webhook.Text("shared_secret")) == nil {
			t.Error("another webhook's secret verifies it")
		}
	})
}

func TestAWebhookIsRetriedTenTimesOverThreeDays(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		e := s.listen("customers.create")
		e.Respond(func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		})
		s.Create("customers", fields{"email": "ada@example.com"})
		s.advanceTo("2027-01-01")
		delivery := s.of(e.webhook, "last_event_callbacks")[0]
		has(t, delivery, "status=pending response_code=307 attempts_count=1")

		start := time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)
		last, gap := start, time.Duration(0)
		for ; delivery.Text("status") == "pending"; delivery = s.fresh(delivery) {
			next, err := time.Parse(time.RFC3339, delivery.Text("next_attempt_at"))
			must(t, err)
			if next.Sub(last) <= gap || gap == 0 && next.Sub(last) > time.Minute {
				t.Fatalf("a delay of %s follows one of %s", next.Sub(last), gap)
			}
			last, gap = next, next.Sub(last)
			s.advanceTo(delivery.Text("next_attempt_at"))
		}
		if span := last.Sub(start); span < 60*time.Hour || span > 72*time.Hour {
			t.Errorf("the retries span %s", span)
		}
		s.advanceTo("2027-02-01")
		has(t, delivery, "status=failed attempts_count=11")
		equal(t, "requests", len(e.All()), 11)
		equal(t, "different messages", e.messages(), 1)
	})
}

func TestAnOpenCircuitKeepsDeliveries(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		probed, reset := s.listen("customers.create"), s.listen("customers.create")
		probed.answer(http.StatusBadGateway)
		reset.answer(http.StatusBadGateway)
		signUp := func(from, to int) {
			for i := from; i < to; i++ {
				s.Create("customers", fields{"email": fmt.Sprintf("c%d@example.com", i)})
			}
			s.advanceTo("2027-01-01")
		}
		signUp(0, 29)
		has(t, s.fresh(probed.webhook), "circuit_state=closed circuit_failure_count=29")
		signUp(29, 30)
		has(t, s.fresh(probed.webhook), "circuit_state=open circuit_failure_count=30")
		signUp(30, 35)
		equal(t, "requests while open", len(probed.All()), 30)
		delivered := func(e endpoint) int {
			return s.count(e.webhook.Path() + "/last_event_callbacks?filter[q][status_eq]=delivered")
		}

		reset.Respond(nil)
		has(t, s.Update(reset.webhook, fields{"_reset_circuit": true}), "circuit_state=closed circuit_failure_count=0")
		s.advanceTo("2027-01-01")
		equal(t, "delivered after the reset", delivered(reset), 35)

		s.advanceTo("2027-01-01T00:20:00Z")
		equal(t, "requests after two probes", len(probed.All()), 32)
		s.jumpTo("2027-02-01")
		probed.Respond(nil)
		s.advanceTo("2027-02-01T01:00:00Z")
		equal(t, "delivered after a good probe", delivered(probed), 35)
		has(t, s.fresh(probed.webhook), "circuit_state=closed circuit_failure_count=0")
	})
}

func TestASlowEndpointDelaysNothingElse(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		slow, quick := s.listen("customers.create"), s.listen("customers.create")
		// The slow one answers only once the quick one has had everything, so any waiting on it would be a timeout.
		caughtUp := make(chan struct{})
		slow.Respond(func(_ http.ResponseWriter, r *http.Request) {
			select {
			case <-caughtUp:
			case <-r.Context().Done():
			}
		})
		together(12, func(i int) { s.Create("customers", fields{"email": fmt.Sprintf("c%d@example.com", i)}) })
		eventually(t, "the quick endpoint has all", func() bool { return quick.messages() == 12 })
		close(caughtUp)
		s.advanceTo("2027-01-01T00:01:00Z")
		equal(t, "the slow endpoint's messages", slow.messages(), 12)

		slow.hang()
		s.Create("customers", fields{"email": "last@example.com"})
		s.advanceTo("2027-01-01T00:01:00Z")
		timedOut := s.of(slow.webhook, "last_event_callbacks")[0]
		has(t, timedOut, "status=pending response_code=")
		equal(t, "message", timedOut.Text("response_message"), "no answer in time")
	})
}
