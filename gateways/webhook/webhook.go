// Package webhook signs and sends webhooks.
package webhook

import (
	"bytes"
	"cmp"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"strings"
	"time"

	standard "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"rondo/gateways/outbound"
	"rondo/resources"
)

// AnswerWithin is how long an endpoint has to answer.
const AnswerWithin = 15 * time.Second

// maxIdle is how many connections are kept for later deliveries, to all endpoints together.
const maxIdle = 256

// Timeout is what an endpoint had in earlier releases.
//
// Deprecated: Use AnswerWithin.
const Timeout = 5 * time.Second

// Message is one signed POST.
type Message struct {
	URL, Secret string
	// PreviousSecret is set while a secret that has been replaced still signs too.
	PreviousSecret string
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
	signature, err := m.standardSignatures(now)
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
	request.Header.Set("X-CommerceLayer-Signature", Signature(cmp.Or(m.PreviousSecret, m.Secret), m.Body))
	if m.PreviousSecret != "" {
		request.Header.Set("X-CommerceLayer-Signature-Next", Signature(m.Secret, m.Body))
	}
	request.Header.Set(standard.HeaderWebhookID, m.ID)
	request.Header.Set(standard.HeaderWebhookTimestamp, strconv.FormatInt(now.Unix(), 10))
	request.Header.Set(standard.HeaderWebhookSignature, signature)
	return request, nil
}

// standardSignatures returns that of each secret, with a space between them.
func (m Message) standardSignatures(now time.Time) (string, error) {
	secrets := []string{m.Secret}
	if m.PreviousSecret != "" {
		secrets = append(secrets, m.PreviousSecret)
	}
	signatures := make([]string, len(secrets))
	for i, secret := range secrets {
		key, err := base64.StdEncoding.DecodeString(strings.TrimPrefix(secret, "whsec_"))
		if err != nil {
			return "", fmt.Errorf("the webhook's secret is not base64: %w", err)
		}
		// The library's own signer copies the body twice.
		mac := hmac.New(sha256.New, key)
		mac.Write([]byte(m.ID + "." + strconv.FormatInt(now.Unix(), 10) + "."))
		mac.Write(m.Body)
		signatures[i] = "v1," + base64.StdEncoding.EncodeToString(mac.Sum(nil))
	}
	return strings.Join(signatures, " "), nil
}

// Sender sends webhooks.
type Sender struct {
	client *http.Client
	now    func() time.Time
}

// NewSender returns a sender that signs with real time from now.
func NewSender(guard outbound.Guard, now func() time.Time) *Sender {
	client := guard.Client(AnswerWithin)
	if transport, ok := client.Transport.(*http.Transport); ok {
		transport.MaxIdleConns = maxIdle
		transport.WriteBufferSize = 12 << 10 // An order goes out in one write.
	}
	return &Sender{client: client, now: now}
}

// Send makes one attempt. It keeps nothing of the answer but its status and its Retry-After.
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
	return resources.Answer{Code: response.StatusCode, Message: http.StatusText(response.StatusCode), RetryAfter: retryAfter(response.Header, s.now())}
}

// retryAfter reads seconds or a date. A date counts from the answer's own, as the two clocks may differ.
func retryAfter(header http.Header, now time.Time) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseUint(text, 10, 32); err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second
	}
	until, err := http.ParseTime(text)
	if err != nil {
		return 0
	}
	if date, err := http.ParseTime(header.Get("Date")); err == nil {
		now = date
	}
	return max(until.Sub(now), 0)
}
