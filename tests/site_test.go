package tests

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"rondo/tests/servers"
)

const (
	adminID     = "admin-client"
	adminSecret = "admin+secret/0123456789"
)

var adminVariables = []string{"RONDO_CLIENT_ID=" + adminID, "RONDO_CLIENT_SECRET=" + adminSecret}

// site is the processes of one installation: one server on the embedded
// store, or on MongoDB an API without workers and some workers.
type site struct {
	t       *testing.T
	dir     string
	flags   []string
	env     []string
	onMongo bool
	// quickWorkers leaves the race detector out of the workers, where the same scenario runs theirs with it on the embedded store.
	quickWorkers bool
	// quickServer does the same for the server and the short commands.
	quickServer bool
	// loneWorker starts one worker on MongoDB, and not two. It saves a fifth of a scenario's time.
	loneWorker bool
	// address, if set, keeps the server's URL the same across restarts.
	address string

	url     string
	server  *servers.Process
	workers []*servers.Process
}

// onBothSites runs a scenario on each store, with nothing started yet.
func onBothSites(t *testing.T, scenario func(*testing.T, *site)) {
	t.Parallel()
	t.Run("embedded", func(t *testing.T) {
		t.Parallel()
		scenario(t, &site{t: t, dir: t.TempDir(), env: adminVariables})
	})
	t.Run("mongo", func(t *testing.T) {
		t.Parallel()
		s := mongoSite(t, emptyMongo(t), servers.RedisURL(t))
		s.quickWorkers, s.quickServer, s.loneWorker = true, true, true
		scenario(t, s)
	})
}

func emptyMongo(t *testing.T) string {
	servers.NeedMongo(t)
	return servers.EmptyMongoURL(t)
}

func mongoSite(t *testing.T, mongoURL, redisURL string) *site {
	return &site{t: t, dir: t.TempDir(), env: adminVariables, onMongo: true, flags: []string{"--mongo-url", mongoURL, "--redis-url", redisURL}}
}

// launch starts a command. When the test ends it is killed, and must not have raced or panicked.
func (s *site) launch(args ...string) *servers.Process {
	s.t.Helper()
	program := binary
	if args[0] == "demo" && !slices.Contains(args, "--exit") || args[0] == "work" && s.quickWorkers || args[0] != "work" && s.quickServer {
		program = quickBinary
	}
	p, err := servers.Start(s.dir, append([]string{"GORACE=atexit_sleep_ms=0", "RONDO_QUERY_TIMEOUT=90s"}, s.env...), program, args...)
	must(s.t, err)
	s.t.Cleanup(func() {
		p.Kill()
		if output := p.Output(); strings.Contains(output, "DATA RACE") || strings.Contains(output, "panic") || strings.Contains(output, adminSecret) {
			s.t.Errorf("rondo %s raced, panicked or printed a secret:\n%s", args[0], output)
		} else if s.t.Failed() {
			s.t.Logf("rondo %s printed:\n%s", args[0], output)
		}
	})
	return p
}

// run runs a command on the site's store to its end.
func (s *site) run(args ...string) (output string, code int) {
	p := s.launch(slices.Concat(args[:1], s.flags, args[1:])...)
	code = p.Wait()
	return p.Output(), code
}

func (s *site) await(p *servers.Process, pattern string) []string {
	s.t.Helper()
	var match []string
	must(s.t, p.Until(func() bool {
		match = regexp.MustCompile(pattern).FindStringSubmatch(p.Output())
		return match != nil
	}))
	return match
}

func (s *site) start() {
	s.t.Helper()
	s.startServer()
	s.workers = nil
	if s.onMongo {
		s.addWorker()
	}
	if !s.loneWorker {
		s.addRival()
	}
}

// addRival gives a site on MongoDB another worker, for a scenario in which two could go for the same work.
func (s *site) addRival() {
	s.t.Helper()
	s.loneWorker = false
	if s.onMongo {
		s.addWorker()
	}
}

func (s *site) startServer() {
	s.t.Helper()
	args := append([]string{"serve", "--listen", cmp.Or(s.address, "127.0.0.1:0")}, s.flags...)
	if s.onMongo {
		args = append(args, "--no-workers")
	}
	s.server = s.launch(args...)
	s.url = s.await(s.server, `listening on (\S+)\n`)[1]
}

func (s *site) addWorker() {
	s.t.Helper()
	worker := s.launch(append([]string{"work"}, s.flags...)...)
	s.workers = append(s.workers, worker)
	s.await(worker, "Rondo is working")
}

func (s *site) processes() []*servers.Process { return append(slices.Clone(s.workers), s.server) }

func (s *site) kill() {
	for _, p := range s.processes() {
		p.Kill()
	}
}

func (s *site) stop() {
	s.t.Helper()
	for _, p := range s.processes() {
		equal(s.t, "exit code after SIGTERM", p.Stop(), 0)
	}
}

// eventually waits for what another process does in its own time.
func eventually(t *testing.T, what string, done func() bool) {
	t.Helper()
	deadline := time.After(2 * time.Minute)
	for !done() {
		select {
		case <-deadline:
			t.Fatalf("gave up waiting until %s", what)
		case <-time.After(50 * time.Millisecond):
		}
	}
}

// soon is a real time that is safely in the future for one request.
func soon() string { return time.Now().Add(4 * time.Second).UTC().Format(time.RFC3339) }
