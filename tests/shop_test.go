package tests

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"rondo/fixtures"
)

type (
	fields   = fixtures.Fields
	resource = fixtures.Resource
	line     = fixtures.Line
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// has checks attributes, written as "status=active errors_count=0 expires_at=".
func has(t *testing.T, r *resource, attributes string) {
	t.Helper()
	for pair := range strings.FieldsSeq(attributes) {
		name, want, _ := strings.Cut(pair, "=")
		if _, shown := r.Attributes[name]; !shown || r.Text(name) != want {
			t.Errorf("%s.%s is %q (shown: %v), want %q", r.Type, name, r.Text(name), shown, want)
		}
	}
}

func mentions(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("%q does not mention %q", text, want)
	}
}

func column(records []*resource, attribute string) []string {
	var values []string
	for _, r := range records {
		values = append(values, r.Text(attribute))
	}
	return values
}

func days(records []*resource, attribute string) []string {
	values := column(records, attribute)
	for i, value := range values {
		values[i], _, _ = strings.Cut(value, "T")
	}
	return values
}

func words(text string) []string { return strings.Fields(text) }

// together runs n calls at the same instant.
func together(n int, call func(i int)) {
	var calls sync.WaitGroup
	start := make(chan struct{})
	for i := range n {
		calls.Go(func() {
			<-start
			call(i)
		})
	}
	close(start)
	calls.Wait()
}

// user calls the API with one token. A call of its builder that fails ends the test.
type user struct {
	*fixtures.Builder
	t *testing.T
}

func newUser(t *testing.T, client *fixtures.Client) *user {
	u := &user{Builder: fixtures.NewBuilder(t.Context(), client), t: t}
	u.OnFailure = func(err error) { must(t, err) }
	return u
}

func (u *user) do(method, path string, body any) *fixtures.Reply {
	u.t.Helper()
	reply, err := u.Client.Do(u.t.Context(), method, path, body)
	must(u.t, err)
	return reply
}

func (u *user) get(path string) *fixtures.Reply { return u.do(http.MethodGet, path, nil) }

func (u *user) post(typ string, f fields) *fixtures.Reply {
	return u.do(http.MethodPost, "/api/"+typ, fixtures.Body(typ, "", f))
}

func (u *user) patch(r *resource, f fields) *fixtures.Reply {
	return u.do(http.MethodPatch, r.Path(), fixtures.Body(r.Type, r.ID, f))
}

func (u *user) delete(r *resource) *fixtures.Reply { return u.do(http.MethodDelete, r.Path(), nil) }

func (u *user) fresh(r *resource) *resource { return u.One(r.Path()) }

func (u *user) of(r *resource, relationship string) []*resource {
	return u.Get(r.Path() + "/" + relationship + "?page[size]=200").Data
}

func (u *user) count(path string) int {
	separator := "?"
	if strings.Contains(path, "?") {
		separator = "&"
	}
	n, err := strconv.Atoi(fmt.Sprint(u.Get(path + separator + "page[size]=1").Meta["record_count"]))
	must(u.t, err)
	return n
}

func (u *user) withHeader(name, value string) *user {
	client := *u.Client
	client.Header = http.Header{http.CanonicalHeaderKey(name): {value}}
	return newUser(u.t, &client)
}

// refused checks a reply's status, and that its errors mention each of the words.
func refused(t *testing.T, reply *fixtures.Reply, status int, want ...string) {
	t.Helper()
	if reply.Status != status {
		t.Errorf("got %d, want %d: %.600s", reply.Status, status, reply.Body)
		return
	}
	for _, text := range want {
		mentions(t, fmt.Sprint(reply.Errors), text)
	}
}

// shop is a running test shop with a USD market, seen by its admin.
type shop struct {
	*user
	*site
	fixtures.Market
	t *testing.T
}

// onBothStores runs a scenario in a new shop on each store, with the clock at a time.
func onBothStores(t *testing.T, now string, scenario func(*testing.T, *shop)) {
	onBothSites(t, func(t *testing.T, s *site) { scenario(t, openShop(s, now)) })
}

