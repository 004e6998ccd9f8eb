// Package hook asks a merchant's own endpoint about an order or a subscription that is about to be made.
package hook

import (
	"context"
	"fmt"
	"net/http"
	"time"

	"rondo/gateways/outbound"
	"rondo/gateways/webhook"
	"rondo/resources"
)

// AnswerWithin is how long a hook has. A shopper may be waiting.
const AnswerWithin = 10 * time.Second

// Client calls hooks.
type Client struct {
	http *http.Client
	now  func() time.Time
}

// NewClient returns a client that signs with real time from now.
func NewClient(guard outbound.Guard, now func() time.Time) *Client {
	return &Client{http: guard.Client(AnswerWithin), now: now}
}

// Ask makes one call, whose id is its idempotency key. The error says why there is no answer to go by, and is fit to show to the merchant.
func (c *Client) Ask(ctx context.Context, message webhook.Message) (resources.HookAnswer, error) {
	status, body, err := message.Call(ctx, c.http, c.now())
	if err != nil {
		return resources.HookAnswer{}, err
	}
	answer, err := readAnswer(body)
	accepted := status >= http.StatusOK && status < http.StatusMultipleChoices
	refused := answer.Refusal != "" && (status == http.StatusBadRequest || status == http.StatusUnprocessableEntity)
	if !accepted && !refused {
		return resources.HookAnswer{}, unwanted(status)
	}
	return answer, err
}

func unwanted(status int) error {
	return fmt.Errorf("it answered %d %s", status, http.StatusText(status))
}
