package resources

import (
	"crypto/rand"
	"encoding/base64"
	"net/http"
	"slices"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// CircuitLimit is how many failures in a row open a webhook's circuit.
const CircuitLimit = 30

// Webhook sends the events of a topic to a URL.
type Webhook struct {
	schema.Base
	Name             string   `attr:"name" write:"admin"`
	Topic            string   `attr:"topic" write:"admin" rule:"required"`
	CallbackURL      string   `attr:"callback_url" write:"admin" rule:"required,url" mask:"url"`
	IncludeResources []string `attr:"include_resources" write:"admin" rule:"max=4096"`
	SharedSecret     string   `attr:"shared_secret" read:"admin" secret:"text"`
	CircuitState     string   `attr:"circuit_state" default:"closed" rule:"oneof=closed|open"`
	Failures         int64    `attr:"circuit_failure_count"`
	// HeldUntil is the end of a pause that the endpoint has asked for.
	HeldUntil time.Time `attr:"held_until"`
	// DisabledReason is set if Rondo disabled the webhook.
	DisabledReason string `attr:"disabled_reason"`
	Switch
	Rotator

	// ProbeAt is when an open circuit next lets one delivery through.
	ProbeAt time.Time `db:"probe_at"`
	// Resets counts the closings of the circuit. A delivery that was last tried
	// before one is due at once, so closing need not rewrite every delivery.
	Resets int64 `db:"resets"`

	AskReset bool `input:"_reset_circuit" write:"admin"`
}

// Webhooks declares Webhook.
var Webhooks = schema.Declare[*Webhook](schema.Kind{
	Type:    "webhooks",
	About:   "Sends the events of a topic to a URL, signed with shared_secret.",
	Ops:     schema.All,
	Related: []*schema.Relationship{schema.HasMany("last_event_callbacks", "event_callbacks", "webhook_id").Latest(50)},
})

// Kind implements schema.Record.
func (*Webhook) Kind() *schema.Kind { return Webhooks }

// Validate implements schema.Validator.
func (w *Webhook) Validate() error {
	if known := Topics(); !slices.Contains(known, w.Topic) {
		return problem.Invalid("topic", "%q is not a topic%s", w.Topic, problem.Hint(w.Topic, known))
	}
	return nil
}

// NewSigningSecret returns a secret in the form that Standard Webhooks libraries take.
func NewSigningSecret() string {
	key := make([]byte, 24)
	_, _ = rand.Read(key) // It never fails.
	return "whsec_" + base64.StdEncoding.EncodeToString(key)
}

// Wants reports whether the webhook should be sent an event.
func (w *Webhook) Wants(e *Event) bool { return w.Enabled() && topicCovers(w.Topic, e.Name) }

// CircuitOpen reports whether deliveries are being held back.
func (w *Webhook) CircuitOpen() bool { return w.CircuitState == "open" }

// Answered follows the endpoint's answer to a delivery.
func (w *Webhook) Answered(answer Answer, now time.Time) {
	if Reached(w.HeldUntil, now) {
		w.HeldUntil = time.Time{}
	}
	if answer.OK() {
		w.succeeded()
		return
	}
	w.failed(now)
	switch answer.Code {
	case http.StatusGone:
		if w.Enabled() {
			w.DisabledAt, w.DisabledReason = now, "the endpoint answered 410 Gone"
		}
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		if until := now.Add(answer.wait()); answer.wait() > 0 && until.After(w.HeldUntil) {
			w.HeldUntil = until
		}
	}
	if w.CircuitOpen() && w.ProbeAt.Before(w.HeldUntil) {
		w.ProbeAt = w.HeldUntil
	}
}

// failed counts a failure. From CircuitLimit on, it holds deliveries until
// the next probe: five minutes later at first, then up to an hour.
func (w *Webhook) failed(now time.Time) {
	w.Failures++
	switch {
	case w.Failures < CircuitLimit:
	case !w.CircuitOpen():
		w.CircuitState, w.ProbeAt = "open", now.Add(5*time.Minute)
	case Reached(w.ProbeAt, now):
		w.ProbeAt = now.Add(min(time.Duration(w.Failures-CircuitLimit)*10*time.Minute, time.Hour))
	}
}

// succeeded ends a row of failures. On a healthy webhook it changes nothing,
// so that the success path writes no counter.
func (w *Webhook) succeeded() {
	if w.CircuitOpen() {
		w.ResetCircuit()
	}
	w.Failures = 0
}

// ResetCircuit closes the circuit and releases every delivery that waits.
func (w *Webhook) ResetCircuit() {
	if w.Failures > 0 {
		w.CircuitState, w.Failures, w.ProbeAt = "closed", 0, time.Time{}
		w.Resets++
	}
}
