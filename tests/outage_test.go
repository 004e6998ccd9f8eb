package tests

import (
	"database/sql"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/redis/go-redis/v9"

	"rondo/fixtures"
	"rondo/tests/servers"
)

func ownRedis(t *testing.T, args ...string) *servers.Server {
	servers.NeedPrograms(t, "redis-server")
	server, err := servers.StartRedis(t.TempDir(), args...)
	must(t, err)
	t.Cleanup(func() { server.Kill() })
	return server
}

func ownMongo(t *testing.T) *servers.Server {
	servers.NeedPrograms(t, "mongod")
	server, err := servers.StartMongo(t.TempDir(), true)
	must(t, err)
	t.Cleanup(func() { server.Kill() })
	return server
}

func tellRedis(t *testing.T, server *servers.Server, command ...any) {
	client := redis.NewClient(&redis.Options{Addr: server.Address()})
	must(t, client.Do(t.Context(), command...).Err())
	must(t, client.Close())
}

// shopOnQueue is a shop on the embedded store, with a Redis of its own.
func shopOnQueue(t *testing.T, redisURL string) *shop {
	return openShop(&site{t: t, dir: t.TempDir(), env: adminVariables, flags: []string{"--redis-url", redisURL}}, "2027-01-01")
}

func (s *shop) awaitReady() {
	eventually(s.t, "the server is ready", func() bool { return s.get("/readyz").Status == http.StatusOK })
}

func TestAStalledStoreGivesA503(t *testing.T) {
	play := func(t *testing.T, site *site, stall func() (resume func())) {
		s := openShop(site, "2027-01-01")
		sub := s.subscribe(coffee)
		admin, address := s.staff(adminID, adminSecret), s.url+"/admin/subscriptions/"+sub.ID
		skip := admin.get(address).form(t, "_skip")
		signUp := func() *fixtures.Reply {
			return s.withHeader("Idempotency-Key", "once").post("customers", fields{"email": "bob@example.com"})
		}
		wantUnsure := func(status int, header http.Header, body string) {
			equal(t, "status, and Retry-After", []any{status, header.Get("Retry-After") != ""}, []any{503, true})
			equal(t, "it claims that nothing was changed", strings.Contains(body, "nothing was"), false)
		}
		resume := stall()
		together(3, func(i int) {
			switch i {
			case 0:
				reply := signUp()
				wantUnsure(reply.Status, reply.Header, string(reply.Body))
			case 1:
				page := admin.send(address, skip)
				wantUnsure(page.status, page.header, page.body)
			default:
				refused(t, s.get("/readyz"), 503, "the store does not answer")
			}
		})
		resume()
		s.awaitReady()
		refused(t, signUp(), 201)
		equal(t, "customers", s.count("/api/customers"), 2)
	}
	t.Parallel()
	t.Run("embedded", func(t *testing.T) {
		t.Parallel()
		site := &site{t: t, dir: t.TempDir(), env: adminVariables}
		play(t, site, func() func() {
			db, err := sql.Open("sqlite", filepath.Join(site.dir, "rondo-data", "rondo.db")+"?_txlock=immediate&_pragma=busy_timeout(30000)")
			must(t, err)
			t.Cleanup(func() { _ = db.Close() })
			lock, err := db.BeginTx(t.Context(), nil)
			must(t, err)
			return func() { must(t, lock.Rollback()) }
		})
	})
	t.Run("mongo", func(t *testing.T) {
		t.Parallel()
		database := ownMongo(t)
		site := mongoSite(t, database.URL, servers.RedisURL(t))
		site.quickWorkers = true
		play(t, site, func() func() {
			database.Signal(syscall.SIGSTOP)
			return func() { database.Signal(syscall.SIGCONT) }
		})
	})
}

func TestNotReadyWhileRedisTakesNoWrites(t *testing.T) {
	t.Parallel()
	queue := ownRedis(t)
	s := shopOnQueue(t, queue.URL)
	sub := s.subscribe(coffee)
	for _, outage := range []struct{ begin, end []any }{
		{[]any{"replicaof", "127.0.0.1", strings.TrimPrefix(queue.Address(), "127.0.0.1:")}, []any{"replicaof", "no", "one"}},
		{[]any{"config", "set", "maxmemory", 1}, []any{"config", "set", "maxmemory", 0}},
		{[]any{"config", "set", "min-replicas-to-write", 1}, []any{"config", "set", "min-replicas-to-write", 0}},
	} {
		tellRedis(t, queue, outage.begin...)
		refused(t, s.get("/readyz"), 503, "the queue does not answer, or takes no writes")
		tellRedis(t, queue, outage.end...)
		s.awaitReady()
	}
	queue.Signal(syscall.SIGSTOP)
	refused(t, s.get("/readyz"), 503, "the queue does not answer")
	refused(t, s.post("customers", fields{"email": "bob@example.com"}), 201)
	queue.Signal(syscall.SIGCONT)
	s.advanceTo("2027-02-01")
	s.wantOrdersOn(sub, "2027-02-01")
}

