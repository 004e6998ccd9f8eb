package openapi

import (
	"strconv"
	"strings"

	"github.com/google/jsonapi"

	"rondo/resources"
	"rondo/resources/schema"
)

func (d description) addResource(kind *schema.Kind) {
	d.resource(kind)
	path := "/api/" + kind.Type
	collection, member := object{}, object{}
	if kind.Ops.Has(schema.List) {
		collection["get"] = d.listing(operation(kind, "List "+kind.Type, 200, d.many(kind)), kind)
	}
	if kind.Ops.Has(schema.Create) {
		collection["post"] = withBody(operation(kind, "Create one of "+kind.Type, 201, d.one(kind)), d.request(kind, schema.Create))
	}
	if kind.Ops.Has(schema.Read) {
		member["get"] = operation(kind, "Read one of "+kind.Type, 200, d.one(kind))
	}
	if kind.Ops.Has(schema.Update) {
		member["patch"] = withBody(operation(kind, "Update one of "+kind.Type, 200, d.one(kind)), d.request(kind, schema.Update))
	}
	if kind.Ops.Has(schema.Delete) {
		member["delete"] = operation(kind, "Delete one of "+kind.Type, 204, nil)
	}
	d.paths[path], d.paths[path+"/{id}"] = collection, byID(member)
	for _, r := range kind.Relationships {
		d.addRelationship(kind, r)
	}
}

func (d description) addRelationship(kind *schema.Kind, r *schema.Relationship) {
	subject := "the " + r.Name + " of one of " + kind.Type
	var related, linkage object
	if r.Many {
		related = d.listing(operation(kind, "Read "+subject, 200, d.many(r.Targets...)), r.Targets...)
		linkage = d.listing(operation(kind, "Identify "+subject, 200, ref("identifier_list")), r.Targets...)
	} else {
		related = operation(kind, "Read "+subject, 200, d.oneOrNone(r.Targets...))
		linkage = operation(kind, "Identify "+subject, 200, ref("identifier_document"))
	}
	path := "/api/" + kind.Type + "/{id}/"
	d.paths[path+r.Name] = byID(object{"get": related})
	d.paths[path+"relationships/"+r.Name] = byID(object{"get": linkage})
}

// addSingleton describes the route of a kind whose only record is at a path such as /api/statistics.
func (d description) addSingleton(kind *schema.Kind) {
	record, ok := kind.Blank().(schema.Located)
	if !ok {
		return
	}
	name := strings.TrimPrefix(record.Path(), "/api/")
	if !strings.Contains(name, "/") {
		d.paths[record.Path()] = object{"get": operation(kind, "Read the "+name, 200, d.one(kind))}
	}
}

func (d description) addClock() {
	kind := resources.Clocks
	d.paths["/api/clock"] = object{
		"get":   operation(kind, "Read the test clock", 200, d.one(kind)),
		"patch": withBody(operation(kind, "Set the test clock, and wait for all that falls due", 200, d.one(kind)), d.request(kind, schema.Update)),
	}
}

// addReports describes the routes that take neither include nor fields.
func (d description) addReports() {
	report := func(kind *schema.Kind, summary string, body object, parameters ...object) object {
		op := operation(kind, summary, 200, body)
		op["parameters"] = append([]object{}, parameters...)
		return op
	}
	days := query("days", "How many days to look ahead.", count())
	d.paths["/api/forecast"] = object{"get": report(resources.Forecasts, "Read the forecast", d.one(resources.Forecasts), days)}
	d.paths["/api/statistics"] = object{"get": report(resources.Statistics, "Read the statistics", d.one(resources.Statistics))}
	d.paths["/api/order_subscriptions/{id}/upcoming_runs"] = byID(object{
		"get": report(resources.Subscriptions, "Preview the upcoming_runs of one of order_subscriptions",
			d.many(resources.UpcomingRuns), parameterRefs("page_size")...),
	})
	d.paths["/api/order_subscriptions/{id}/payment_options"] = byID(object{
		"get": report(resources.Subscriptions, "List the payment_options of one of order_subscriptions", d.many(resources.PaymentOptions)),
	})
}

func (d description) addExports() {
	file := func(kind *schema.Kind, summary string, content object) object {
		op := operation(kind, summary, 200, nil)
		op["responses"] = object{"200": object{"description": "Done", "content": content}, "default": refused(jsonapi.MediaType)}
		return op
	}
	// A generator that does not know JSON Lines would drop the answer, so it is described as plain bytes too.
	binary := object{"schema": object{"type": "string", "format": "binary"}}
	lines := object{"application/x-ndjson": object{}, "application/octet-stream": binary}
	for format, content := range map[string]object{"csv": {"text/csv": object{"schema": text()}}, "jsonl": lines} {
		op := file(resources.Exports, "Stream a list as "+format, content)
		op["parameters"] = append(parameterRefs("sort"), d.filter(), object{"name": "type", "in": "path", "required": true, "schema": text()})
		d.paths["/api/exports/{type}."+format] = object{"get": op}
	}
	d.paths["/api/subscription_files/{id}/download"] = byID(object{"get": file(resources.Files, "Download one of subscription_files", object{"application/octet-stream": binary})})
	d.paths["/api/customers/{id}/export"] = byID(object{"get": file(resources.Customers, "Export the data of one of customers", lines)})
}

// byID gives each operation of a path its id. Declared on the path, it would double the time of openapi-python-client.
func byID(path object) object {
	for _, value := range path {
		op, _ := value.(object)
		others, _ := op["parameters"].([]object)
		op["parameters"] = append(parameterRefs("id"), others...)
	}
	return path
}

func operation(kind *schema.Kind, summary string, status int, body object) object {
	id := strings.NewReplacer(" one of ", "_", " the ", "_", " of ", "_", ",", "", " ", "_").Replace(strings.ToLower(summary))
	op := object{"tags": []string{kind.Type}, "summary": summary, "operationId": id, "responses": responses(status, body)}
	if body != nil {
		op["parameters"] = parameterRefs("include", "fields")
	}
	return op
}

func (d description) listing(op object, kinds ...*schema.Kind) object {
	op["parameters"] = append(parameterRefs("include", "fields", "sort", "page_number", "page_size", "page_after"), d.filter(kinds...))
	return op
}

func withBody(op, body object) object {
	op["parameters"] = parameterRefs("include", "fields", "idempotency_key")
	op["requestBody"] = object{"required": true, "content": object{jsonapi.MediaType: object{"schema": body}}}
	return op
}

func responses(status int, body object) object {
	success := object{"description": "Done"}
	if body != nil {
		success["content"] = object{jsonapi.MediaType: object{"schema": body}}
	}
	return object{strconv.Itoa(status): success, "default": refused(jsonapi.MediaType)}
}

func refused(media string) object {
	return object{"description": "Refused", "content": object{media: object{"schema": ref("errors")}}}
}
