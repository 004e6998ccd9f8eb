package tests

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
)

// The keys that the fake knows at first. All but the last are of the shop's account.
const (
	stripeKey           = "sk_test_123"
	stripeSecondKey     = "sk_test_456"
	stripeLiveKey       = "sk_live_123"
	stripeRestrictedKey = "rk_test_123"
	stripeStrangersKey  = "sk_test_stranger"
)

const (
	stripeAccount     = "acct_1"
	stripeEventSecret = "whsec_123"
)

// stripeFake keeps the state that stripe-mock lacks, as Stripe documents it: its objects, its
// events, and the first answer under each idempotency key, even a refusal or a 500.
// Each request also goes to stripe-mock, which must find it valid.
type stripeFake struct {
	t         *testing.T
	url, mock string
	shop      *shop
	gateway   *resource

	mu      sync.Mutex
	keys    []string
	objects []fields
	answers map[string]storedStripeAnswer
	// events wait for the test to deliver them. emitted counts all that there have been.
	events  []stripeEvent
	emitted int64
	// requests holds each method and path, without ids, and chargeKeys the idempotency key of each request for a charge.
	requests, chargeKeys []string
	// blocked is true while the account cannot take payments.
	blocked bool
	// minimum is the least that the account charges, and captureBefore when its new holds lapse, if it says.
	minimum       int
	captureBefore int64
	// next, if set, replaces the answer to the next POST. With act the request takes effect all the same.
	next *stripeAnswer
	act  bool
	// busy is how many more reads are refused as too many.
	busy int
	// mute is true while requests take effect, and get no answer for as long as their sender waits.
	mute bool
}

type stripeAnswer struct {
	status int
	body   fields
}

type storedStripeAnswer struct {
	stripeAnswer
	request string
}

func newStripeFake(t *testing.T) *stripeFake {
	f := &stripeFake{
		t: t, mock: startStripeMock(t), answers: map[string]storedStripeAnswer{}, minimum: 50,
		keys: []string{stripeKey, stripeSecondKey, stripeLiveKey, stripeRestrictedKey, stripeStrangersKey},
	}
	routes := http.NewServeMux()
	routes.HandleFunc("/v1/", f.serveAPI)
	routes.HandleFunc("/checkout/{id}", f.serveCheckout)
	server := httptest.NewServer(routes)
	t.Cleanup(server.Close)
	f.url = server.URL
	return f
}

// takeStripe has the shop's next carts paid through a new Stripe account.
func (s *shop) takeStripe() *stripeFake {
	f := newStripeFake(s.t)
	f.shop, f.gateway = s, s.Create("stripe_gateways", fields{
		"name": "Stripe", "login": stripeKey, "publishable_key": "pk_test_123", "connected_account": stripeAccount, "api_url": f.url,
		"webhook_endpoint_secret": stripeEventSecret,
	})
	s.PaymentMethod = s.Create("payment_methods", fields{"name": "Card", "payment_source_type": "stripe_payments", "payment_gateway": f.gateway})
	return f
}

func (f *stripeFake) with(change func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change()
}

func (f *stripeFake) revoke(key string) {
	f.with(func() { f.keys = slices.DeleteFunc(f.keys, func(known string) bool { return known == key }) })
}

func (f *stripeFake) add(prefix, object string, attributes fields) fields {
	attributes["id"], attributes["object"] = prefix+"_"+rand.Text(), object
	f.objects = append(f.objects, attributes)
	return attributes
}

// find returns nil if there is no such object.
func (f *stripeFake) find(id any) fields {
	for _, o := range f.objects {
		if o["id"] == id {
			return o
		}
	}
	return nil
}

// all returns the objects of a type, oldest first.
func (f *stripeFake) all(object string) []fields {
	return slices.DeleteFunc(slices.Clone(f.objects), func(o fields) bool { return o["object"] != object })
}

// each returns one attribute of each object of a type.
func (f *stripeFake) each(object, attribute string) (values []any) {
	f.with(func() {
		for _, o := range f.all(object) {
			values = append(values, o[attribute])
		}
	})
	return values
}

func (f *stripeFake) intents(attribute string) []any { return f.each("payment_intent", attribute) }

func stripeRefusal(status int, code, param, format string, args ...any) stripeAnswer {
	refusal := fields{"type": "invalid_request_error", "code": code, "param": param, "message": fmt.Sprintf(format, args...)}
	maps.DeleteFunc(refusal, func(_ string, value any) bool { return value == "" })
	return stripeAnswer{status, fields{"error": refusal}}
}

func (f *stripeFake) serveAPI(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	f.validate(r, body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	_ = r.ParseForm() // stripe-mock has read it.
	f.mu.Lock()
	defer f.mu.Unlock()
	if r.FormValue("confirm") == "true" {
		f.chargeKeys = append(f.chargeKeys, r.Header.Get("Idempotency-Key"))
	}
	var answer stripeAnswer
	switch key, account := stripeKeyOf(r), r.Header.Get("Stripe-Account"); {
	case !slices.Contains(f.keys, key):
		answer = stripeRefusal(401, "", "", "Invalid API Key provided: %s", key)
	case account != "" && account != stripeAccount:
		answer = stripeRefusal(403, "account_invalid", "", "The provided key '%s' does not have access to account '%s' (or that account does not exist).", key, account)
	case r.Method == http.MethodGet && f.busy > 0:
		f.busy--
		writeJSON(w, http.StatusTooManyRequests, stripeRefusal(429, "rate_limit", "", "Too many requests.").body)
		return
	case r.Method == http.MethodGet:
		answer = f.do(r)
	default:
		answer = f.doOnce(r)
	}
	if f.mute {
		f.mu.Unlock()
		<-r.Context().Done()
		f.mu.Lock()
	}
	if answer.status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "600")
	}
	writeJSON(w, answer.status, answer.body)
}