func openShop(s *site, now string) *shop {
	s.flags = append(s.flags, "--test-mode")
	s.start()
	sh := &shop{site: s, t: s.t, user: s.admin()}
	sh.SetClock(now, false)
	sh.Market = sh.OpenMarket("us", "USD")
	return sh
}

func (s *site) anonymous() *user {
	return newUser(s.t, &fixtures.Client{URL: s.url, HTTP: &http.Client{Transport: describedBy(s.t, s.url)}})
}

func (s *site) signIn(grant fields) *user {
	s.t.Helper()
	client, err := s.anonymous().Client.SignIn(s.t.Context(), grant)
	must(s.t, err)
	return newUser(s.t, client)
}

func (s *site) admin() *user {
	return s.signIn(fields{"grant_type": "client_credentials", "client_id": adminID, "client_secret": adminSecret})
}

// restart starts the processes again. The admin's token still holds.
func (s *shop) restart() {
	s.start()
	s.Client.URL = s.url
}

func (s *shop) channel() *resource {
	return s.Create("applications", fields{"name": "Storefront", "kind": "sales_channel"})
}

func (s *shop) guest() *user {
	return s.signIn(fields{"grant_type": "client_credentials", "client_id": s.channel().Text("client_id"), "scope": "market:code:us"})
}

func (s *shop) customer(email string) (*user, *resource) {
	record := s.Create("customers", fields{"email": email, "password": "correct horse"})
	return s.signIn(fields{
		"grant_type": "password", "client_id": s.channel().Text("client_id"), "scope": "market:code:us",
		"username": email, "password": "correct horse",
	}), record
}

func item(code string, quantity, cents int64, frequency string) line {
	return line{Code: code, Name: "Some " + code, Quantity: quantity, Cents: cents, Frequency: frequency}
}

// cart puts the lines' products on sale if they are not yet, and returns an order of Ada's that is ready to place.
func (s *shop) cart(lines ...line) *resource {
	for _, l := range lines {
		if s.count("/api/skus?filter[q][code_eq]="+l.Code) == 0 {
			s.Sell(s.Market, l)
		}
	}
	return s.Cart(s.Market, "ada@example.com", lines...)
}

var placeAndSubscribe = fields{"_place": true, "_create_subscriptions": true}

// subscribe places an order, and returns its first subscription.
func (s *shop) subscribe(lines ...line) *resource {
	return s.of(s.Update(s.cart(lines...), placeAndSubscribe), "order_subscriptions")[0]
}

func (s *shop) stock(code string, quantity int) *resource {
	return s.Create("stock_items", fields{"sku_code": code, "quantity": quantity})
}

func (s *shop) advanceTo(now string) { s.SetClock(now, false) }
func (s *shop) jumpTo(now string)    { s.SetClock(now, true) }

func (s *shop) wantOrdersOn(subscription *resource, dates ...string) {
	s.t.Helper()
	equal(s.t, "the days of the orders", days(s.of(subscription, "orders"), "created_at"), dates)
}

// history returns what has happened to a record, as the second words of its events.
func (s *shop) history(r *resource) []string {
	names := column(s.Get("/api/events?page[size]=200&filter[q][resource_id_eq]="+r.ID).Data, "name")
	for i, name := range names {
		_, names[i], _ = strings.Cut(name, ".")
	}
	return names
}

// endpoint is a webhook and the server that receives it.
type endpoint struct {
	*fixtures.Receiver
	webhook *resource
}

func (s *shop) listen(topic string, include ...string) endpoint {
	receiver := &fixtures.Receiver{}
	server := httptest.NewServer(receiver)
	s.t.Cleanup(server.Close)
	return endpoint{receiver, s.Create("webhooks", fields{"topic": topic, "callback_url": server.URL, "include_resources": include})}
}

func (e endpoint) answer(status int) {
	e.Respond(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) })
}

// hang makes the endpoint take requests and never answer.
func (e endpoint) hang() {
	e.Respond(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
}

// messages returns how many different messages have arrived.
func (e endpoint) messages() int {
	ids := map[string]bool{}
	for _, received := range e.All() {
		ids[received.ID()] = true
	}
	return len(ids)
}
