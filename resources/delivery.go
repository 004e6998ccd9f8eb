package resources

import (
	"cmp"
	"strconv"
	"time"

	"rondo/resources/schema"
)

// retryDelays add up to just under three days.
var retryDelays = [...]time.Duration{
	30 * time.Second, 2 * time.Minute, 10 * time.Minute, 30 * time.Minute, 2 * time.Hour,
	4 * time.Hour, 8 * time.Hour, 13 * time.Hour, 19 * time.Hour, 25 * time.Hour,
}

const maxRetries = int64(len(retryDelays))

// retryAt returns when to try again after some attempts. jitter, from 0 to 1, takes up to a tenth off the delay.
func retryAt(attempts int64, jitter float64, now time.Time) time.Time {
	delay := retryDelays[min(attempts, maxRetries)-1]
	return now.Add(delay - time.Duration(jitter*float64(delay/10)))
}

// MaxBody is the most bytes of a webhook's body.
const MaxBody = 4 << 20

// maxRetryAfter is the longest wait that an endpoint can ask for.
const maxRetryAfter = 24 * time.Hour

// AtOnce is a due time that has always come, wherever a test clock is set.
var AtOnce = time.Date(1900, 1, 1, 0, 0, 0, 0, time.UTC)

// FinishedLane sorts after every id.
const FinishedLane = "~"

// Delivery is one event on its way to one webhook, with its latest attempt.
type Delivery struct {
	schema.Base
	Topic           string    `attr:"topic"`
	CallbackURL     string    `attr:"callback_url" mask:"url"`
	Status          string    `attr:"status" rule:"oneof=pending|delivered|failed"`
	Attempts        int64     `attr:"attempts_count"`
	NextAttemptAt   time.Time `attr:"next_attempt_at"`
	ResponseCode    string    `attr:"response_code"`
	ResponseMessage string    `attr:"response_message"`
	WebhookID       string    `rel:"webhook>webhooks"`
	EventID         string    `rel:"event>events"`

	// Body is signed and sent byte for byte on every attempt.
	Body string `db:"body" squeeze:"document"`
	// BodyBytes lets a worker make room for the body before it reads it.
	BodyBytes int64 `db:"body_bytes"`
	// RepeatOf is the first delivery of the same message, if someone asked for this one.
	RepeatOf string `db:"repeat_of"`
	// Lane is the webhook's id while the delivery is pending. Then it is FinishedLane, and DueAt is when it finished.
	Lane  string    `db:"lane"`
	DueAt time.Time `db:"due_at"`
	// Resets is the webhook's count of that name at the last attempt.
	Resets int64 `db:"resets"`
}

// Deliveries declares Delivery.
var Deliveries = schema.Declare[*Delivery](schema.Kind{
	Type:     "event_callbacks",
	About:    "One event on its way to one webhook, with the answer to its latest attempt.",
	Ops:      schema.Browse,
	Computed: []schema.Computed{schema.Compute("payload", func(d *Delivery) schema.Object { return schema.Object(d.Body) })},
	Indexes:  []schema.Index{schema.By("lane", "due_at"), schema.By("webhook_id"), schema.By("event_id")},
})

// Kind implements schema.Record.
func (*Delivery) Kind() *schema.Kind { return Deliveries }

// DeliveryHead names the stored fields of a delivery but for its body, which can be large.
func DeliveryHead() (names []string) {
	for _, f := range Deliveries.Fields {
		if f.Name != "body" {
			names = append(names, f.Name)
		}
	}
	return names
}

// NewDelivery returns a delivery that is due at once.
func NewDelivery(w *Webhook, e *Event, body string) *Delivery {
	return &Delivery{
		Topic: e.Name, CallbackURL: w.CallbackURL, Status: "pending", WebhookID: w.ID, EventID: e.ID,
		Body: body, BodyBytes: int64(len(body)), Resets: w.Resets,
	}
}

// Repeat returns a new delivery of the same message, due at once.
func (d *Delivery) Repeat(w *Webhook) *Delivery {
	again := NewDelivery(w, &Event{Base: schema.Base{ID: d.EventID}, Name: d.Topic}, d.Body)
	again.RepeatOf = d.MessageID()
	return again
}

// Derive implements schema.Deriver.
func (d *Delivery) Derive() {
	if d.Status == "pending" {
		d.Lane, d.DueAt = d.WebhookID, cmp.Or(d.NextAttemptAt, AtOnce)
	}
}

// MessageID is the webhook-id header, the same on every retry and repeat.
func (d *Delivery) MessageID() string { return cmp.Or(d.RepeatOf, d.ID) }

// Due reports whether the delivery should be sent now.
func (d *Delivery) Due(w *Webhook, now time.Time) bool {
	switch {
	case d.Status != "pending" || !w.Enabled() || w.HeldUntil.After(now):
		return false
	case w.CircuitOpen():
		return Reached(w.ProbeAt, now)
	default:
		return Reached(d.DueAt, now) || d.Resets < w.Resets
	}
}

// Answer is how an endpoint took a delivery. Code is 0 if it did not answer.
type Answer struct {
	Code    int
	Message string
	// RetryAfter is how long it has asked to be left alone.
	RetryAfter time.Duration
}

func (a Answer) wait() time.Duration { return min(a.RetryAfter, maxRetryAfter) }

// OK reports whether the endpoint accepted the delivery.
func (a Answer) OK() bool { return a.Code >= 200 && a.Code < 300 }

// Attempted records an attempt. While the circuit is open a delivery is never given up.
func (d *Delivery) Attempted(w *Webhook, answer Answer, jitter float64, now time.Time) {
	d.Attempts++
	d.Resets, d.ResponseCode, d.ResponseMessage, d.NextAttemptAt = w.Resets, "", answer.Message, time.Time{}
	if answer.Code != 0 {
		d.ResponseCode = strconv.Itoa(answer.Code)
	}
	switch {
	case answer.OK():
		d.Status = "delivered"
	case d.Attempts > maxRetries && !w.CircuitOpen():
		d.Status = "failed"
	default:
		d.NextAttemptAt = now.Add(max(retryAt(d.Attempts, jitter, now).Sub(now), answer.wait()))
		return
	}
	d.Lane, d.DueAt = FinishedLane, now
}
