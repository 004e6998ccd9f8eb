package tests

import (
	"net/http"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"rondo/fixtures"
	"rondo/tests/servers"
)

func ownReplicaSet(t *testing.T, electAfter time.Duration) *servers.ReplicaSet {
	servers.NeedPrograms(t, "mongod")
	set, err := servers.StartReplicaSet(t.TempDir(), electAfter)
	t.Cleanup(set.Kill)
	must(t, err)
	return set
}

// renewThrough has failOver strike while renewals are being charged, and return once there is a new leader.
// The old one never comes back. It logs how long after that the gateway was next called.
func renewThrough(t *testing.T, site *site, failOver func()) {
	subscriptions := 20
	if *longFaults {
		subscriptions = 100
	}
	site.quickWorkers = true
	s := openShop(site, "2027-01-01")
	g := s.takeCards()
	s.subscribeMany(subscriptions)
	s.stock("MUG", subscriptions)
	s.Update(g.record, fields{"max_payments_per_second": subscriptions / 10})
	calls := len(g.seen())
	together(2, func(i int) {
		if i == 0 {
			eventually(t, "the clock has arrived", func() bool {
				return s.do(http.MethodPatch, "/api/clock", fixtures.Body("clocks", "clock", fields{"now": "2027-02-01T00:00:00Z", "_jump": true})).Status == 200
			})
			return
		}
		eventually(t, "renewals are being charged", func() bool { return len(g.seen()) > calls })
		struck := time.Now()
		failOver()
		elected, before := time.Now(), len(g.seen())
		eventually(t, "renewals go on", func() bool { return len(g.seen()) > before })
		t.Logf("a new leader after %s, and renewals %s after that", elected.Sub(struck).Round(time.Millisecond), time.Since(elected).Round(time.Millisecond))
	})
	s.advanceTo("2027-02-01T00:05:00Z") // A call that the outage cut short is made again a little later.
	s.wantEachRenewedOnce(subscriptions)
	equal(t, "charges", len(g.moved()), calls+subscriptions)
}

func TestRenewalsOutliveAFrozenPrimary(t *testing.T) {
	t.Parallel()
	electAfter := 2 * time.Second
	if *longFaults {
		electAfter = 10 * time.Second
	}
	set := ownReplicaSet(t, electAfter)
	var writing sync.WaitGroup
	defer writing.Wait()
	renewThrough(t, mongoSite(t, set.URL, servers.RedisURL(t)), func() {
		primary, err := set.Primary(nil)
		must(t, err)
		primary.Signal(syscall.SIGSTOP)
		successor, err := set.Primary(primary)
		must(t, err)
		elected := time.Now()
		writing.Go(func() {
			err := successor.Write()
			t.Logf("MongoDB confirmed a write %s after the election (error: %v)", time.Since(elected).Round(time.Millisecond), err)
		})
	})
}

func TestRenewalsOutliveAFrozenRedisMaster(t *testing.T) {
	if !*longFaults {
		t.Skip("skipped: it needs -long")
	}
	t.Parallel()
	master := ownRedis(t)
	replica := ownRedis(t, "--replicaof", "127.0.0.1", strings.TrimPrefix(master.Address(), "127.0.0.1:"))
	must(t, replica.Until(func() bool { return strings.Contains(replica.Output(), "Finished with success") }))
	sentinel := watch(t, master, "sentinel down-after-milliseconds main 10000")
	renewThrough(t, mongoSite(t, emptyMongo(t), sentinel.URL+"?master_name=main"), func() {
		master.Signal(syscall.SIGSTOP)
		must(t, sentinel.Until(func() bool { return strings.Contains(sentinel.Output(), "+switch-master") }))
	})
}
