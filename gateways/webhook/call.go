package webhook

import (
	"context"
	"errors"
	"io"
	"net/http"
	"time"

	"rondo/gateways/outbound"
)

// maxAnswer is how much of an answer is read.
const maxAnswer = 1 << 20

// Call sends a message whose answer matters, with its id as the idempotency key. The error is fit to show.
func (m Message) Call(ctx context.Context, client *http.Client, now time.Time) (status int, body []byte, err error) {
	request, err := m.Request(ctx, now)
	if err != nil {
		return 0, nil, errors.New(outbound.Explain(err))
	}
	request.Header.Set("Idempotency-Key", m.ID)
	response, err := client.Do(request)
	if err != nil {
		return 0, nil, errors.New(outbound.Explain(err))
	}
	defer func() { _ = response.Body.Close() }()
	body, err = io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	if err != nil {
		return 0, nil, errors.New("the answer was cut off")
	}
	return response.StatusCode, body, nil
}
