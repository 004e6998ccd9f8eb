package tests

import (
	"io"
	"net/http"
	"net/http/httptest"

	"rondo/fixtures"
)

// hook is a merchant's before_run_url or before_subscribe_url.
type hook struct {
	*fixtures.Receiver
	s *shop
}

// hookUp gives the shop's model a hook, which changes nothing until it is told what to say.
func (s *shop) hookUp(field string) hook {
	h := hook{&fixtures.Receiver{}, s}
	server := httptest.NewServer(h.Receiver)
	s.t.Cleanup(server.Close)
	s.Model = s.Update(s.Model, fields{field: server.URL + "/hook?key=of-the-hook"})
	h.says(`{"success":true}`)
	return h
}

func (h hook) says(answer string) { h.answers(http.StatusOK, answer) }

func (h hook) saysLines(lines string) {
	h.says(`{"success":true,"data":{"line_items":[` + lines + `]}}`)
}

func (h hook) answers(status int, answer string) {
	h.Respond(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, answer)
	})
}

// hold keeps the next answers back until release is called. It then gives them as it is told, and later ones as before.
func (h hook) hold(answer string) (release func()) {
	held := make(chan struct{})
	h.Respond(func(w http.ResponseWriter, r *http.Request) {
		select {
		case <-held:
			_, _ = io.WriteString(w, answer)
		case <-r.Context().Done():
		}
	})
	return func() { close(held) }
}

func (h hook) calls() int { return len(h.All()) }

func (h hook) keys() (keys []string) {
	for _, call := range h.All() {
		keys = append(keys, call.Header.Get("Idempotency-Key"))
	}
	return keys
}

// last returns the latest draft, once its signatures have been checked.
func (h hook) last() *fixtures.Document {
	h.s.t.Helper()
	call := h.All()[h.calls()-1]
	must(h.s.t, call.Verify(h.s.Model.Text("shared_secret")))
	draft, err := fixtures.Parse(call.Body)
	must(h.s.t, err)
	return &draft
}

// linesOf returns an order's lines, as "COFFEE:2:1500".
func (s *shop) linesOf(o *resource) (lines []string) {
	for _, l := range s.of(o, "line_items") {
		lines = append(lines, l.Text("sku_code")+":"+l.Text("quantity")+":"+l.Text("unit_amount_cents"))
	}
	return lines
}

func (s *shop) lastOrderOf(subscription *resource) *resource {
	s.t.Helper()
	orders := s.of(subscription, "orders")
	if len(orders) == 0 {
		s.t.Fatalf("subscription %s has no order", subscription.Text("number"))
	}
	return orders[len(orders)-1]
}
