package privacy

import (
	"encoding/json"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
)

var (
	// theShops are the kinds that a webhook can include, and that tell nothing of a customer.
	theShops = []*schema.Kind{
		resources.PriceLists, resources.Markets, resources.SKUs, resources.Prices, resources.StockItems, resources.ShippingMethods,
		resources.ManualGateways, resources.ExternalGateways, resources.StripeGateways, resources.PaymentMethods,
		resources.SubscriptionModels, resources.Plans, resources.Discounts, resources.Tags,
	}
	// quotingVerbs are the events whose message can end in a gateway's or a person's own words.
	quotingVerbs = []string{"failed", "fail", "last_run_failed", "stall", "fault", "update", "refund", "hook_fail", resources.NoteVerb}
)

// eraseEvent takes the personal values out of what an event says has changed.
func eraseEvent(event *resources.Event, customerID string) {
	if _, verb, _ := strings.Cut(event.Name, "."); slices.Contains(quotingVerbs, verb) {
		event.Message, _, _ = strings.Cut(event.Message, ": ")
	}
	for key, values := range event.Changes {
		if f := changedField(key); f != nil {
			event.Changes[key] = [2]json.RawMessage{erasedJSON(f, values[0], customerID), erasedJSON(f, values[1], customerID)}
		}
	}
}

// changedField returns the personal field that a key of an event's changes names, or nil. Only a subscription and its parts have those.
func changedField(key string) *schema.Field {
	name := key[strings.LastIndex(key, ".")+1:]
	for _, kind := range []*schema.Kind{resources.Subscriptions, resources.Addresses} {
		if f := kind.Field(name); f != nil && (f.Personal != "" || isReference(name)) {
			return f
		}
	}
	return nil
}

func erasedJSON(f *schema.Field, value json.RawMessage, customerID string) json.RawMessage {
	switch {
	case string(value) == "null" || value == nil:
		return value
	case isReference(f.Name):
		var text string
		_ = json.Unmarshal(value, &text) // A reference is a text.
		return encode(withoutEmails(text, customerID))
	case f.Name == "metadata":
		return json.RawMessage("{}")
	}
	return f.Encode(resources.ErasedValue(f, customerID))
}

type object = map[string]json.RawMessage

// eraseDocument erases each record in a JSON:API document about a customer's own.
func eraseDocument(body, customerID string) (string, error) {
	var document object
	if err := json.Unmarshal([]byte(body), &document); err != nil {
		return "", err
	}
	var included []json.RawMessage
	_ = json.Unmarshal(document["included"], &included) // It may have none.
	records, changed := slices.Concat(included, []json.RawMessage{document["data"]}), false
	for i, record := range records {
		erased, err := eraseResource(record, customerID)
		if err != nil {
			return "", err
		}
		if erased != nil {
			records[i], changed = erased, true
		}
	}
	if !changed {
		return body, nil
	}
	document["data"] = records[len(included)]
	if included != nil {
		document["included"] = encode(records[:len(included)])
	}
	return string(encode(document)), nil
}

// eraseResource returns nil if a resource object has nothing to erase.
func eraseResource(text json.RawMessage, customerID string) (json.RawMessage, error) {
	var resource, attributes object
	var typ string
	if err := json.Unmarshal(text, &resource); err != nil {
		return nil, err
	}
	_ = json.Unmarshal(resource["type"], &typ)
	_ = json.Unmarshal(resource["attributes"], &attributes) // A body that was too large has none.
	kind := resources.Served.Kind(typ)
	if kind == nil || attributes == nil || slices.Contains(theShops, kind) {
		return nil, nil
	}
	before := string(encode(attributes))
	for name, value := range attributes {
		if f := kind.Field(name); f != nil && (f.Personal != "" || isReference(name)) {
			attributes[name] = erasedJSON(f, value, customerID)
		}
	}
	for _, computed := range kind.Computed {
		if computed.Personal && attributes[computed.Name] != nil {
			attributes[computed.Name] = encode(resources.Anonymized)
		}
	}
	eraseAccount(kind, attributes, customerID)
	resource["attributes"] = encode(attributes)
	if string(resource["attributes"]) == before {
		return nil, nil
	}
	return encode(resource), nil
}

// eraseAccount does for the attributes of a few kinds what no declaration can say.
func eraseAccount(kind *schema.Kind, attributes object, customerID string) {
	switch kind {
	case resources.Events:
		event := &resources.Event{}
		_ = json.Unmarshal(encode(attributes), event) // Its attributes have the names of its fields.
		eraseEvent(event, customerID)
		attributes["message"], attributes["changes"] = encode(event.Message), encode(event.Changes)
	case resources.Orders:
		var details *resources.SourceDetails
		_ = json.Unmarshal(attributes["payment_source_details"], &details) // It may be null.
		attributes["payment_source_details"] = encode(withoutCard(details))
	case resources.Runs:
		run := &resources.Run{}
		_ = json.Unmarshal(attributes["errors_log"], &run.ErrorsLog) // It may be null.
		eraseDeclines(run)
		attributes["errors_log"] = encode(run.ErrorsLog)
	case resources.Attachments:
		attributes["name"], attributes["description"], attributes["url"] = encode(resources.Anonymized), encode(nil), encode(nil)
	}
}

// eraseDeclines takes a gateway's and a hook's words out of a run's log, as they can name the card or its holder.
func eraseDeclines(run *resources.Run) {
	for _, cause := range []resources.Reason{resources.PaymentFailed, resources.Unfulfillable} {
		for i := range run.ErrorsLog[string(cause)] {
			run.ErrorsLog[string(cause)][i] = resources.Anonymized
		}
	}
}

// encode takes only what came from JSON, and so cannot fail.
func encode(value any) json.RawMessage {
	text, _ := json.Marshal(value)
	return text
}