// smallDisk mounts a disk of 16 MiB on a new folder. It needs root.
func smallDisk(t *testing.T) string {
	dir := t.TempDir()
	if exec.CommandContext(t.Context(), "mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", dir).Run() != nil {
		t.Skip("skipped: it may not mount a tmpfs; the fault test limits the size of files instead")
	}
	t.Cleanup(func() { must(t, exec.Command("umount", dir).Run()) }) //nolint:noctx // The test's context has ended.
	return dir
}

func TestNotReadyOnAFullDisk(t *testing.T) {
	t.Parallel()
	disk := smallDisk(t)
	s := openShop(&site{t: t, dir: disk, env: adminVariables}, "2027-01-01")
	sub := s.subscribe(coffee)
	filler := filepath.Join(disk, "filler")
	equal(t, "the disk is full", os.WriteFile(filler, make([]byte, 16<<20), 0o600) != nil, true)
	refused(t, s.get("/readyz"), 503, "the disk is full")
	refused(t, s.post("customers", fields{"email": "bob@example.com"}), 503)
	refused(t, s.get(sub.Path()), 200)

	written, err := os.Stat(filler)
	must(t, err)
	must(t, os.Truncate(filler, written.Size()-256<<10))
	refused(t, s.post("customers", fields{"email": "bob@example.com"}), 201)
	refused(t, s.get("/readyz"), 503, "the disk is full")

	must(t, os.Remove(filler))
	s.advanceTo("2027-02-01")
	s.wantOrdersOn(sub, "2027-02-01")
	s.awaitReady()
}

func TestRedisClusterIsRefused(t *testing.T) {
	t.Parallel()
	cluster := ownRedis(t, "--cluster-enabled", "yes", "--cluster-port", freePort(t))
	for _, options := range []string{"", "/1", "?protocol=2"} {
		output, code := (&site{t: t, dir: t.TempDir()}).run("serve", "--listen", "127.0.0.1:0", "--redis-url", cluster.URL+options)
		equal(t, "exit code", code, 1)
		mentions(t, output, "it is a Redis Cluster")
	}
}

func freePort(t *testing.T) string {
	address, err := servers.FreeAddress()
	must(t, err)
	return strings.TrimPrefix(address, "127.0.0.1:")
}

// watch starts a sentinel for a master named main, with more lines of configuration.
func watch(t *testing.T, master *servers.Server, lines ...string) *servers.Server {
	config := filepath.Join(t.TempDir(), "sentinel.conf")
	monitor := "sentinel monitor main " + strings.Replace(master.Address(), ":", " ", 1) + " 1\n"
	must(t, os.WriteFile(config, []byte(monitor+strings.Join(lines, "\n")), 0o600))
	return ownRedis(t, config, "--sentinel")
}

func TestSentinelsAndTheirMasterEachHaveAPassword(t *testing.T) {
	t.Parallel()
	const masters = "hush&m+@ster"
	sentinel := watch(t, ownRedis(t, "--requirepass", masters), "sentinel auth-pass main "+masters, "requirepass hush-sentinel")
	signedIn := "redis://:hush-sentinel@" + sentinel.Address()
	for wrong, advice := range map[string]string{
		signedIn:                       "it is a Sentinel; name its master",
		signedIn + "?master_name=main": "&password=MASTER",
		signedIn + "?master_name=main&password=hush-wrong":                      "&password=MASTER",
		sentinel.URL + "?master_name=main&password=" + url.QueryEscape(masters): "&password=MASTER",
	} {
		output, code := (&site{t: t, dir: t.TempDir()}).run("serve", "--listen", "127.0.0.1:0", "--redis-url", wrong)
		equal(t, "exit code, and a password in the output", []any{code, strings.Contains(output, "hush")}, []any{1, false})
		mentions(t, output, advice)
	}
	s := shopOnQueue(t, signedIn+"?master_name=main&password="+url.QueryEscape(masters))
	refused(t, s.get("/readyz"), 200)
	sub := s.subscribe(coffee)
	s.advanceTo("2027-02-01")
	s.wantOrdersOn(sub, "2027-02-01")
}

func TestASessionWhosePageFailedGetsOneWhenItIsAskedForAgain(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		g := s.takeCards()
		host := s.listen("orders.cancel")
		host.answer(http.StatusBadGateway)
		s.Update(g.record, fields{"session_url": host.webhook.Text("callback_url")})
		keyed, session := s.withHeader("Idempotency-Key", "once"), fields{"order": s.cart(coffee), "return_url": "https://shop.example.com/thanks"}
		refused(t, keyed.post("payment_sessions", session), 503)
		s.advanceTo("2027-01-01T00:10:00Z")
		host.Respond(func(w http.ResponseWriter, _ *http.Request) {
			writeJSON(w, 200, fields{"success": true, "data": fields{"url": "https://cards.example.com/1"}})
		})
		has(t, keyed.Create("payment_sessions", session), "status=open url=https://cards.example.com/1")
	})
}
