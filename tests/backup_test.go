package tests

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rondo/tests/servers"
)

// restored starts a shop on a dump, with its runs held.
func restored(s *site, dump string) *shop {
	mentions(s.t, s.succeed("restore", dump), "rondo release")
	s.flags = append(s.flags, "--test-mode")
	s.start()
	return &shop{site: s, t: s.t, user: s.admin()}
}

func TestABackupMovesAShopToTheOtherStore(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g, hook := s.takeCards(), s.listen("orders.place")
		hook.answer(500)
		sub := s.Update(s.subscribe(coffee), fields{"metadata": fields{"tier": "gold"}})
		s.advanceTo("2027-01-01T00:00:01Z")
		dump := filepath.Join(t.TempDir(), "shop.rondo")
		together(2, func(i int) {
			if i == 0 {
				s.succeed("backup", dump)
				return
			}
			for range 5 {
				s.Update(s.cart(item("MUG", 1, 900, "")), fields{"_place": true})
			}
		})
		s.fail("is not a Rondo backup", "backup", s.file("my notes"))
		s.fail("not empty", "restore", "--data", map[bool]string{true: "unused", false: s.copyOfData()}[s.onMongo], dump)
		s.stop()

		target := &site{t: t, dir: t.TempDir(), env: adminVariables}
		if !s.onMongo && os.Getenv("RONDO_TEST_MONGO_URL") != "" {
			target = mongoSite(t, emptyMongo(t), servers.RedisURL(t))
		}
		whole, err := os.ReadFile(dump)
		must(t, err)
		damaged := slices.Clone(whole)
		damaged[len(damaged)/2] ^= 1
		for _, bad := range [][]byte{whole[:len(whole)-1], whole[:len(whole)/2], damaged} {
			target.fail("cut off or damaged", "restore", s.file(string(bad)))
		}
		moved := restored(target, dump)
		moved.verified()
		moved.Client.Token = s.Client.Token
		equal(t, "the subscription", moved.One("/api/order_subscriptions?filter[q][metadata_jcont]={\"tier\":\"gold\"}").Attributes, sub.Attributes)
		equal(t, "the secret", moved.fresh(hook.webhook).Text("shared_secret"), hook.webhook.Text("shared_secret"))

		hook.answer(200)
		calls := len(g.seen())
		moved.advanceTo("2027-02-02")
		has(t, moved.One("/api/event_callbacks"), "status=delivered")
		refused(t, moved.patch(sub, fields{"_run_now": true}), 422, "rondo release")
		moved.fail("rondo release", "run-due")
		moved.wantOrdersOn(sub)
		equal(t, "renewals sent to the gateway", slices.ContainsFunc(g.seen()[calls:], func(c gatewayCall) bool { return c.amount() == "1500" }), false)
		moved.succeed("release")
		moved.advanceTo("2027-02-03")
		moved.wantOrdersOn(sub, "2027-02-02")
		moved.verified()
	})
}

// copyOfData returns a data folder that a server has started on, and that none is using.
func (s *site) copyOfData() string {
	other := &site{t: s.t, dir: s.t.TempDir(), env: adminVariables}
	other.start()
	other.stop()
	return filepath.Join(other.dir, "rondo-data")
}

// The dump is never rewritten: every later release has to open it.
func TestADumpOfFormatOneOpens(t *testing.T) {
	onBothSites(t, func(t *testing.T, target *site) {
		dump, err := filepath.Abs("testdata/format-1.rondo")
		must(t, err)
		s := restored(target, dump)
		mentions(t, s.verified(), "Checked 4 subscriptions")
		s.succeed("release")
		s.advanceTo("2027-10-02")
		box := s.One("/api/order_subscriptions?sort=-id")
		equal(t, "a plan and a discount", strings.Join(s.billed(box), " "), "1500 3000 2700 2700 2000")
		s.verified()
	})
}
