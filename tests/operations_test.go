package tests

import (
	"encoding/json"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"
)

func scrape(t *testing.T, url, token string) (int, string) {
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, nil)
	must(t, err)
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	defer func() { _ = response.Body.Close() }()
	text, err := io.ReadAll(response.Body)
	must(t, err)
	return response.StatusCode, string(text)
}

func TestMetrics(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.env = append([]string{"RONDO_METRICS_LISTEN=127.0.0.1:0"}, site.env...)
		s := openShop(site, "2027-01-01")
		g, _ := s.takeCards(), s.listen("orders.place")
		s.subscribe(coffee)
		s.advanceTo("2027-02-01")
		g.answer(dropReply)
		s.advanceTo("2027-03-01T00:10:00Z")

		var all string
		for _, p := range s.processes() {
			_, text := scrape(t, s.await(p, `url=(\S+/metrics)`)[1], "")
			all += text
		}
		for _, series := range []string{
			`rondo_runs_total{outcome="completed"} 1`, `operation="authorize",outcome="unknown"}`, `rondo_webhook_duration_seconds_count{outcome="delivered"}`,
			`rondo_http_request_duration_seconds_count{method="PATCH",route="/api/orders/{id}",status="200"} 1`,
			"rondo_open_payments 1\n", "rondo_oldest_open_payment_age_seconds 600\n", "rondo_overdue_runs 0\n", "rondo_pending_webhooks 0\n",
		} {
			mentions(t, all, series)
		}
		for token, want := range map[string]int{"": 401, s.guest().Client.Token: 401, s.Client.Token: 200} {
			status, _ := scrape(t, s.url+"/metrics", token)
			equal(t, "the status on the API's address", status, want)
		}
	})
}

func TestOverdueRunsShowWhenNoWorkerIsUp(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.subscribe(coffee)
		s.stop()
		s.setStoredClock("2027-02-01T00:05:00Z")
		s.flags = append(s.flags, "--no-workers")
		s.startServer()
		_, text := scrape(t, s.url+"/metrics", s.Client.Token)
		mentions(t, text, "rondo_overdue_runs 1\n")
		mentions(t, text, "rondo_oldest_overdue_run_age_seconds 300\n")
	})
}

func TestEachRequestIsLoggedWithoutItsSecrets(t *testing.T) {
	t.Parallel()
	s := openShop(&site{t: t, dir: t.TempDir(), env: adminVariables, flags: []string{"--log-format", "json"}}, "2027-01-01")
	cart := s.cart(coffee)
	equal(t, "an id of the caller's", s.withHeader("X-Request-Id", "trace-1").get(cart.Path()).Header.Get("X-Request-Id"), "trace-1")
	id := s.withHeader("X-Request-Id", `a "b"`).get("/api/customers?filter[q][email_eq]=ada@example.com").Header.Get("X-Request-Id")
	var entry struct {
		Method, Route string
		Status        int
	}
	must(t, json.Unmarshal([]byte(s.await(s.server, `\{.*"request_id":"`+id+`".*\}`)[0]), &entry))
	equal(t, "the entry", []any{entry.Method, entry.Route, entry.Status}, []any{"GET", "/api/customers", 200})
	for _, secret := range []string{s.Client.Token, cart.ID, "ada@example.com"} {
		equal(t, "the log has "+secret[:10], strings.Contains(s.server.Output(), secret), false)
	}
}

func TestOldDeliveriesAndKeysExpireButHistoryStays(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.flags = append(site.flags, "--keep-deliveries", "240h", "--keep-idempotency-keys", "1h")
		s := openShop(site, "2027-01-01")
		s.listen("orders.place")
		deleted, waiting := s.listen("orders.place"), s.listen("orders.place")
		deleted.answer(500)
		waiting.answer(500)
		sub := s.subscribe(coffee)
		refused(t, s.delete(deleted.webhook), 204)
		s.Update(waiting.webhook, fields{"_disable": true})
		keyed := s.withHeader("Idempotency-Key", "k")
		keyed.Create("skus", fields{"code": "A", "name": "A"})
		s.advanceTo("2027-01-01T01:00:00Z")
		keyed.Create("skus", fields{"code": "B", "name": "B"})
		s.advanceTo("2027-02-05")
		events := s.count("/api/events")

		s.stop()
		s.restart()
		eventually(t, "the old deliveries are gone", func() bool { return s.count("/api/event_callbacks") == 2 })
		equal(t, "what is left", column(s.Get("/api/event_callbacks").Data, "status"), words("pending delivered"))
		equal(t, "events", s.count("/api/events"), events)
		s.wantOrdersOn(sub, "2027-02-01")
	})
}

func TestPublicClientsAreRateLimited(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		site.env = append([]string{"RONDO_RATE_LIMIT=4"}, site.env...)
		s := openShop(site, "2027-01-01")
		ada, _ := s.customer("ada@example.com")
		guest := s.guest()
		var served int
		reply := guest.get("/api/skus")
		for ; reply.Status == 200 && served < 10; reply = guest.get("/api/skus") {
			served++
		}
		refused(t, reply, 429, "4 requests a minute")
		equal(t, "Retry-After", reply.Header.Get("Retry-After"), "15")
		refused(t, ada.get("/api/skus"), 200)
		refused(t, s.get("/api/skus"), 200)
	})
}

func TestSlowQueriesAndSlowClientsAreCutOff(t *testing.T) {
	onBothSites(t, func(t *testing.T, s *site) {
		s.env = append([]string{"RONDO_QUERY_TIMEOUT=1ns", "RONDO_CLIENT_TIMEOUT=2s"}, s.env...)
		s.start()
		refused(t, s.admin().get("/api/orders?filter[q][customer_email_cont]=a"), 503, "filter or sort on an indexed attribute")

		slow, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(s.url, "http://"))
		must(t, err)
		must(t, slow.SetDeadline(time.Now().Add(time.Minute)))
		_, err = io.WriteString(slow, "POST /oauth/token HTTP/1.1\r\nHost: shop\r\nContent-Length: 100\r\n\r\n{")
		must(t, err)
		answer, err := io.ReadAll(slow)
		must(t, err)
		mentions(t, string(answer), "came too slowly")
	})
}
