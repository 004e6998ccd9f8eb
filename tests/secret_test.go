package tests

import (
	"net/http"
	"strings"
	"testing"
	"time"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"rondo/gateways/webhook"
)

func (s *site) tryGrant(clientID, secret string) int {
	return s.anonymous().do(http.MethodPost, "/oauth/token", fields{"grant_type": "client_credentials", "client_id": clientID, "client_secret": secret}).Status
}

func TestANewAdminSecretEndsWhatTheOldOneGave(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		desk := s.staff(adminID, adminSecret)
		ada, record := s.customer("ada@example.com")
		link := s.Create("portal_links", fields{"customer": record}).Text("url")
		s.stop()
		s.address = strings.TrimPrefix(s.url, "http://")
		s.restart()
		equal(t, "the token, after a restart with the same secret", s.get("/api/orders").Status, 200)

		s.stop()
		s.env = []string{"RONDO_CLIENT_ID=" + adminID, "RONDO_CLIENT_SECRET=another secret"}
		s.restart()
		refused(t, s.post("applications", fields{"name": "Back door", "kind": "integration"}), 401, "revoked")
		equal(t, "the old secret", s.tryGrant(adminID, adminSecret), 401)
		equal(t, "the new secret", s.tryGrant(adminID, "another secret"), 200)
		mentions(t, desk.get(s.url+"/admin/orders").url, "/admin/sign-in")
		mentions(t, follow(t, link).url, "/portal/sign-in")
		equal(t, "a customer of the storefront", ada.get("/api/orders").Status, 200)
	})
}

func TestSecretsRotateWithAnOverlap(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		t.Run("an integration's", func(t *testing.T) {
			app := s.Create("applications", fields{"name": "Warehouse", "kind": "integration"})
			id, old := app.Text("client_id"), app.Text("client_secret")
			signIn := func(secret string) *user {
				return s.signIn(fields{"grant_type": "client_credentials", "client_id": id, "client_secret": secret})
			}
			before := signIn(old)
			refused(t, s.patch(app, fields{"_overlap_hours": 2}), 422, "goes with a new secret")
			rotated := s.Update(app, fields{"_rotate_secret": true})
			ends, err := time.Parse(time.RFC3339, rotated.Text("previous_secret_expires_at"))
			must(t, err)
			equal(t, "the overlap", time.Until(ends).Round(time.Hour), 24*time.Hour)
			has(t, s.fresh(app), "client_secret=")
			during, after := signIn(old), signIn(rotated.Text("client_secret"))
			equal(t, "the old token in the overlap", before.get("/api/orders").Status, 200)

			s.Update(app, fields{"_overlap_hours": 0})
			refused(t, before.get("/api/orders"), 401)
			refused(t, during.get("/api/orders"), 401)
			equal(t, "the old secret", s.tryGrant(id, old), 401)
			equal(t, "the new token", after.get("/api/orders").Status, 200)
			s.Update(app, fields{"_rotate_secret": true})
			refused(t, before.get("/api/orders"), 401)
		})

		t.Run("a sales channel's, which its shoppers never had", func(t *testing.T) {
			channel := s.channel()
			s.Create("customers", fields{"email": "bob@example.com", "password": "correct horse"})
			grant := fields{"grant_type": "password", "client_id": channel.Text("client_id"), "username": "bob@example.com", "password": "correct horse"}
			byPassword := s.signIn(grant)
			grant["client_secret"] = channel.Text("client_secret")
			bySecret := s.signIn(grant)
			s.Update(channel, fields{"_rotate_secret": true, "_overlap_hours": 0})
			equal(t, "the sign-in by password", byPassword.get("/api/orders").Status, 200)
			refused(t, bySecret.get("/api/orders"), 401)
		})

		t.Run("an external gateway's", func(t *testing.T) {
			bank := s.takeCards()
			old := bank.record.Text("shared_secret")
			next := s.Update(bank.record, fields{"_rotate_secret": true}).Text("shared_secret")
			s.Update(s.cart(item("MUG", 1, 900, "")), fields{"_place": true})
			call := bank.seen()[0]
			for _, secret := range []string{old, next} {
				verifier, err := standard.NewWebhook(secret)
				must(t, err)
				must(t, verifier.Verify(call.Body, call.Header))
				refused(t, bank.callBack(s, secret, fields{"success": true, "data": fields{"action_id": "unknown"}}), 404)
			}
			equal(t, "the old signature", call.Header.Get("X-CommerceLayer-Signature"), webhook.Signature(old, call.Body))
			equal(t, "the new one", call.Header.Get("X-CommerceLayer-Signature-Next"), webhook.Signature(next, call.Body))
			s.Update(bank.record, fields{"_overlap_hours": 0})
			refused(t, bank.callBack(s, old, fields{"success": true, "data": fields{"action_id": "unknown"}}), 401)
		})

		t.Run("a Stripe gateway's for events", func(t *testing.T) {
			stripe := s.takeStripe()
			status := func(secret string) int {
				const event = `{"type":"ping"}`
				return stripe.post(event, stripeSignature(event, secret, time.Now())).Status
			}
			s.Update(stripe.gateway, fields{"webhook_endpoint_secret": "whsec_second", "_overlap_hours": 1})
			equal(t, "both secrets", []int{status(stripeEventSecret), status("whsec_second")}, []int{200, 200})
			s.Update(stripe.gateway, fields{"webhook_endpoint_secret": "whsec_third"})
			equal(t, "with no overlap asked for", []int{status(stripeEventSecret), status("whsec_second"), status("whsec_third")}, []int{401, 401, 200})
		})

		t.Run("the signing key", func(t *testing.T) {
			keys := func() int { return strings.Count(string(s.get("/.well-known/jwks.json").Body), `"kid"`) }
			s.succeed("rotate-signing-key")
			second := s.admin()
			equal(t, "old and new tokens, and keys", []int{s.get("/api/orders").Status, second.get("/api/orders").Status, keys()}, []int{200, 200, 2})
			s.succeed("rotate-signing-key", "--overlap-hours", "0")
			refused(t, s.get("/api/orders"), 401)
			refused(t, second.get("/api/orders"), 401)
			equal(t, "a new token, and keys", []int{s.admin().get("/api/orders").Status, keys()}, []int{200, 1})
		})
	})
}