func stripeKeyOf(r *http.Request) string {
	return strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")
}

// doOnce replays what is stored under a request's idempotency key. Each account has its own keys.
func (f *stripeFake) doOnce(r *http.Request) (answer stripeAnswer) {
	key := fmt.Sprint(stripeKeyOf(r) == stripeStrangersKey, r.Header.Get("Idempotency-Key"))
	request := r.URL.Path + "?" + r.Form.Encode()
	switch stored, replay := f.answers[key]; {
	case replay && stored.request != request:
		f.t.Errorf("one idempotency key for %s and for %s", stored.request, request)
		return stripeAnswer{400, fields{"error": fields{"type": "idempotency_error", "message": "That key was used with other parameters."}}}
	case replay:
		return stored.stripeAnswer
	case f.next != nil:
		answer, f.next = *f.next, nil
		if f.act {
			f.do(r)
		}
	default:
		answer = f.do(r)
	}
	if answer.status != http.StatusTooManyRequests {
		f.answers[key] = storedStripeAnswer{answer, request}
	}
	return answer
}

func (f *stripeFake) do(r *http.Request) stripeAnswer {
	path := strings.Split(strings.TrimPrefix(strings.TrimPrefix(r.URL.Path, "/v1/"), "checkout/"), "/")
	var id string
	if len(path) > 1 {
		id, path[1] = path[1], "id"
	}
	route, found := r.Method+":"+strings.Join(path, "/"), f.findFor(r, id)
	f.requests = append(f.requests, route)
	switch {
	case id != "" && found == nil:
		return stripeRefusal(404, "resource_missing", "id", "No such %s: '%s'", strings.TrimSuffix(path[0], "s"), id)
	case id != "" && r.Method == http.MethodGet:
		return f.show(r, found)
	case r.Form.Has("customer") && (f.findFor(r, r.FormValue("customer")) == nil || f.find(r.FormValue("customer"))["deleted"] == true):
		return stripeRefusal(400, "resource_missing", "customer", "No such customer: '%s'", r.FormValue("customer"))
	}
	switch route {
	case "GET:account":
		if stripeKeyOf(r) == stripeRestrictedKey {
			return stripeRefusal(403, "", "", "The provided key '%s' does not have the required permissions for this endpoint.", stripeRestrictedKey)
		}
		return stripeAnswer{200, fields{"id": stripeAccount, "object": "account", "charges_enabled": !f.blocked}}
	case "GET:payment_intents":
		return f.list(r, "payment_intent", "customer")
	case "GET:subscriptions", "GET:customers":
		return f.page(r, strings.TrimSuffix(path[0], "s"))
	case "GET:refunds":
		return f.list(r, "refund", "payment_intent")
	case "POST:customers":
		return f.show(r, f.add("cus", "customer", fields{"email": r.FormValue("email")}))
	case "POST:setup_intents":
		return f.show(r, f.newIntent("seti", "setup_intent", r.Form, ""))
	case "POST:payment_intents":
		return f.createPayment(r)
	case "POST:payment_intents/id":
		found["amount"] = stripeNumber(r.FormValue("amount"))
		return f.show(r, found)
	case "POST:payment_intents/id/capture", "POST:payment_intents/id/cancel":
		return f.moveIntent(r, found, path[2])
	case "POST:refunds":
		return f.createRefund(r)
	case "POST:sessions":
		return f.createSession(r)
	}
	f.t.Errorf("the fake does not play %s", route)
	return *stripeFails
}

// findFor finds nothing for the key of another account.
func (f *stripeFake) findFor(r *http.Request, id string) fields {
	if stripeKeyOf(r) == stripeStrangersKey {
		return nil
	}
	return f.find(id)
}

// show answers with an object. Its links are ids, unless the request expands them.
func (f *stripeFake) show(r *http.Request, object fields) stripeAnswer {
	shown := maps.Clone(object)
	for name, values := range r.Form {
		link := strings.TrimPrefix(values[0], "data.")
		if linked := f.find(object[link]); strings.HasPrefix(name, "expand[") && linked != nil {
			shown[link] = maps.Clone(linked)
		}
	}
	return stripeAnswer{200, shown}
}

// list answers with the newest first.
func (f *stripeFake) list(r *http.Request, object, owner string) stripeAnswer {
	data := []fields{}
	for _, o := range slices.Backward(f.all(object)) {
		if o[owner] == r.FormValue(owner) {
			data = append(data, f.show(r, o).body)
		}
	}
	return stripeAnswer{200, fields{"object": "list", "data": data}}
}
