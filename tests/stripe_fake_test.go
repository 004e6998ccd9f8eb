package tests

import (
	"bytes"
	"crypto/rand"
	"io"
	"maps"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"rondo/tests/servers"
)

const stripeKey = "sk_test_123"

// stripeFake keeps the state that stripe-mock lacks, as Stripe documents it:
// intents, refunds, and the first answer under each idempotency key, even a 500.
// Each request also goes to stripe-mock, which must find it valid.
type stripeFake struct {
	t    *testing.T
	mock string

	mu      sync.Mutex
	objects []fields
	answers map[string]stripeAnswer
	// requests holds each method and path, without ids.
	requests []string
	decline  string
	// next, if set, replaces the answer to the next POST. With act the request takes effect all the same.
	next *stripeAnswer
	act  bool
}

type stripeAnswer struct {
	status int
	body   fields
}

func (s *shop) takeStripe() *stripeFake {
	f := &stripeFake{t: s.t, answers: map[string]stripeAnswer{}, mock: startStripeMock(s.t)}
	server := httptest.NewServer(f)
	s.t.Cleanup(server.Close)
	gateway := s.Create("stripe_gateways", fields{
		"name": "Stripe", "login": stripeKey, "publishable_key": "pk_test_123", "connected_account": "acct_1", "api_url": server.URL,
	})
	s.PaymentMethod = s.Create("payment_methods", fields{"payment_source_type": "stripe_payments", "payment_gateway": gateway})
	return f
}

// startStripeMock returns "" where stripe-mock is not installed, except under scripts/test.
func startStripeMock(t *testing.T) string {
	if _, err := exec.LookPath("stripe-mock"); err != nil && !servers.AllRequired() {
		t.Log("not checking the requests: stripe-mock is not installed")
		return ""
	}
	address, err := servers.FreeAddress()
	must(t, err)
	mock, err := servers.Start("", nil, "stripe-mock", "-http-addr", address, "-https-addr", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(mock.Kill)
	must(t, mock.Until(func() bool { return strings.Contains(mock.Output(), "Listening for HTTPS") }))
	return "http://" + address
}

func (f *stripeFake) with(change func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change()
}

// confirm does what Stripe.js does in the storefront.
func (f *stripeFake) confirm(payment *resource) {
	f.with(func() {
		card := fields{"id": "pm_" + rand.Text(), "card": fields{"brand": "visa", "last4": "4242", "exp_month": 12, "exp_year": 2030}}
		intent := f.find(payment.Text("stripe_id"))
		intent["status"], intent["payment_method"] = map[any]string{"payment_intent": "requires_capture", "setup_intent": "succeeded"}[intent["object"]], card
	})
}

func (f *stripeFake) find(id string) fields {
	return f.objects[slices.IndexFunc(f.objects, func(o fields) bool { return o["id"] == id })]
}

// intents returns one attribute of each PaymentIntent.
func (f *stripeFake) intents(attribute string) (values []any) {
	f.with(func() {
		for _, o := range f.objects {
			if o["object"] == "payment_intent" {
				values = append(values, o[attribute])
			}
		}
	})
	return values
}

func (f *stripeFake) validate(r *http.Request, body []byte) {
	if f.mock == "" {
		return
	}
	copied, _ := http.NewRequestWithContext(r.Context(), r.Method, f.mock+r.URL.RequestURI(), bytes.NewReader(body))
	copied.Header = r.Header
	response, err := http.DefaultClient.Do(copied)
	if err != nil {
		f.t.Error(err)
		return
	}
	defer func() { _ = response.Body.Close() }()
	if why, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusOK {
		f.t.Errorf("stripe-mock refuses %s %s %s: %s", r.Method, r.URL, body, why)
	}
}

func (f *stripeFake) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	f.validate(r, body)
	r.Body = io.NopCloser(bytes.NewReader(body))
	f.mu.Lock()
	defer f.mu.Unlock()
	key := r.Header.Get("Idempotency-Key")
	answer, replay := f.answers[key]
	switch {
	case r.Method == http.MethodGet:
		answer = f.do(r)
	case replay:
	case f.next != nil:
		if answer, f.next = *f.next, nil; f.act {
			f.do(r)
		}
	default:
		answer = f.do(r)
	}
	if answer.status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "600")
	} else if r.Method == http.MethodPost {
		f.answers[key] = answer
	}
	writeJSON(w, answer.status, answer.body)
}

func (f *stripeFake) do(r *http.Request) stripeAnswer {
	path := strings.Split(strings.TrimPrefix(r.URL.Path, "/v1/"), "/")
	object := strings.TrimSuffix(path[0], "s")
	amount, _ := strconv.Atoi(r.FormValue("amount"))
	if len(path) > 1 {
		found := f.find(path[1])
		if path[1] = "id"; len(path) > 2 {
			found["status"] = map[string]string{"capture": "succeeded", "cancel": "canceled"}[path[2]]
		} else if amount > 0 {
			found["amount"] = amount
		}
		f.requests = append(f.requests, r.Method+":"+strings.Join(path, "/"))
		return stripeAnswer{200, maps.Clone(found)}
	}
	f.requests = append(f.requests, r.Method+":"+path[0])
	owner := r.FormValue("customer") + r.FormValue("payment_intent")
	if r.Method == http.MethodGet {
		others := func(o fields) bool { return o["object"] != object || o["owner"] != owner }
		return stripeAnswer{200, fields{"object": "list", "data": slices.DeleteFunc(slices.Clone(f.objects), others)}}
	}
	id := object[:1] + "_" + rand.Text()
	made := fields{
		"id": id, "object": object, "owner": owner, "status": "succeeded", "amount": amount, "currency": r.FormValue("currency"),
		"metadata": fields{"rondo_attempt": r.FormValue("metadata[rondo_attempt]")},
	}
	if object == "setup_intent" {
		maps.Copy(made, fields{"customer": owner, "client_secret": id + "_secret", "status": "requires_payment_method"})
	}
	if f.objects = append(f.objects, made); object != "payment_intent" {
		return stripeAnswer{200, made}
	}
	maps.Copy(made, fields{
		"customer": owner, "client_secret": id + "_secret", "status": "requires_payment_method",
		"use": r.FormValue("setup_future_usage") + r.FormValue("off_session"), "fee": r.FormValue("application_fee_amount"),
	})
	if r.FormValue("confirm") == "true" && f.decline != "" {
		made["last_payment_error"] = fields{"type": "card_error", "code": "card_declined", "decline_code": f.decline, "message": "Your card was declined."}
		return stripeAnswer{402, fields{"error": made["last_payment_error"]}}
	} else if r.FormValue("confirm") == "true" {
		made["status"] = "requires_capture"
	}
	return stripeAnswer{200, maps.Clone(made)}
}
