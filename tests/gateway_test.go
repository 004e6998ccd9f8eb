package tests

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"

	"rondo/fixtures"
	"rondo/gateways/webhook"
)

// gatewayCall is one request that reached a gateway.
type gatewayCall struct {
	fixtures.Received
	op, key, card string
	order         *resource
	// part is the amount of a refund.
	part json.Number
}

func (c gatewayCall) amount() json.Number {
	return cmp.Or(c.part, json.Number(c.order.Text("total_amount_with_taxes_cents")))
}

// interceptor answers a call in the gateway's place. settle moves the money, once for each key, and returns the proper answer.
type interceptor func(w http.ResponseWriter, call gatewayCall, settle func() fields)

// gateway is a merchant's external gateway, with a ledger of its own.
type gateway struct {
	record *resource
	url    string
	// brief is set if calls are too many to keep whole.
	brief bool

	mu        sync.Mutex
	calls     []gatewayCall
	ledger    []gatewayCall
	results   map[string]fields
	declines  func(gatewayCall) (code string)
	intercept interceptor
}

// takeCards has the shop's next carts paid by card, through a new gateway.
func (s *shop) takeCards() *gateway {
	g := &gateway{results: map[string]fields{}}
	g.decline("", "")
	server := httptest.NewServer(g)
	s.t.Cleanup(server.Close)
	g.url, g.record = server.URL, s.TakeCards(&s.Market, server.URL)
	return g
}

// card adds a card to the wallet of a subscription's customer.
func (s *shop) card(subscription *resource, token string) *resource {
	return s.Create("customer_payment_sources", fields{
		"customer": s.One(subscription.Path() + "/customer"), "payment_method": s.PaymentMethod, "payment_source_token": token,
	})
}

func (s *shop) verified() string {
	s.t.Helper()
	output, code := s.run("verify")
	if code != 0 {
		s.t.Errorf("rondo verify:\n%.3000s", output)
	}
	return output
}

func (g *gateway) decline(card, code string) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.declines = func(call gatewayCall) string { return map[string]string{card: code}[call.card] }
}

// answer replaces how the gateway answers. With nil it answers properly.
func (g *gateway) answer(intercept interceptor) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.intercept = intercept
}

// hold makes the gateway take the money, and keep its answers back until release is called.
func (g *gateway) hold() (release func()) {
	held := make(chan struct{})
	g.answer(func(w http.ResponseWriter, _ gatewayCall, settle func() fields) {
		result := settle()
		<-held
		writeJSON(w, 200, result)
	})
	return sync.OnceFunc(func() { g.answer(nil); close(held) })
}

func dropReply(_ http.ResponseWriter, _ gatewayCall, settle func() fields) {
	settle()
	panic(http.ErrAbortHandler)
}

func failWith(status int, body string) interceptor {
	return func(w http.ResponseWriter, _ gatewayCall, _ func() fields) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// refuse answers the calls of one operation with an error, and moves no money for them.
func refuse(op string, problem fields) interceptor {
	return func(w http.ResponseWriter, call gatewayCall, settle func() fields) {
		if call.op != op {
			writeJSON(w, 200, settle())
			return
		}
		writeJSON(w, 422, fields{"success": false, "data": fields{"error": problem}})
	}
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

func (g *gateway) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	document, err := fixtures.Parse(body)
	if err != nil {
		return // The caller was killed.
	}
	call := gatewayCall{Received: fixtures.Received{Header: r.Header, Body: body}, op: strings.TrimPrefix(r.URL.Path, "/"), key: r.Header.Get("Idempotency-Key")}
	call.order = document.Related(document.Data[0], "order")[0]
	call.card = document.Related(call.order, "payment_source")[0].Text("payment_source_token")
	if part, named := document.Meta["amount_cents"]; named {
		call.part = json.Number(fmt.Sprint(part))
	}
	if g.brief {
		call.Body, call.order = nil, &resource{Identifier: call.order.Identifier, Attributes: fields{"total_amount_with_taxes_cents": call.amount()}}
	}
	g.mu.Lock()
	g.calls = append(g.calls, call)
	intercept := g.intercept
	g.mu.Unlock()
	if intercept == nil {
		writeJSON(w, 200, g.settle(call))
		return
	}
	intercept(w, call, func() fields { return g.settle(call) })
}

func (g *gateway) settle(call gatewayCall) fields {
	g.mu.Lock()
	defer g.mu.Unlock()
	if result, seen := g.results[call.key]; seen && call.key != "" {
		return result
	}
	result := fields{"success": true, "data": fields{"transaction_token": rand.Text(), "amount_cents": call.amount()}}
	if code := g.declines(call); code != "" {
		result = fields{"success": false, "data": fields{"error": fields{"code": code, "message": "The bank said no"}}}
	} else if call.op == "token" {
		result["data"] = fields{"customer_token": "cus-1", "payment_source_token": "saved-" + call.card}
	} else {
		g.ledger = append(g.ledger, call)
	}
	g.results[call.key] = result
	return result
}

func (g *gateway) seen() []gatewayCall {
	g.mu.Lock()
	defer g.mu.Unlock()
	return slices.Clip(g.calls)
}

func (g *gateway) keys() int {
	keys := map[string]bool{}
	for _, call := range g.seen() {
		keys[call.key] = true
	}
	return len(keys)
}

// moved returns the ledger, as "authorize:card-a:1500".
func (g *gateway) moved() []string {
	g.mu.Lock()
	defer g.mu.Unlock()
	var entries []string
	for _, call := range g.ledger {
		entries = append(entries, call.op+":"+call.card+":"+string(call.amount()))
	}
	return entries
}

// callBack reports on an asynchronous payment.
func (g *gateway) callBack(s *shop, secret string, report fields) *fixtures.Reply {
	body, err := json.Marshal(report)
	must(s.t, err)
	path := strings.TrimPrefix(s.fresh(g.record).Text("webhook_endpoint_url"), s.url)
	return s.anonymous().withHeader("X-CommerceLayer-Signature", webhook.Signature(secret, body)).do(http.MethodPost, path, string(body))
}
