package tests

import (
	"io"
	"net/http"
	"net/http/httptest"
	"sync"

	"rondo/fixtures"
)

// provider is the part of a storm's gateway that hosts sessions and refunds by amount, with a ledger of its own.
type provider struct {
	url string

	mu sync.Mutex
	// pages are the sessions that have been paid, and refunds are by their keys.
	pages, refunds map[string]*providerEntry
}

type providerEntry struct {
	orderID string
	amount  any
	voided  bool
}

func (s *storm) openProvider() {
	s.provider = &provider{pages: map[string]*providerEntry{}, refunds: map[string]*providerEntry{}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		call, err := fixtures.Parse(body)
		if err != nil {
			return // The caller was killed.
		}
		var data fields
		if s.misbehave("gateway", w, func() { data = s.provider.act(r.Header, call) }) {
			writeJSON(w, http.StatusOK, fields{"success": true, "data": data})
		}
	}))
	s.t.Cleanup(server.Close)
	s.provider.url = server.URL
	s.gateway.record = s.Update(s.gateway.record, fields{"session_url": server.URL, "refund_url": server.URL, "partial_refunds": true})
}

func (p *provider) act(header http.Header, call fixtures.Document) fields {
	p.mu.Lock()
	defer p.mu.Unlock()
	subject, key := call.Data[0], header.Get("Idempotency-Key")
	page := p.pages[subject.ID]
	switch topic := header.Get("X-CommerceLayer-Topic"); {
	case topic == "payments.refund":
		p.refunds[key] = &providerEntry{orderID: call.Related(subject, "order")[0].ID, amount: call.Meta["amount_cents"]}
		return fields{"transaction_token": key, "amount_cents": call.Meta["amount_cents"]}
	case topic == "payment_sessions.create":
		return fields{"url": p.url + "/" + subject.ID}
	case page == nil:
		return fields{"status": "open"}
	case topic == "payment_sessions.void":
		page.voided = true
		return nil
	}
	return fields{"status": "completed", "payment_source_token": "card-" + subject.ID, "transaction_token": subject.ID, "amount_cents": page.amount}
}

// pay authorizes a session's amount, as its customer would on the page.
func (p *provider) pay(session, o *resource) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.pages[session.ID] = &providerEntry{orderID: o.ID, amount: session.Attributes["amount_cents"]}
}
