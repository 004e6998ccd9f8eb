package tests

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
)

func TestGrants(t *testing.T) {
	onBothStores(t, "2040-01-01", func(t *testing.T, s *shop) {
		ask := func(u *user, body any) (reply map[string]any) {
			must(t, json.Unmarshal(u.do(http.MethodPost, "/oauth/token", body).Body, &reply))
			return reply
		}
		holder := func(reply map[string]any) *user {
			return s.withHeader("Authorization", fmt.Sprint("Bearer ", reply["access_token"]))
		}
		anonymous, channel := s.anonymous(), s.channel()
		ada, id := s.Create("customers", fields{"email": "ada@example.com", "password": "correct horse"}), channel.Text("client_id")
		has(t, s.fresh(channel), "client_secret=")
		s.OpenMarket("eu", "EUR")

		basic := s.anonymous()
		basic.Client.Header = http.Header{
			"Content-Type":  {"application/x-www-form-urlencoded"},
			"Authorization": {"Basic " + base64.StdEncoding.EncodeToString([]byte(adminID+":"+adminSecret))},
		}
		equal(t, "scope by form and Basic", ask(basic, "grant_type=client_credentials&scope=market:code:us")["scope"], any("market:code:us"))

		signIn := fields{"grant_type": "password", "client_id": id, "username": "ADA@example.com", "password": "correct horse", "scope": "market:id:" + s.Market.Market.ID}
		token := ask(anonymous, signIn)
		equal(t, "owner", fmt.Sprint(token["owner_type"], " ", token["owner_id"]), "customer "+ada.ID)
		payload, err := base64.RawStdEncoding.DecodeString(strings.Split(fmt.Sprint(token["access_token"]), ".")[1])
		must(t, err)
		for _, claim := range []string{`"test":true`, `"kind":"sales_channel","public":true`, `"market":{"id":["` + s.Market.Market.ID, `"owner":{"id":"` + ada.ID} {
			mentions(t, string(payload), claim)
		}

		assertion := "e30." + base64.RawURLEncoding.EncodeToString([]byte(`{"https://commercelayer.io/claims":{"owner":{"type":"Customer","id":"`+ada.ID+`"}}}`)) + ".x"
		const bearer = "urn:ietf:params:oauth:grant-type:jwt-bearer"
		reader := s.Create("applications", fields{"name": "BI", "kind": "integration", "role": "read_only"})
		for want, grants := range map[string][]fields{
			"unsupported_grant_type": {{"grant_type": "implicit", "client_id": id}},
			"invalid_client": {
				{"grant_type": "client_credentials", "client_id": adminID},
				{"grant_type": "client_credentials", "client_id": "nobody"},
				{"grant_type": bearer, "client_id": id, "assertion": assertion},
			},
			"unauthorized_client": {{"grant_type": bearer, "client_id": reader.Text("client_id"), "client_secret": reader.Text("client_secret"), "assertion": assertion}},
			"invalid_scope": {
				{"grant_type": "client_credentials", "client_id": id, "scope": "market:all"},
				{"grant_type": "client_credentials", "client_id": id, "scope": "market:code:mars"},
			},
			"invalid_grant": {
				{"grant_type": "password", "client_id": id, "username": "ada@example.com", "password": "wrong"},
				{"grant_type": "refresh_token", "client_id": s.channel().Text("client_id"), "refresh_token": token["refresh_token"]},
			},
		} {
			for _, grant := range grants {
				if reply := ask(anonymous, grant); reply["error"] != want || reply["errors"] == nil {
					t.Errorf("%v: got %v, want %s", grant, reply, want)
				}
			}
		}

		refresh := fields{"grant_type": "refresh_token", "client_id": id, "refresh_token": token["refresh_token"]}
		refreshed := ask(anonymous, refresh)
		equal(t, "scope after a refresh", refreshed["scope"], signIn["scope"])
		refused(t, holder(refreshed).get(ada.Path()), 200)
		equal(t, "revoking", string(anonymous.do(http.MethodPost, "/oauth/revoke", fields{"client_id": id, "token": token["access_token"]}).Body), "{}")
		refused(t, holder(refreshed).get(ada.Path()), 401, "INVALID_TOKEN")
		equal(t, "refreshing a revoked sign-in", ask(anonymous, refresh)["error"], any("invalid_grant"))

		asserted := holder(ask(anonymous, fields{"grant_type": bearer, "client_id": id, "client_secret": channel.Text("client_secret"), "assertion": assertion}))
		elsewhere := holder(ask(anonymous, signIn))
		asserted.Update(ada, fields{"password": "a new one"})
		refused(t, elsewhere.get(ada.Path()), 401)
		refused(t, s.delete(channel), 204)
		refused(t, asserted.get(ada.Path()), 401, "revoked")

		parts := strings.Split(s.Client.Token, ".")
		unsigned := base64.RawURLEncoding.EncodeToString([]byte(`{"alg":"none"}`)) + "." + parts[1] + "."
		for _, forged := range []string{"", "Bearer x", "Bearer " + unsigned, "Bearer " + parts[0] + "." + base64.RawURLEncoding.EncodeToString(payload) + "." + parts[2]} {
			refused(t, s.withHeader("Authorization", forged).get("/api/skus"), 401, "INVALID_TOKEN")
		}
	})
}

func TestWrongGuessesAreLimited(t *testing.T) {
	onBothStores(t, "2027-01-01", func(t *testing.T, s *shop) {
		s.customer("ada@example.com")
		id, statuses := s.channel().Text("client_id"), make(chan int, 14)
		guess := func(password string) fields {
			return fields{"grant_type": "password", "client_id": id, "username": "ada@example.com", "password": password}
		}
		together(14, func(i int) { statuses <- s.do(http.MethodPost, "/oauth/token", guess(fmt.Sprint(i))).Status })
		counts := map[int]int{}
		for range 14 {
			counts[<-statuses]++
		}
		equal(t, "statuses", counts, map[int]int{400: 10, 429: 4})
		if reply := s.do(http.MethodPost, "/oauth/token", guess("correct horse")); reply.Status != 429 || reply.Header.Get("Retry-After") == "" {
			t.Errorf("the right password got %d, with Retry-After %q", reply.Status, reply.Header.Get("Retry-After"))
		}
		s.customer("bob@example.com")
	})
}

func TestBehindAProxyOneGuesserLocksOutNoOneElse(t *testing.T) {
	t.Parallel()
	s := &site{t: t, dir: t.TempDir(), env: adminVariables, flags: []string{"--trusted-proxies", "127.0.0.1,10.0.0.0/8"}}
	s.start()
	signIn := func(forwardedFor, secret string) int {
		grant := fields{"grant_type": "client_credentials", "client_id": adminID, "client_secret": secret}
		return s.anonymous().withHeader("X-Forwarded-For", forwardedFor).do(http.MethodPost, "/oauth/token", grant).Status
	}
	for i := range 10 {
		signIn(fmt.Sprintf("198.51.100.%d, 203.0.113.9, 10.0.0.2", i), "wrong") // Only the first address is the guesser's to choose.
	}
	equal(t, "the guesser", signIn("203.0.113.9", adminSecret), 429)
	equal(t, "someone else", signIn("203.0.113.10", adminSecret), 200)
}
