// Package webhook signs and sends webhooks.
package webhook

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"io"
	"net/http"
	"strconv"
	"time"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"rondo/gateways/outbound"
	"rondo/resources"
)

// Timeout is how long an endpoint has to answer.
const Timeout = 5 * time.Second

// Message is one signed POST.
type Message struct {
	URL, Secret string
	// ID is the same on every retry.
	ID, Topic string
	Body      []byte
}

// Signature returns base64 of the body's HMAC-SHA256, keyed by the secret as it is shown.
func Signature(secret string, body []byte) string {
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write(body)
	return base64.StdEncoding.EncodeToString(mac.Sum(nil))
}

// Request returns the POST with both kinds of signature. now is real time.
func (m Message) Request(ctx context.Context, now time.Time) (*http.Request, error) {
	signer, err := standard.NewWebhook(m.Secret)
	if err != nil {
		return nil, err
	}
	signature, err := signer.Sign(m.ID, now, m.Body)
	if err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, m.URL, bytes.NewReader(m.Body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", "application/vnd.api+json")
	request.Header.Set("User-Agent", "Rondo")
	request.Header.Set("X-CommerceLayer-Topic", m.Topic)
	request.Header.Set("X-CommerceLayer-Signature", Signature(m.Secret, m.Body))
	request.Header.Set(standard.HeaderWebhookID, m.ID)
	request.Header.Set(standard.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standard.HeaderWebhookSignature, signature)
	return request, nil
}

// Sender sends webhooks.
type Sender struct {
	client *http.Client
	now    func() time.Time
}

// NewSender returns a sender that signs with real time from now.
func NewSender(guard outbound.Guard, now func() time.Time) *Sender {
	return &Sender{client: guard.Client(Timeout), now: now}
}

// Send makes one attempt. It keeps nothing of the answer but its status.
func (s *Sender) Send(ctx context.Context, m Message) resources.Answer {
	request, err := m.Request(ctx, s.now())
	if err != nil {
		return resources.Answer{Message: outbound.Explain(err)}
	}
	response, err := s.client.Do(request)
	if err != nil {
		return resources.Answer{Message: outbound.Explain(err)}
	}
	_, _ = io.CopyN(io.Discard, response.Body, 64<<10) // Reading it lets the connection be used again.
	_ = response.Body.Close()
	return resources.Answer{Code: response.StatusCode, Message: http.StatusText(response.StatusCode)}
}
