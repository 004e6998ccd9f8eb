package payment

import (
	"context"
	"net/http"
	"slices"
	"time"

	"rondo/gateways/webhook"
	"rondo/resources"
)

// These 4xx statuses are never a decline, whatever their body says. The first tell of the set-up, and the others of the moment.
var (
	aboutTheSetUp  = []int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusMethodNotAllowed}
	aboutTheMoment = []int{http.StatusRequestTimeout, http.StatusConflict, http.StatusTooEarly, http.StatusTooManyRequests}
)

func askExternal(ctx context.Context, client *http.Client, gateway *resources.ExternalGateway, call Call, now time.Time) resources.Verdict {
	op := call.Attempt.Operation
	url := gateway.URL(op)
	if url == "" && (call.repeats() || call.Attempt.Renewal && op != resources.Voiding) {
		return faulty("the gateway has no %s", op.URLField())
	} else if url == "" {
		return declined("not_supported", "the gateway has no %s", op.URLField())
	}
	message := webhook.Message{URL: url, Secret: gateway.SharedSecret, PreviousSecret: gateway.Overlapping(now), ID: call.Attempt.Key(), Topic: "payments." + string(op), Body: call.Body}
	status, body, err := message.Call(ctx, client, now)
	if err != nil {
		return unknown("%v", err)
	}
	return judge(status, body, gateway, call)
}

func judge(status int, body []byte, gateway *resources.ExternalGateway, call Call) resources.Verdict {
	report, err := readReport(body)
	accepted := status >= 200 && status < 300
	refused := status >= 400 && status < 500 && !slices.Contains(aboutTheSetUp, status) && !slices.Contains(aboutTheMoment, status)
	switch {
	case err != nil && accepted:
		return unknown("the gateway answered %d, but not with the JSON of a result", status)
	case err != nil:
	case status == http.StatusAccepted && report.ActionID() != "":
		return resources.Verdict{Outcome: resources.Promised, ActionID: report.ActionID(), Message: "waiting for the gateway's callback"}
	case status == http.StatusAccepted:
		return unknown("the gateway answered 202 without data.action_id")
	case accepted, refused && report.Success != nil && !*report.Success:
		return report.VerdictAt(gateway, call.Attempt, call.Order)
	}
	return unclear(status)
}

func unclear(status int) resources.Verdict {
	verdict := unknown("the gateway answered %d %s", status, http.StatusText(status))
	verdict.Fault = slices.Contains(aboutTheSetUp, status)
	return verdict
}
