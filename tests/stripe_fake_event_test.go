package tests

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"rondo/fixtures"
)

// stripeEvent has its object as that was when it happened.
type stripeEvent struct{ name, body string }

// emit makes each event a second later than the last.
func (f *stripeFake) emit(name string, object fields) {
	f.emitted++
	body, err := json.Marshal(fields{
		"id": fmt.Sprint("evt_", f.emitted), "object": "event", "type": name, "account": stripeAccount, "api_version": "2026-03-25.dahlia",
		"created": 1_800_000_000 + f.emitted, "data": fields{"object": object},
	})
	if err != nil {
		f.t.Error(err)
	}
	f.events = append(f.events, stripeEvent{name, string(body)})
}

// takeEvents returns those since it was last called, oldest first.
func (f *stripeFake) takeEvents() (events []stripeEvent) {
	f.with(func() { events, f.events = f.events, nil })
	return events
}

func stripeSignature(body, secret string, at time.Time) string {
	mac := hmac.New(sha256.New, []byte(secret))
	_, _ = fmt.Fprintf(mac, "%d.%s", at.Unix(), body)
	return fmt.Sprintf("t=%d,v1=%x", at.Unix(), mac.Sum(nil))
}

func (f *stripeFake) post(body, signature string) *fixtures.Reply {
	sender := f.shop.anonymous().withHeader("Stripe-Signature", signature)
	sender.Client.URL = ""
	sender.Client.Header.Set("Content-Type", "application/json; charset=utf-8")
	return sender.do(http.MethodPost, f.gateway.Text("webhook_endpoint_url"), body)
}

func (f *stripeFake) send(event stripeEvent) *fixtures.Reply {
	return f.post(event.body, stripeSignature(event.body, stripeEventSecret, time.Now()))
}

// deliver sends events that Rondo must take.
func (f *stripeFake) deliver(events ...stripeEvent) {
	f.t.Helper()
	for _, event := range events {
		if reply := f.send(event); reply.Status != http.StatusOK {
			f.t.Errorf("%s got a %d: %s", event.name, reply.Status, reply.Body)
		}
	}
}

// deliverAll sends the waiting events in order, and then all of them again.
func (f *stripeFake) deliverAll() {
	f.t.Helper()
	events := f.takeEvents()
	f.deliver(events...)
	f.deliver(events...)
}
