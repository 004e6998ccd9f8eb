package tests

import (
	"net/http"
	"strings"
	"testing"
)

func TestAnEndpointThatIsGoneIsDisabled(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		e := s.listen("customers.create")
		e.answer(http.StatusGone)
		s.Create("customers", fields{"email": "ada@example.com"})
		s.advanceTo("2027-01-02")
		has(t, s.fresh(e.webhook), "disabled_at=2027-01-01T00:00:00.000Z")
		mentions(t, s.fresh(e.webhook).Text("disabled_reason"), "410")
		mentions(t, s.staff(adminID, adminSecret).get(s.url+"/admin/webhooks/"+e.webhook.ID).body, "The endpoint answered 410 Gone on 1 Jan 2027")
		equal(t, "requests", len(e.All()), 1)

		e.Respond(nil)
		has(t, s.Update(e.webhook, fields{"_enable": true}), "disabled_at= disabled_reason=")
		s.advanceTo("2027-01-02")
		has(t, s.One("/api/event_callbacks"), "status=delivered attempts_count=2")
	})
}

func TestRetryAfterHoldsAllOfAnEndpointsDeliveries(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		e := s.listen("customers.create")
		e.Respond(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", "7200")
			w.WriteHeader(http.StatusTooManyRequests)
		})
		s.Create("customers", fields{"email": "ada@example.com"})
		s.advanceTo("2027-01-01")
		has(t, s.One("/api/event_callbacks"), "next_attempt_at=2027-01-01T02:00:00.000Z")
		has(t, s.fresh(e.webhook), "held_until=2027-01-01T02:00:00.000Z")

		e.Respond(nil)
		s.Create("customers", fields{"email": "bob@example.com"})
		s.advanceTo("2027-01-01T01:59:00Z")
		equal(t, "requests during the wait", len(e.All()), 1)
		s.advanceTo("2027-01-01T02:00:00Z")
		equal(t, "delivered after it", s.count("/api/event_callbacks?filter[q][status_eq]=delivered"), 2)
		has(t, s.fresh(e.webhook), "held_until=")
	})
}

func TestAReplacedWebhookSecretSignsUntilItsOverlapEnds(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		e := s.listen("customers.create")
		old, next := e.webhook.Text("shared_secret"), s.Update(e.webhook, fields{"_rotate_secret": true}).Text("shared_secret")
		s.Create("customers", fields{"email": "ada@example.com"})
		s.advanceTo("2027-01-01")
		during := e.All()[0]
		must(t, during.Verify(old))
		during.Header.Set("X-CommerceLayer-Signature", during.Header.Get("X-CommerceLayer-Signature-Next"))
		must(t, during.Verify(next))

		admin, page := s.staff(adminID, adminSecret), s.url+"/admin/webhooks/"+e.webhook.ID
		mentions(t, admin.send(page, admin.get(page).form(t, "Drop old secret")).body, "The old secret is dropped.")
		s.Create("customers", fields{"email": "bob@example.com"})
		s.advanceTo("2027-01-01")
		after := e.All()[1]
		must(t, after.Verify(next))
		equal(t, "signatures", len(strings.Fields(after.Header.Get("Webhook-Signature"))), 1)
		equal(t, "the next signature", after.Header.Get("X-CommerceLayer-Signature-Next"), "")
	})
}

func TestOnlyAnAdminSeesASecretInAURL(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		e := s.listen("customers.create")
		origin := e.webhook.Text("callback_url")
		address := strings.Replace(origin, "//", "//erp:s3cret@", 1) + "/services/s3cret?token=s3cret"
		has(t, s.Update(e.webhook, fields{"callback_url": address}), "callback_url="+address)
		s.Create("external_gateways", fields{"name": "Bank", "authorize_url": address})
		s.Create("customers", fields{"email": "ada@example.com"})
		s.advanceTo("2027-01-01")
		delivery := s.One("/api/event_callbacks")
		has(t, delivery, "status=delivered callback_url="+address)

		app := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		reader := s.signIn(fields{"grant_type": "client_credentials", "client_id": app.Text("client_id"), "client_secret": app.Text("client_secret")})
		pages := s.staff(app.Text("client_id"), app.Text("client_secret"))
		export := s.Create("exports", fields{"resource_type": "event_callbacks"})
		for _, shown := range []string{
			string(reader.get("/api/webhooks?include=last_event_callbacks").Body),
			string(reader.get("/api/events?include=last_event_callbacks.webhook").Body),
			string(reader.get("/api/external_gateways?filter[q][authorize_url_present]=true").Body),
			reader.download(export.Text("attachment_url")),
			pages.get(s.url + "/admin/webhooks").body,
			pages.get(s.url + "/admin/webhooks/" + e.webhook.ID).body,
			pages.get(s.url + "/admin/deliveries/" + delivery.ID).body,
		} {
			if strings.Contains(shown, "s3cret") || !strings.Contains(shown, origin+"/***") {
				t.Errorf("a reader is shown the secret, or no URL: %s", shown)
			}
		}
		refused(t, reader.get("/api/webhooks?filter[q][callback_url_cont]=s3"), 401, "can hold a secret")
		refused(t, reader.get("/api/event_callbacks?filter[q][topic_or_webhook_callback_url_gt]=http"), 401, "can hold a secret")
		refused(t, reader.get("/api/webhooks?sort=callback_url"), 400)
		equal(t, "an admin's filter", s.count("/api/webhooks?filter[q][callback_url_cont]=s3"), 1)
	})
}
