package main

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"time"
)

const gatewayDelay = 200 * time.Millisecond

// hookAnswer sets the price of one line, and keeps the other.
const hookAnswer = `{"success":true,"data":{"line_items":[{"sku_code":"COFFEE","unit_amount_cents":1400},{"sku_code":"FILTERS"}]}}`

// endpoints is the webhook receiver, the gateway and the hook. They parse no JSON, to leave the cores to Rondo.
type endpoints struct {
	*httptest.Server
	mu sync.Mutex
	// placed is when the first webhook of each customer's order came. charged and asked hold the idempotency keys.
	placed         map[string]time.Time
	charged, asked map[string]bool
}

func newEndpoints() *endpoints {
	e := &endpoints{placed: map[string]time.Time{}, charged: map[string]bool{}, asked: map[string]bool{}}
	e.Server = httptest.NewServer(e)
	return e
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

func (e *endpoints) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := buffers.Get().(*bytes.Buffer)
	body.Reset()
	_, _ = body.ReadFrom(r.Body)
	email, amount := member(body.Bytes(), "customer_email"), member(body.Bytes(), "total_amount_with_taxes_cents")
	buffers.Put(body)

	e.mu.Lock()
	if r.URL.Path == "/hook" {
		e.asked[r.Header.Get("Idempotency-Key")] = true
		e.mu.Unlock()
		time.Sleep(gatewayDelay)
		_, _ = io.WriteString(w, hookAnswer)
		return
	}
	if r.URL.Path != "/webhook" {
		e.charged[r.Header.Get("Idempotency-Key")] = true
		e.mu.Unlock()
		time.Sleep(gatewayDelay)
		_, _ = fmt.Fprintf(w, `{"success":true,"data":{"transaction_token":"tx","amount_cents":%s}}`, amount)
		return
	}
	defer e.mu.Unlock()
	if r.Header.Get("X-CommerceLayer-Topic") == onPlacing && e.placed[email].IsZero() {
		e.placed[email] = time.Now()
	}
}

func member(document []byte, name string) string {
	_, rest, _ := bytes.Cut(document, []byte(`"`+name+`":`))
	return string(bytes.Trim(rest[:max(bytes.IndexAny(rest, ",}"), 0)], `"`))
}

func (e *endpoints) arrived() int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return len(e.placed)
}
