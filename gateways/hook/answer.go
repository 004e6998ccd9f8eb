package hook

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
)

// object is a JSON object that is being read. It keeps the first thing that is wrong in it.
type object struct {
	// path leads to it, and ends in a dot.
	path    string
	members map[string]json.RawMessage
	err     *error
}

// readAnswer passes over the keys that it does not know, so that a hook can send back what it was sent.
func readAnswer(body []byte) (answer resources.HookAnswer, err error) {
	top := object{err: &err}
	if json.Unmarshal(bytes.TrimPrefix(body, []byte("\uFEFF")), &top.members) != nil || top.raw("success") == nil && top.raw("data") == nil {
		return answer, errors.New(`its answer is not a JSON object with "success" or "data"`)
	}
	if success := top.flag("success"); success != nil && !*success {
		return resources.HookAnswer{Refusal: refusalIn(top)}, nil
	}
	data := top.object("data.", top.raw("data"))
	subscription := resources.Subscriptions.Field
	answer = resources.HookAnswer{
		Skip:             *cmp.Or(data.flag("skip"), new(false)),
		Lines:            data.lines(),
		Metadata:         data.metadata(),
		ShippingMethodID: data.text("shipping_method_id", subscription("shipping_method_id")),
		Description:      value[string](data, "description", subscription("description")),
		StartsAt:         *cmp.Or(value[time.Time](data, "starts_at", subscription("starts_at")), &time.Time{}),
		NextRunAt:        *cmp.Or(value[time.Time](data, "next_run_at", subscription("next_run_at")), &time.Time{}),
	}
	return answer, err
}

// refusalIn finds the message beside success or in data, by itself or in an error.
func refusalIn(top object) string {
	const longest = 255
	top.err = new(error) // A refusal stands, whatever else it has.
	data := top.object("", top.raw("data"))
	for _, raw := range []json.RawMessage{
		data.object("", data.raw("error")).raw("message"), top.object("", top.raw("error")).raw("message"),
		data.raw("error"), top.raw("error"), data.raw("message"), top.raw("message"),
	} {
		var text string
		if json.Unmarshal(raw, &text) == nil {
			text = strings.TrimSpace(strings.ToValidUTF8(strings.ReplaceAll(text[:min(len(text), longest)], "\x00", ""), ""))
		}
		if text != "" {
			return text
		}
	}
	return "the shop has turned it down"
}

// raw returns nil for a member that is absent or null.
func (o object) raw(name string) json.RawMessage {
	if raw := o.members[name]; string(raw) != "null" {
		return raw
	}
	return nil
}

func (o object) fail(name, why string) {
	*o.err = cmp.Or(*o.err, fmt.Errorf("in its answer, %s%s %s", o.path, name, why))
}

// object takes [] for an empty one, as PHP writes that.
func (o object) object(path string, raw json.RawMessage) object {
	inner := object{path: o.path + path, err: o.err}
	if raw != nil && string(raw) != "[]" && json.Unmarshal(raw, &inner.members) != nil {
		o.fail(strings.TrimSuffix(path, "."), "must be an object")
	}
	return inner
}

func (o object) flag(name string) (flag *bool) {
	if raw := o.raw(name); raw != nil && json.Unmarshal(raw, &flag) != nil {
		o.fail(name, "must be true or false")
		return nil
	}
	return flag
}

// value reads a member by the rules of the field that it stands for.
func value[T any](o object, name string, f *schema.Field) *T {
	raw := o.raw(name)
	if raw == nil {
		return nil
	}
	text := string(raw)
	if f.Type != schema.Int && json.Unmarshal(raw, &text) != nil {
		o.fail(name, "must be a string")
		return nil
	}
	parsed, err := f.Parse(text)
	if err != nil {
		o.fail(name, err.Error())
	} else if refusal := f.Check(parsed); refusal != nil {
		o.fail(name, refusal.Detail)
	}
	typed, _ := parsed.(T)
	return &typed
}

func (o object) text(name string, f *schema.Field) string {
	return *cmp.Or(value[string](o, name, f), new(""))
}

func (o object) metadata() *schema.Object {
	raw := o.raw("metadata")
	if raw == nil {
		return nil
	}
	if len(o.object("metadata.", raw).members) == 0 {
		return new(schema.Object)
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, raw) // It has been read as an object.
	f := resources.Orders.Field("metadata")
	if _, err := f.Parse(compact.String()); err != nil {
		o.fail("metadata", err.Error())
	} else if refusal := f.Check(compact.String()); refusal != nil {
		o.fail("metadata", refusal.Detail)
	}
	return new(schema.Object(compact.String()))
}

func (o object) lines() (lines []resources.HookLine) {
	const name = "line_items"
	var list []json.RawMessage
	switch raw := o.raw(name); {
	case raw == nil:
	case json.Unmarshal(raw, &list) != nil:
		o.fail(name, "must be a list")
	case len(list) == 0 && !*cmp.Or(o.flag("skip"), new(false)):
		o.fail(name, "is empty; leave it out to change nothing, or answer with skip")
	case len(list) > resources.MaxLines:
		o.fail(name, fmt.Sprintf("has more than the limit of %d lines", resources.MaxLines))
		return nil
	}
	for i, raw := range list {
		lines = append(lines, o.object(fmt.Sprintf("%s[%d].", name, i), raw).line())
	}
	return lines
}

// line takes any count for its quantity, as a line of usage can have none, or more than any goods.
func (o object) line() resources.HookLine {
	field := resources.LineItems.Field
	return resources.HookLine{
		ID: o.text("id", field("id")), SubscriptionID: o.text("order_subscription_id", field("id")),
		SKUCode: o.text("sku_code", field("sku_code")), Name: o.text("name", field("name")),
		Quantity: value[int64](o, "quantity", resources.SubscriptionItems.Field("unbilled_usage")), Unit: value[int64](o, "unit_amount_cents", field("unit_amount_cents")),
		DoNotShip: o.flag("do_not_ship"),
	}
}
