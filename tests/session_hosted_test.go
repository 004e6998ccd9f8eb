package tests

import (
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"rondo/fixtures"
)

// cardHost is the page for cards of an external gateway. It authorizes a session's amount itself.
type cardHost struct {
	mu sync.Mutex
	// paid has the amount that was authorized in each session.
	paid   map[string]int64
	voided []string
}

func (c *subscriber) hostCards() *cardHost {
	h := &cardHost{paid: map[string]int64{}}
	server := httptest.NewServer(h)
	c.site.t.Cleanup(server.Close)
	c.Update(c.bank.record, fields{"session_url": server.URL})
	return h
}

func (h *cardHost) pay(session *resource, cents int64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.paid[session.ID] = cents
}

func (h *cardHost) givenBack() []string {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.voided
}

func (h *cardHost) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, _ := io.ReadAll(r.Body)
	document, err := fixtures.Parse(body)
	if err != nil {
		return // The caller was killed.
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	session, data := document.Data[0], fields{"status": "open"}
	switch cents, paid := h.paid[session.ID]; {
	case r.Header.Get("X-CommerceLayer-Topic") == "payment_sessions.create":
		data = fields{"url": "https://cards.example.com/" + session.ID}
	case r.Header.Get("X-CommerceLayer-Topic") == "payment_sessions.void":
		h.voided = append(h.voided, session.Text("transaction_token"))
	case paid:
		data = fields{
			"status": "completed", "transaction_token": "tx-" + session.ID, "amount_cents": cents,
			"payment_source_token": "card-new", "brand": "visa", "last4": "1881", "exp_month": 3, "exp_year": 2031,
		}
	}
	writeJSON(w, 200, fields{"success": true, "data": data})
}

func (c *subscriber) hearsOfEnd(session *resource) {
	refused(c.t, c.bank.callBack(c.shop, c.bank.record.Text("shared_secret"), fields{"payment_session_id": session.ID}), 200)
}

func TestSessionsOnAnExternalGatewaysPage(t *testing.T) {
	tell(t, tale{"the return and the callback together pay once", func(t *testing.T, c *subscriber) {
		host, sub := c.hostCards(), c.fallBehind("authentication_required")
		session := c.me.cardPage(c.url, fields{"order": c.lastOrder(sub)})
		has(t, session, "url=https://cards.example.com/"+session.ID)
		c.hearsOfEnd(session)
		has(t, c.fresh(sub), "past_due=true")

		host.pay(session, 1500)
		together(6, func(i int) {
			if i%2 == 0 {
				c.hearsOfEnd(session)
			} else {
				newVisitor(t).get(session.Text("resume_url"))
			}
		})
		has(t, c.fresh(sub), "past_due=false")
		equal(t, "the attempts", column(c.attemptsOf(sub), "succeeded"), words("false true"))
		c.until("2027-08-01")
		equal(t, "what Rondo has asked for", c.bank.moved(), words("authorize:card-a:1500 authorize:card-new:1500"))
		equal(t, "what was given back", host.givenBack(), nil)
	}}, tale{"with neither, Rondo asks by itself", func(t *testing.T, c *subscriber) {
		host, sub := c.hostCards(), c.fallBehind("expired_card")
		host.pay(c.me.cardPage(c.url, fields{"order": c.lastOrder(sub)}), 1500)
		c.until("2027-07-01T02:00:00Z")
		has(t, c.One(sub.Path()+"/customer_payment_source"), "brand=visa last4=1881 exp_month=3 exp_year=2031")
		has(t, c.lastOrder(sub), "payment_status=authorized")
	}}, tale{"a payment for a cancelled order is given back", func(t *testing.T, c *subscriber) {
		host, sub := c.hostCards(), c.fallBehind("expired_card")
		session := c.me.cardPage(c.url, fields{"order": c.lastOrder(sub)})
		c.me.Update(sub, fields{"_cancel": true})
		host.pay(session, 1500)
		c.hearsOfEnd(session)
		c.hearsOfEnd(session)
		has(t, c.fresh(session), "status=voided")
		equal(t, "what was given back", host.givenBack(), []string{"tx-" + session.ID})
	}}, tale{"so is one of too little", func(t *testing.T, c *subscriber) {
		host, sub := c.hostCards(), c.fallBehind("expired_card")
		session := c.me.cardPage(c.url, fields{"order": c.lastOrder(sub)})
		host.pay(session, 15)
		c.hearsOfEnd(session)
		has(t, c.fresh(sub), "past_due=true")
		equal(t, "what was given back", host.givenBack(), []string{"tx-" + session.ID})
	}}, tale{"and the second of two for one order", func(t *testing.T, c *subscriber) {
		host, sub := c.hostCards(), c.fallBehind("expired_card")
		var sessions []*resource
		for range 2 {
			sessions = append(sessions, c.me.cardPage(c.url, fields{"order": c.lastOrder(sub)}))
			host.pay(sessions[len(sessions)-1], 1500)
		}
		together(2, func(i int) { c.hearsOfEnd(sessions[i]) })
		has(t, c.fresh(sub), "past_due=false")
		equal(t, "payments that were given back", len(host.givenBack()), 1)
	}})
}
