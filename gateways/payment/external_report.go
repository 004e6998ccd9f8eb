package payment

import (
	"bytes"
	"cmp"
	"crypto/hmac"
	"encoding/json"
	"errors"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/resources/schema"
)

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
	more  moreData
	added totalsData
}

// moreData is the rest of a report's data.
type moreData struct {
	Brand, Last4, URL, Status label
	SessionID                 label `json:"session_id"`
	ExpMonth                  label `json:"exp_month"`
	ExpYear                   label `json:"exp_year"`
	HoldUntil                 label `json:"authorization_expires_at"`
}

// failure is an object with a code and a message, or only the message. Fault is "merchant" if the card is not to blame.
type failure struct {
	Code, Message, Fault label
	Advice               label `json:"advice_code"`
}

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
	body = bytes.TrimPrefix(body, []byte("\uFEFF"))
	_ = json.Unmarshal(body, &struct{ Data *moreData }{&report.more}) // All of it is optional.
	_ = json.Unmarshal(body, &struct{ Data *totalsData }{&report.added})
	err := json.Unmarshal(body, &report)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && strings.EqualFold(mismatch.Field, "data") {
		err = nil // PHP writes an empty object as [].
	}
	return report, err
}

// ErrForged means that a callback was not signed with the gateway's secret.
var ErrForged = errors.New("X-CommerceLayer-Signature must be base64 of the body's HMAC-SHA256, keyed by the gateway's shared_secret")

// ReadCallback checks and reads what a gateway has sent to its webhook_endpoint_url.
func ReadCallback(gateway *resources.ExternalGateway, body []byte, signature string) (Report, error) {
	if !Signed(gateway.SharedSecret, body, signature) {
		return Report{}, ErrForged
	}
	report, err := readReport(body)
	if err != nil || report.ActionID() == "" {
		return report, errors.New(`the body must be JSON with "success" and "data.action_id"`)
	}
	return report, nil
}

// Signed reports whether a callback's signature was made with a secret.
func Signed(secret string, body []byte, signature string) bool {
	return hmac.Equal([]byte(signature), []byte(webhook.Signature(secret, body)))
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
		if why.Fault == "merchant" {
			verdict = rejected(string(why.Code), "%s", cmp.Or(why.Message, "the gateway says that the merchant has something to mend"))
		}
		verdict.Token, verdict.Advice = string(data.Token), string(why.Advice)
		return tidy(verdict)
	case a.Operation == resources.Tokenizing:
		return r.card()
	case data.Amount == nil && a.Operation != resources.Voiding:
		return unknown("the gateway's result has no data.amount_cents")
	case data.Amount != nil && !isWhole(*data.Amount):
		return unknown("the gateway's data.amount_cents is not a whole number")
	case data.Amount != nil && !data.Amount.Equal(decimal.NewFromInt(a.Amount)):
		return wrongAmount(data.Amount.IntPart(), a.CurrencyCode, a)
	case data.Token == "" && a.Operation == resources.Authorizing:
		return unknown("the gateway's result has no data.transaction_token")
	}
	holdUntil, _ := schema.ParseTime(string(r.more.HoldUntil)) // It is optional.
	return resources.Verdict{Outcome: resources.Succeeded, Token: string(data.Token), HoldUntil: holdUntil}
}

// isWhole looks at the exponent first, as a huge one would take for ever to work with.
func isWhole(amount decimal.Decimal) bool {
	return amount.Exponent() >= -20 && amount.Exponent() <= 20 && amount.IsInteger()
}

func (r Report) card() resources.Verdict {
	if r.Data.SourceToken == "" {
		return unknown("the gateway's result has no data.payment_source_token")
	}
	card := &resources.Card{Name: string(r.Data.Name), CustomerToken: string(r.Data.CustomerToken), Token: string(r.Data.SourceToken)}
	card.ExpiresAt, _ = schema.ParseTime(string(r.Data.ExpiresAt)) // It is optional.
	month, _ := strconv.ParseInt(string(r.more.ExpMonth), 10, 64)
	year, _ := strconv.ParseInt(string(r.more.ExpYear), 10, 64)
	card.ExpiresAt, card.Brand = cmp.Or(card.ExpiresAt, resources.EndOfMonth(month, year)), string(r.more.Brand)
	if len(r.more.Last4) == 4 { // Anything longer could be a card number.
		card.Last4 = string(r.more.Last4)
	}
	card.Name = cmp.Or(card.Name, strings.TrimSpace(card.Brand+" "+card.Last4))
	return resources.Verdict{Outcome: resources.Succeeded, Card: card}
}
