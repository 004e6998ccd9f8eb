package tests

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rondo/fixtures"
	"rondo/tests/servers"
)

func TestTheDemoPlaysTheExampleAndKeepsServing(t *testing.T) {
	t.Parallel()
	s := &site{t: t, dir: t.TempDir()}
	s.env = []string{"TMPDIR=" + s.dir}
	demo := s.launch("demo", "--listen", "127.0.0.1:0")
	match := s.await(demo, `(?s)TOKEN=(\S+).*curl .*'(\S+)'.*Ctrl-C`)
	for pattern, want := range map[string]int{`\$29\.80 +placed`: 4, `\$79\.89 +placed`: 1, `active`: 2, `signature verified`: 8} {
		equal(t, pattern, len(regexp.MustCompile(pattern).FindAllString(demo.Output(), -1)), want)
	}
	reply, err := (&fixtures.Client{Token: match[1], HTTP: http.DefaultClient}).Call(t.Context(), http.MethodGet, match[2]+"&filter[q][customer_email_eq]=shopper@example.com", nil)
	must(t, err)
	equal(t, "subscriptions", len(reply.Data), 2)
	equal(t, "exit code", demo.Stop(), 0)

	_, code := s.run("demo", "--exit", "--listen", "127.0.0.1:0")
	equal(t, "exit code with --exit", code, 0)
	left, _ := os.ReadDir(s.dir)
	equal(t, "files left behind", len(left), 0)
}

func TestTheFirstStartPrintsAnAdminOnce(t *testing.T) {
	onBothSites(t, func(t *testing.T, s *site) {
		s.env = nil
		s.start()
		match := s.await(s.server, `RONDO_CLIENT_ID=(\S+)\s+RONDO_CLIENT_SECRET=(\S+)`)
		grant := fields{"grant_type": "client_credentials", "client_id": match[1], "client_secret": match[2]}
		admin := s.signIn(grant)
		admin.Create("skus", fields{"code": "KEPT", "name": "Kept"})
		refused(t, admin.post("webhooks", fields{"topic": "*", "callback_url": s.url}), 422, "--allow-private-urls")
		refused(t, s.anonymous().get("/readyz"), 200)
		s.stop()

		output, code := s.run("serve", "--listen", "127.0.0.1:0", "--test-mode")
		equal(t, "exit code in the other mode", code, 1)
		mentions(t, output, "this database is live")

		s.start()
		equal(t, "printed again", strings.Contains(s.server.Output(), "SECRET"), false)
		has(t, s.signIn(grant).One("/api/skus"), "code=KEPT")
		if !s.onMongo {
			output, _ = s.run("serve", "--listen", "127.0.0.1:0")
			mentions(t, output, "another Rondo server is already using")
			stored, err := os.ReadFile(filepath.Join(s.dir, "rondo-data", "rondo.db"))
			must(t, err)
			equal(t, "the secret is stored in clear", strings.Contains(string(stored), match[2]), false)
		}
	})
}

func TestAFailedStartNamesItsCauseAndNoPassword(t *testing.T) {
	t.Parallel()
	closed, err := servers.FreeAddress()
	must(t, err)
	for want, args := range map[string]string{
		"cannot use MongoDB at " + closed:   "serve --mongo-url mongodb://rondo:hunter2@" + closed + "/shop?serverSelectionTimeoutMS=200",
		"cannot use Redis at " + closed:     "serve --redis-url redis://:hunter2@" + closed,
		"the MongoDB URL is not valid":      "serve --mongo-url mongodb://rondo:hunter2%zz@" + closed,
		"the Redis URL is not valid":        "serve --redis-url redis://:hunter2%zz@" + closed,
		"needs --mongo-url and --redis-url": "work",
		"go together":                       "serve --tls-cert cert.pem",
		"--public-url must look like":       "serve --public-url shop.example.com",
	} {
		output, code := (&site{t: t, dir: t.TempDir(), env: []string{"RONDO_LISTEN=127.0.0.1:0"}}).run(words(args)...)
		mentions(t, output, want)
		if code != 1 || strings.Contains(output, "hunter2") {
			t.Errorf("%s: exit code %d, with %s", args, code, output)
		}
	}
}
