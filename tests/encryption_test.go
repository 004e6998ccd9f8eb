package tests

import (
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	firstKey  = "the first encryption key"
	secondKey = "the second encryption key"
)

// stored returns all that the shop keeps, as a backup has it, and on the embedded store as its files do.
func (s *shop) stored() string {
	file, err := os.Open(s.backUp())
	must(s.t, err)
	defer func() { _ = file.Close() }()
	unzipped, err := gzip.NewReader(file)
	must(s.t, err)
	all, err := io.ReadAll(unzipped)
	must(s.t, err)
	files, err := filepath.Glob(filepath.Join(s.dir, "rondo-data", "rondo.db*"))
	must(s.t, err)
	for _, name := range files {
		content, _ := os.ReadFile(name) // A probe's file may be gone.
		all = append(all, content...)
	}
	return string(all)
}

// wantStored checks for each of some texts whether the shop keeps it anywhere.
func (s *shop) wantStored(kept bool, texts ...string) {
	s.t.Helper()
	stored := s.stored()
	for _, text := range texts {
		switch at := strings.Index(stored, text); {
		case kept && at < 0:
			s.t.Errorf("%q is not stored", text)
		case !kept && at >= 0:
			s.t.Errorf("%q is stored, in %q", text, stored[max(at-300, 0):min(at+100, len(stored))])
		}
	}
}

func (s *shop) useKeys(variables ...string) {
	s.env = append(slices.Clone(adminVariables), variables...)
}

func TestEncryptionIsTurnedOnLaterAndRotated(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		stripe := s.takeStripe()
		s.Sell(s.Market, coffee)
		onStripe := &stripeShop{shop: s, stripe: stripe}
		cart := onStripe.cartOf(s.user, coffee)
		stripe.finish(stripeSession(s.user, fields{"order": cart, "_create_subscriptions": true}), stripeVisa)
		stripeCard := onStripe.cardOf(s.of(cart, "order_subscriptions")[0])
		bank, hook := s.takeCards(), s.listen("*", "payment_source", "customer_payment_source")
		sub := s.subscribe(coffee)
		s.Update(sub, fields{"customer_payment_source": s.card(sub, "token-declined")})
		bank.decline("token-declined", "insufficient_funds")
		s.advanceTo("2027-02-01T01:00:00Z")
		next := s.Update(hook.webhook, fields{"_rotate_secret": true}).Text("shared_secret")
		const signingKey = "IBAAKCAQEA" // Every RSA key of this size has that near its start.
		secrets := []string{
			stripeKey, stripeEventSecret, bank.record.Text("shared_secret"), hook.webhook.Text("shared_secret"), next, signingKey,
			"token-declined", stripeCard.Text("payment_source_token"), stripeCard.Text("customer_token"),
		}
		s.wantStored(true, secrets...)

		s.stop()
		s.useKeys("RONDO_ENCRYPTION_KEY=short")
		s.fail("at least 16 characters", "serve", "--listen", "127.0.0.1:0")
		s.useKeys("RONDO_ENCRYPTION_KEY=" + firstKey)
		s.restart()
		s.Update(sub, fields{"customer_payment_source": s.card(sub, "$rondo$token-new")})
		secrets = append(secrets, "token-new")
		s.wantStored(false, secrets...)
		equal(t, "the webhook's secret", s.fresh(hook.webhook).Text("shared_secret"), next)
		equal(t, "cards found by their token", s.count("/api/customer_payment_sources?filter[q][payment_source_token_eq]=token-declined"), 1)
		refused(t, s.get("/api/customer_payment_sources?filter[q][payment_source_token_cont]=token"), 400, "encrypted")
		dump := s.backUp()

		s.stop()
		s.useKeys()
		s.fail("this database is encrypted", "serve", "--listen", "127.0.0.1:0")
		s.loadInstead(dump)
		s.fail("this database is encrypted", "release")
		s.useKeys("RONDO_ENCRYPTION_KEY=" + secondKey)
		s.fail("is not the key", "serve", "--listen", "127.0.0.1:0")
		s.useKeys("RONDO_ENCRYPTION_KEY="+secondKey, "RONDO_PREVIOUS_ENCRYPTION_KEY="+firstKey)
		s.succeed("release")
		s.startServer()
		equal(t, "exit code", s.server.Stop(), 0)
		s.useKeys("RONDO_ENCRYPTION_KEY=" + firstKey)
		s.fail("is not the key", "serve", "--listen", "127.0.0.1:0")

		s.useKeys("RONDO_ENCRYPTION_KEY=" + secondKey)
		s.restart()
		s.advanceTo("2027-03-02")
		equal(t, "the last charge", bank.moved()[len(bank.moved())-1], "authorize:$rondo$token-new:1500")
		stripe.wantPayments("held:1500 held:1500 held:1500")
		s.wantStored(false, append(secrets, firstKey, secondKey)...)
		s.verified()
	})
}
