package payment

import (
	"bytes"
	"cmp"
	"context"
	"crypto/hmac"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rondo/gateways/outbound"
	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/resources/schema"
)

// notAboutTheCard are the 4xx statuses that tell of the request or the server, whatever their body says.
var notAboutTheCard = []int{
	http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusMethodNotAllowed,
	http.StatusRequestTimeout, http.StatusConflict, http.StatusTooEarly, http.StatusTooManyRequests,
}

func askExternal(ctx context.Context, client *http.Client, gateway *resources.ExternalGateway, call Call, now time.Time) resources.Verdict {
	op := call.Attempt.Operation
	url := gateway.URL(op)
	if url == "" && (call.repeats() || call.Attempt.Renewal) {
		return unknown("the gateway has no %s", op.URLField())
	} else if url == "" {
		return declined("not_supported", "the gateway has no %s", op.URLField())
	}
	message := webhook.Message{URL: url, Secret: gateway.SharedSecret, ID: call.Attempt.ID, Topic: "payments." + string(op), Body: call.Body}
	request, err := message.Request(ctx, now)
	if err != nil {
		return unknown("%s", outbound.Explain(err))
	}
	request.Header.Set("Idempotency-Key", call.Attempt.ID)
	response, err := client.Do(request)
	if err != nil {
		return unknown("%s", outbound.Explain(err))
	}
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer))
	if err != nil {
		return unknown("the gateway's answer was cut off")
	}
	return judge(response.StatusCode, body, call.Attempt)
}

func judge(status int, body []byte, attempt *resources.PaymentAttempt) resources.Verdict {
	report, err := readReport(body)
	accepted := status >= 200 && status < 300
	refused := status >= 400 && status < 500 && !slices.Contains(notAboutTheCard, status)
	switch {
	case err != nil && accepted:
		return unknown("the gateway answered %d, but not with the JSON of a result", status)
	case err != nil:
	case status == http.StatusAccepted && report.ActionID() != "":
		return resources.Verdict{Outcome: resources.Promised, ActionID: report.ActionID(), Message: "waiting for the gateway's callback"}
	case status == http.StatusAccepted:
		return unknown("the gateway answered 202 without data.action_id")
	case accepted, refused && report.Success != nil && !*report.Success:
		return report.Verdict(attempt)
	}
	return unknown("the gateway answered %d %s", status, http.StatusText(status))
}

// Report is what an external gateway says of a payment, in an answer or a callback.
type Report struct {
	Success *bool
	Error   failure
	Data    struct {
		Token         label            `json:"transaction_token"`
		Amount        *decimal.Decimal `json:"amount_cents"`
		ActionID      label            `json:"action_id"`
		CustomerToken label            `json:"customer_token"`
		SourceToken   label            `json:"payment_source_token"`
		Name          label            `json:"name"`
		ExpiresAt     label            `json:"expires_at"`
		Error         failure
	}
}

// failure is an object with a code and a message, or only the message.
type failure struct{ Code, Message label }

func (f *failure) UnmarshalJSON(text []byte) error {
	if text[0] == '"' {
		return json.Unmarshal(text, &f.Message)
	}
	type plain failure
	return json.Unmarshal(text, (*plain)(f))
}

// label is a string, or a number that stands for one.
type label string

func (l *label) UnmarshalJSON(text []byte) error {
	var number json.Number
	if text[0] != '"' && json.Unmarshal(text, &number) == nil {
		*l = label(number)
		return nil
	}
	if len(text) > 4096 || bytes.Contains(text, []byte(`\u0000`)) {
		return errors.New("a text is too long, or holds a NUL")
	}
	return json.Unmarshal(text, (*string)(l))
}

func readReport(body []byte) (Report, error) {
	var report Report
	err := json.Unmarshal(bytes.TrimPrefix(body, []byte("\uFEFF")), &report)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && strings.EqualFold(mismatch.Field, "data") {
		err = nil // PHP writes an empty object as [].
	}
	return report, err
}

// ErrForged means that a callback was not signed with the gateway's secret.
var ErrForged = errors.New("X-CommerceLayer-Signature must be base64 of the body's HMAC-SHA256, keyed by the gateway's shared_secret")

// ReadCallback checks and reads what a gateway has sent to its webhook_endpoint_url.
func ReadCallback(gateway *resources.ExternalGateway, body []byte, signature string) (Report, error) {
	if !hmac.Equal([]byte(signature), []byte(webhook.Signature(gateway.SharedSecret, body))) {
		return Report{}, ErrForged
	}
	report, err := readReport(body)
	if err != nil || report.ActionID() == "" {
		return report, errors.New(`the body must be JSON with "success" and "data.action_id"`)
	}
	return report, nil
}

// ActionID names an asynchronous payment.
func (r Report) ActionID() string { return string(r.Data.ActionID) }

// Verdict takes a success only if it is for the attempt's amount.
func (r Report) Verdict(a *resources.PaymentAttempt) resources.Verdict {
	data := r.Data
	switch {
	case r.Success == nil:
		return unknown(`the gateway's result has no "success"`)
	case !*r.Success:
		why := cmp.Or(data.Error, r.Error)
		verdict := declined(string(why.Code), "%s", cmp.Or(why.Message, "the gateway declined it"))
		verdict.Token = string(data.Token)
		return tidy(verdict)
	case a.Operation == resources.Tokenizing:
		return r.card()
	case data.Amount == nil && a.Operation != resources.Voiding:
		return unknown("the gateway's result has no data.amount_cents")
	case data.Amount != nil && (data.Amount.Exponent() < -20 || data.Amount.Exponent() > 20 || !data.Amount.IsInteger()):
		return unknown("the gateway's data.amount_cents is not a whole number")
	case data.Amount != nil && !data.Amount.Equal(decimal.NewFromInt(a.Amount)):
		return wrongAmount(data.Amount.IntPart(), a.CurrencyCode, a)
	case data.Token == "" && a.Operation == resources.Authorizing:
		return unknown("the gateway's result has no data.transaction_token")
	}
	return resources.Verdict{Outcome: resources.Succeeded, Token: string(data.Token)}
}

func (r Report) card() resources.Verdict {
	if r.Data.SourceToken == "" {
		return unknown("the gateway's result has no data.payment_source_token")
	}
	card := &resources.Card{Name: string(r.Data.Name), CustomerToken: string(r.Data.CustomerToken), Token: string(r.Data.SourceToken)}
	card.ExpiresAt, _ = schema.ParseTime(string(r.Data.ExpiresAt)) // It is optional.
	return resources.Verdict{Outcome: resources.Succeeded, Card: card}
}
