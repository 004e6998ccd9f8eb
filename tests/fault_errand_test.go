package tests

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"rondo/fixtures"
	"rondo/gateways/webhook"
	"rondo/service/unit"
)

// errands are what customers, the merchant and the gateway do while the faults strike. Each repeats its requests until they are answered.
type errands struct {
	running atomic.Int64
	// opening counts the checkouts that still wait for their sessions.
	opening atomic.Int64
	// paid are orders with a yearly subscription, and carts would start one. Each round of errands takes its own.
	paid, carts []*resource
	// refunded, disputed and checkedOut are those that have been taken. A dispute is by its last status.
	refunded, checkedOut []*resource
	disputed             map[string][]*resource
}

const (
	yearlyPrice = 3650
	// Two refunds of a fifth each leave 219 of a year's 365 days.
	refundedEachTime = 730
)

func (s *storm) prepareErrands(rounds int) {
	yearly := item("PASS", 1, yearlyPrice, "yearly")
	s.Sell(s.Market, yearly)
	s.disputed = map[string][]*resource{}
	for i := range rounds {
		cart := func(name string) *resource { return s.Cart(s.Market, fmt.Sprint(name, i, "@example.com"), yearly) }
		s.paid = append(s.paid, s.Update(cart("refund"), placeAndSubscribe), s.Update(cart("dispute"), placeAndSubscribe))
		s.carts = append(s.carts, cart("session"))
	}
}

// startErrands starts one of each kind.
func (s *storm) startErrands() {
	refunded, disputed, cart := s.paid[0], s.paid[1], s.carts[0]
	outcome := []string{"won", "lost"}[len(s.carts)%2]
	s.paid, s.carts = s.paid[2:], s.carts[1:]
	s.refunded, s.checkedOut, s.disputed[outcome] = append(s.refunded, refunded), append(s.checkedOut, cart), append(s.disputed[outcome], disputed)
	s.goAndDo(func() { s.refundTwice(refunded) })
	s.goAndDo(func() { s.contest(disputed, outcome) })
	s.opening.Add(1)
	s.goAndDo(func() { s.checkOutTwice(cart) })
}

func (s *storm) goAndDo(errand func()) {
	s.running.Add(1)
	go func() {
		defer s.running.Add(-1)
		errand()
	}()
}

func (s *storm) awaitErrands() {
	eventually(s.t, "every errand is done", func() bool { return s.running.Load() == 0 })
}

// insist sends a request again for as long as it gets no answer, a 5xx, or the status that says it is too early. It returns nil once the test is over.
func (s *storm) insist(method, url string, header http.Header, body any, tooEarly int) *fixtures.Reply {
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	client := fixtures.Client{HTTP: &http.Client{CheckRedirect: stay}, Header: header}
	for {
		reply, _ := client.Do(s.t.Context(), method, url, body) // A page is no JSON, and has its status all the same.
		if reply != nil && reply.Status < http.StatusInternalServerError && reply.Status != tooEarly {
			return reply
		}
		s.note("requests repeated", 1)
		if unit.Pause(s.t.Context(), 200*time.Millisecond) != nil {
			return nil
		}
	}
}

// write is the merchant's request, with an Idempotency-Key.
func (s *storm) write(method, path string, body any) *fixtures.Reply {
	header := http.Header{"Authorization": {"Bearer " + s.Client.Token}, "Idempotency-Key": {rand.Text()}}
	return s.insist(method, s.origin+path, header, body, 0)
}

// tellShop is the gateway's callback.
func (s *storm) tellShop(news fields) {
	body, _ := json.Marshal(news) // It is all strings and numbers.
	header := http.Header{}
	header.Set("X-CommerceLayer-Signature", webhook.Signature(s.gateway.record.Text("shared_secret"), body))
	s.note("callbacks", 1)
	s.wantSuccess(string(body), s.insist(http.MethodPost, s.gateway.record.Text("webhook_endpoint_url"), header, string(body), http.StatusNotFound))
}

func (s *storm) wantSuccess(what string, reply *fixtures.Reply) bool {
	if reply != nil && reply.Status >= http.StatusBadRequest {
		s.t.Errorf("%s: %d %.300s", what, reply.Status, reply.Body)
	}
	return reply != nil && reply.Status < http.StatusBadRequest
}

// tellOften sends a callback twice at once, and again when the faults are over.
func (s *storm) tellOften(news fields) {
	together(2, func(int) { s.tellShop(news) })
	s.mu.Lock()
	defer s.mu.Unlock()
	s.late = append(s.late, news)
}

func (s *storm) refundTwice(o *resource) {
	for range 2 {
		s.wantSuccess("a refund", s.write(http.MethodPatch, o.Path(), fixtures.Body(o.Type, o.ID, fields{"_refund": true, "_refund_amount_cents": refundedEachTime})))
	}
}

func (s *storm) contest(o *resource, outcome string) {
	for _, status := range []string{"open", outcome} {
		s.tellOften(fields{"dispute": fields{"id": "dp-" + o.ID, "transaction_token": s.authorizationOf(o), "status": status}})
	}
}

func (s *storm) authorizationOf(o *resource) any {
	s.gateway.mu.Lock()
	defer s.gateway.mu.Unlock()
	for _, call := range s.gateway.ledger {
		if data, ok := s.gateway.results[call.key]["data"].(fields); ok && call.order.ID == o.ID && call.op == "authorize" {
			return data["transaction_token"]
		}
	}
	return nil
}

// checkOutTwice has a customer pay one cart in two tabs.
func (s *storm) checkOutTwice(cart *resource) {
	var tabs []*resource
	for range 2 {
		if reply := s.beginSession(cart, true); s.wantSuccess("a session", reply) {
			tabs = append(tabs, reply.Data[0])
		}
	}
	s.opening.Add(-1)
	together(len(tabs), func(i int) { s.payOnThePage(tabs[i], cart) })
}

// payDeclined has a customer race the retry of their declined renewal. If that is under way or paid, they get no session.
func (s *storm) payDeclined(o *resource) {
	if unit.Pause(s.t.Context(), time.Duration(s.roll(1000))*time.Millisecond) != nil {
		return
	}
	reply := s.beginSession(o, false)
	if reply == nil || reply.Status == http.StatusUnprocessableEntity || !s.wantSuccess("a session", reply) {
		return
	}
	if reply.Data[0].Text("status") != "expired" { // The clock may have jumped while they waited for the page.
		s.note("sessions for declined renewals", 1)
		s.payOnThePage(reply.Data[0], o)
	}
}

func (s *storm) beginSession(o *resource, subscribe bool) *fixtures.Reply {
	return s.write(http.MethodPost, "/api/payment_sessions", fixtures.Body("payment_sessions", "", fields{
		"order": o, "return_url": s.provider.url + "/thanks", "_create_subscriptions": subscribe,
	}))
}

// payOnThePage has the customer come back just as the gateway calls back.
func (s *storm) payOnThePage(session, o *resource) {
	s.provider.pay(session, o)
	s.goAndDo(func() { s.wantSuccess("the return", s.insist(http.MethodGet, session.Text("resume_url"), nil, nil, 0)) })
	s.tellOften(fields{"payment_session_id": session.ID})
}
