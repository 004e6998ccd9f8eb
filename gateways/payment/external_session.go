package payment

import (
	"context"
	"net/http"
	"strconv"

	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/resources/schema"
)

// externalHost calls an external gateway's session_url.
type externalHost struct {
	*Client
	gateway *resources.ExternalGateway
}

// send takes only a 2xx with "success" true for an answer.
func (h externalHost) send(ctx context.Context, call SessionCall, verb, key string) (Report, resources.Verdict) {
	if h.gateway.SessionURL == "" {
		return Report{}, faulty("the gateway has no session_url")
	}
	message := webhook.Message{URL: h.gateway.SessionURL, Secret: h.gateway.SharedSecret, PreviousSecret: h.gateway.Overlapping(h.now()), ID: key, Topic: "payment_sessions." + verb, Body: call.Body}
	status, body, err := message.Call(ctx, h.http, h.now())
	if err != nil {
		return Report{}, unknown("%v", err)
	}
	switch report, err := readReport(body); {
	case err == nil && report.Success != nil && !*report.Success && status < http.StatusInternalServerError:
		return report, report.Verdict(nil)
	case status >= http.StatusMultipleChoices:
		return report, unclear(status)
	case err != nil || report.Success == nil:
		return report, unknown("the gateway answered %d, but not with the JSON of a result", status)
	default:
		return report, done
	}
}

func (h externalHost) openSession(ctx context.Context, call SessionCall) (Page, resources.Verdict) {
	report, verdict := h.send(ctx, call, "create", call.Session.ID)
	return Page{Token: string(report.more.SessionID), URL: string(report.more.URL)}, verdict
}

// readSession has a new key each time, as its answer changes.
func (h externalHost) readSession(ctx context.Context, call SessionCall) (resources.SessionResult, resources.Verdict) {
	report, verdict := h.send(ctx, call, "read", call.Session.ID+"-"+schema.RandomLetters(10))
	result := resources.SessionResult{Status: resources.SessionStatus(report.more.Status), Card: report.card().Card}
	switch {
	case verdict.Outcome != resources.Succeeded, result.Status == resources.SessionOpen, result.Status == resources.SessionExpired:
	case result.Status != resources.SessionCompleted:
		verdict = unknown("the gateway's data.status is not open, completed or expired")
	case report.Data.Token != "":
		paid := report.Verdict(&resources.PaymentAttempt{Operation: resources.Authorizing, Amount: call.Session.Amount, CurrencyCode: call.Session.CurrencyCode})
		result.Covers = paid.Outcome == resources.Succeeded
		result.Payment = &resources.Verdict{Outcome: resources.Succeeded, Token: string(report.Data.Token), HoldUntil: paid.HoldUntil}
	case result.Card == nil:
		verdict = report.card()
	}
	return result, verdict
}

func (h externalHost) voidSession(ctx context.Context, call SessionCall) resources.Verdict {
	_, verdict := h.send(ctx, call, "void", call.Session.ID+"-void-"+strconv.FormatInt(call.Session.Looks, 10))
	return verdict
}
