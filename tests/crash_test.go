package tests

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/redis/go-redis/v9"

	"rondo/fixtures"
	"rondo/tests/servers"
)

// subscribeMany makes n monthly subscriptions to one mug each.
func (s *shop) subscribeMany(n int) {
	orders := make([]*resource, 5)
	for i := range orders {
		orders[i] = s.Update(s.cart(item("MUG", 1, 100, "monthly")), fields{"_place": true})
	}
	together(len(orders), func(i int) {
		for range n / len(orders) {
			s.Call(http.MethodPost, "/api/order_subscriptions?fields[order_subscriptions]=status",
				fixtures.Body("order_subscriptions", "", fields{"source_order": orders[i], "frequency": "monthly"}))
		}
	})
}

func (s *shop) wantEachRenewedOnce(n int) {
	s.t.Helper()
	equal(s.t, "target orders", s.count("/api/orders?filter[q][order_subscription_id_present]=true&filter[q][status_eq]=placed"), n)
	equal(s.t, "runs", s.count("/api/recurring_order_copies"), n)
	equal(s.t, "schedules advanced once", s.count("/api/order_subscriptions?filter[q][occurrencies_eq]=1&filter[q][next_run_at_eq]=2027-03-01"), n)
}

func TestFiveHundredDueAtOnce(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		s.addRival()
		s.subscribeMany(500)
		mugs, placed := s.stock("MUG", 600), s.listen("orders.place")
		s.jumpTo("2027-02-01")
		s.wantEachRenewedOnce(500)
		has(t, s.fresh(mugs), "quantity=100")
		equal(t, "different webhooks", placed.messages(), 500)
	})
}

func TestEmptyingRedisLosesNoRenewal(t *testing.T) {
	t.Parallel()
	servers.NeedPrograms(t, "redis-server")
	queue, err := servers.StartRedis(t.TempDir())
	must(t, err)
	defer queue.Kill()
	client := redis.NewClient(&redis.Options{Addr: strings.TrimPrefix(queue.URL, "redis://")})
	defer func() { _ = client.Close() }()

	s := openShop(mongoSite(t, emptyMongo(t), queue.URL), "2027-01-01")
	s.subscribeMany(150)
	for _, worker := range s.workers {
		worker.Signal(syscall.SIGSTOP)
	}
	together(2, func(i int) {
		if i == 0 {
			s.jumpTo("2027-02-01")
			return
		}
		eventually(t, "renewals are queued", func() bool {
			lists := client.Keys(t.Context(), "asynq:*database*:pending").Val()
			return len(lists) == 1 && client.LLen(t.Context(), lists[0]).Val() == 2
		})
		emptyRedis(t, queue.URL)
		for _, worker := range s.workers {
			worker.Signal(syscall.SIGCONT)
		}
	})
	s.wantEachRenewedOnce(150)

	queue.Kill()
	refused(t, s.get("/readyz"), 503, "the queue does not answer")
	refused(t, s.post("customers", fields{"email": "still@example.com"}), 201)
}

func TestAWebhookOutlivesAKilledProcess(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		created := s.listen("order_subscriptions.create")
		created.hang()
		s.subscribe(item("COFFEE", 1, 1500, "monthly"))
		eventually(t, "the first try is under way", func() bool { return len(created.All()) > 0 })
		s.kill()

		created.Respond(nil)
		s.restart()
		s.advanceTo("2027-01-01T00:01:00Z")
		equal(t, "requests", len(created.All()), 2)
		equal(t, "different messages", created.messages(), 1)
		has(t, s.of(created.webhook, "last_event_callbacks")[0], "status=delivered response_code=200")
	})
}

func TestSigtermFinishesTheWorkInHand(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.addRival()
		created, release := s.listen("customers.create"), make(chan struct{})
		created.Respond(func(http.ResponseWriter, *http.Request) { <-release })
		s.Create("customers", fields{"email": "ada@example.com"})
		eventually(t, "the webhook is under way", func() bool { return len(created.All()) > 0 })
		for _, p := range s.processes() {
			p.Signal(syscall.SIGTERM)
		}
		eventually(t, "the server has stopped listening", func() bool {
			_, err := s.Client.Do(t.Context(), http.MethodGet, "/healthz", nil)
			return err != nil
		})
		close(release)
		equal(t, "any exit code but 0", slices.ContainsFunc(s.processes(), func(p *servers.Process) bool { return p.Wait() != 0 }), false)

		s.restart()
		has(t, s.of(created.webhook, "last_event_callbacks")[0], "status=delivered attempts_count=1")
		equal(t, "requests", len(created.All()), 1)
	})
}

func TestRedisBehindSentinel(t *testing.T) {
	t.Parallel()
	servers.NeedPrograms(t, "redis-server")
	mongoURL, dir := servers.MongoURL(t), t.TempDir()
	master, err := servers.StartRedis(dir)
	must(t, err)
	defer master.Kill()
	config := filepath.Join(dir, "sentinel.conf")
	must(t, os.WriteFile(config, []byte("sentinel monitor main "+strings.Replace(strings.TrimPrefix(master.URL, "redis://"), ":", " ", 1)+" 1\n"), 0o600))
	sentinel, err := servers.StartRedis(dir, config, "--sentinel")
	must(t, err)
	defer sentinel.Kill()

	s := openShop(mongoSite(t, mongoURL, sentinel.URL+"?master_name=main"), "2027-01-01")
	sub := s.subscribe(coffee)
	s.advanceTo("2027-02-01")
	s.wantOrdersOn(sub, "2027-02-01")
}
