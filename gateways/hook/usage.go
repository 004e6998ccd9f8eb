package hook

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"net/http"

	"rondo/gateways/webhook"
	"rondo/resources"
	"rondo/resources/holding"
	"rondo/resources/schema"
)

// UsageDraft is the Draft of an item, with the time whose usage is wanted as its meta.
func UsageDraft(item Resource, included []Resource, period holding.Span) []byte {
	out := bytes.TrimSuffix(Draft(item, included), []byte("}"))
	out = text(key(append(key(out, "meta"), '{'), "from"), schema.FormatTime(period.From))
	out = text(key(out, "to"), schema.FormatTime(period.To))
	return append(out, "}}"...)
}

// AskUsage is Ask for a usage_url. It returns the quantity that was used.
func (c *Client) AskUsage(ctx context.Context, message webhook.Message) (int64, error) {
	status, body, err := message.Call(ctx, c.http, c.now())
	if err != nil {
		return 0, err
	}
	if status < http.StatusOK || status >= http.StatusMultipleChoices {
		return 0, unwanted(status)
	}
	return readUsage(body)
}

// readUsage takes no quantity for granted, as a bill without its usage is a wrong one.
func readUsage(body []byte) (quantity int64, err error) {
	top := object{err: &err}
	if json.Unmarshal(bytes.TrimPrefix(body, []byte("\uFEFF")), &top.members) != nil {
		return 0, errors.New("its answer is not a JSON object")
	}
	if success := top.flag("success"); success != nil && !*success {
		return 0, errors.New("its answer has success false")
	}
	given := value[int64](top.object("data.", top.raw("data")), "quantity", resources.UsageRecords.Field("quantity"))
	if err != nil || given == nil {
		return 0, cmp.Or(err, errors.New("its answer has no data.quantity"))
	}
	return *given, nil
}
