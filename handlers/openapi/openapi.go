// Package openapi describes the API in OpenAPI 3.0, from the resource declarations.
package openapi

import (
	"strconv"
	"strings"

	"github.com/google/jsonapi"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/filter"
)

type object = map[string]any

// Document returns the description of the API that is served at a URL.
func Document(url string) map[string]any {
	public := resources.Catalog.Public()
	paths, schemas := plainPaths(), sharedSchemas(public)
	for _, kind := range public {
		addPaths(paths, kind)
		addSchemas(schemas, kind)
	}
	addReports(paths, schemas)
	addSchemas(schemas, resources.Clocks)
	clock := []*schema.Kind{resources.Clocks}
	paths["/api/clock"] = object{
		"get":   operation(resources.Clocks, "Read the test clock", 200, one(clock, false)),
		"patch": withBody(operation(resources.Clocks, "Set the test clock, and wait for all that falls due", 200, one(clock, false)), "clocks_update"),
	}
	return object{
		"openapi":  "3.0.3",
		"info":     object{"title": "Rondo", "version": "1", "description": "Recurring orders over JSON:API."},
		"servers":  []object{{"url": url}},
		"security": []object{{"token": []string{}}},
		"paths":    paths,
		"components": object{
			"schemas": schemas, "parameters": parameters(),
			"securitySchemes": object{"token": object{"type": "http", "scheme": "bearer", "bearerFormat": "JWT"}},
		},
	}
}

func addPaths(paths object, kind *schema.Kind) {
	self, path := []*schema.Kind{kind}, "/api/"+kind.Type
	collection, member := object{}, object{"parameters": refs("parameters", "id")}
	add := func(to object, method string, op schema.Op, description object) {
		if kind.Ops.Has(op) {
			to[method] = description
		}
	}
	add(collection, "get", schema.List, listing(operation(kind, "List "+kind.Type, 200, many(ref(kind.Type)))))
	add(collection, "post", schema.Create, withBody(operation(kind, "Create one of "+kind.Type, 201, one(self, false)), kind.Type+"_create"))
	add(member, "get", schema.Read, operation(kind, "Read one of "+kind.Type, 200, one(self, false)))
	add(member, "patch", schema.Update, withBody(operation(kind, "Update one of "+kind.Type, 200, one(self, false)), kind.Type+"_update"))
	add(member, "delete", schema.Delete, operation(kind, "Delete one of "+kind.Type, 204, nil))
	paths[path], paths[path+"/{id}"] = collection, member

	for _, r := range kind.Relationships {
		related := operation(kind, "Read the "+r.Name+" of one of "+kind.Type, 200, one(r.Targets, true))
		linkage := operation(kind, "Identify the "+r.Name+" of one of "+kind.Type, 200, closed(object{"data": nullable(identifier(nil))}, "data"))
		if r.Many {
			related["responses"], linkage["responses"] = responses(200, many(ref(r.Targets[0].Type))), responses(200, many(identifier(nil)))
			listing(related)
			listing(linkage)
		}
		paths[path+"/{id}/"+r.Name] = object{"parameters": refs("parameters", "id"), "get": related}
		paths[path+"/{id}/relationships/"+r.Name] = object{"parameters": refs("parameters", "id"), "get": linkage}
	}
}

func addReports(paths, schemas object) {
	for _, kind := range resources.Reports {
		addSchemas(schemas, kind)
	}
	report := func(kind *schema.Kind, summary string, body object, numbers ...string) object {
		op, parameters := operation(kind, summary, 200, body), []object{}
		for _, name := range numbers {
			parameters = append(parameters, object{"name": name, "in": "query", "schema": object{"type": "integer", "minimum": 1}})
		}
		op["parameters"] = parameters
		return op
	}
	paths["/api/forecast"] = object{"get": report(resources.Forecasts, "Read the forecast", one([]*schema.Kind{resources.Forecasts}, false), "days")}
	paths["/api/statistics"] = object{"get": report(resources.Statistics, "Read the statistics", one([]*schema.Kind{resources.Statistics}, false))}
	for format, media := range map[string]string{"csv": "text/csv", "jsonl": "application/x-ndjson"} {
		op := operation(resources.Exports, "Stream a list as "+format, 200, nil)
		op["parameters"] = append(refs("parameters", "filter", "sort"), object{"name": "type", "in": "path", "required": true, "schema": text()})
		op["responses"] = object{"200": object{"description": "Done", "content": object{media: object{}}}, "default": refused(jsonapi.MediaType)}
		paths["/api/exports/{type}."+format] = object{"get": op}
	}
	personal := operation(resources.Customers, "Export the data of one of customers", 200, nil)
	personal["responses"] = object{"200": object{"description": "Done", "content": object{"application/x-ndjson": object{}}}, "default": refused(jsonapi.MediaType)}
	paths["/api/customers/{id}/export"] = object{"parameters": refs("parameters", "id"), "get": personal}
	paths["/api/order_subscriptions/{id}/upcoming_runs"] = object{
		"parameters": refs("parameters", "id"),
		"get":        report(resources.Subscriptions, "Preview the upcoming_runs of one of order_subscriptions", many(ref("upcoming_runs")), "page[size]"),
	}
}

func operation(kind *schema.Kind, summary string, status int, body object) object {
	id := strings.NewReplacer(" one of ", "_", " the ", "_", " of ", "_", ",", "", " ", "_").Replace(strings.ToLower(summary))
	op := object{"tags": []string{kind.Type}, "summary": summary, "operationId": id, "responses": responses(status, body)}
	if body != nil {
		op["parameters"] = refs("parameters", "include", "fields")
	}
	return op
}

func listing(op object) object {
	op["parameters"] = refs("parameters", "include", "fields", "filter", "sort", "page")
	return op
}

func withBody(op object, name string) object {
	op["parameters"] = refs("parameters", "include", "fields", "idempotency_key")
	op["requestBody"] = object{"required": true, "content": object{jsonapi.MediaType: object{"schema": ref(name)}}}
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

func parameters() object {
	query := func(name, about string, of object) object {
		p := object{"name": name, "in": "query", "description": about, "schema": of}
		if of["type"] == "object" {
			p["style"], p["explode"] = "deepObject", true
		}
		return p
	}
	count := object{"type": "integer", "minimum": 1}
	return object{
		"id":              object{"name": "id", "in": "path", "required": true, "schema": text()},
		"idempotency_key": object{"name": "Idempotency-Key", "in": "header", "description": "Makes a repeat within 24 hours get the first answer.", "schema": text()},
		"include":         query("include", "Comma-separated relationship paths, such as order.line_items.", text()),
		"fields":          query("fields", "For each type, the comma-separated fields to show.", mapOf(text())),
		"sort":            query("sort", "Comma-separated attributes. A leading minus sorts downwards.", text()),
		"page":            query("page", "A numbered page, or the one after a cursor from links.next.", closed(object{"number": count, "size": count, "after": text()})),
		"filter": query("filter", "filter[q][<attribute>_<predicate>]. The predicates: "+strings.Join(filter.Predicates, ", ")+".",
			closed(object{"q": mapOf(text())})),
	}
}

func plainPaths() object {
	plain := func(method, summary string, body, request object) object {
		answers := object{
			"200":     object{"description": "Done", "content": object{"application/json": object{"schema": body}}},
			"default": refused(jsonapi.MediaType),
		}
		op := object{"summary": summary, "security": []object{}, "responses": answers}
		if request != nil {
			op["requestBody"] = object{"required": true, "content": object{
				"application/json": object{"schema": request}, "application/x-www-form-urlencoded": object{"schema": request},
			}}
			answers["4XX"] = refused("application/json")
		}
		return object{method: op}
	}
	token := texts("access_token", "token_type", "scope", "refresh_token", "owner_id", "owner_type")
	token["expires_in"], token["created_at"] = object{"type": "integer"}, object{"type": "integer"}
	status := closed(texts("status"), "status")
	callback := func(summary string) object {
		path := plain("post", summary, closed(object{"success": object{"type": "boolean"}}, "success"), nil)
		path["parameters"] = refs("parameters", "id")
		return path
	}
	return object{
		resources.CallbackPath + "{id}":     callback("Report on an asynchronous payment, a dispute or a payment session, signed in X-CommerceLayer-Signature"),
		resources.StripeEventsPath + "{id}": callback("Take one of Stripe's events, signed in Stripe-Signature"),
		"/healthz":                          plain("get", "Whether the process is up", status, nil),
		"/readyz":                           plain("get", "Whether the store and the queue take writes", status, nil),
		"/metrics": object{"get": object{"summary": "Prometheus metrics, for admins", "responses": object{
			"200": object{"description": "Done", "content": object{"text/plain": object{"schema": text()}}}, "default": refused(jsonapi.MediaType),
		}}},
		"/openapi.json":          plain("get", "This document", object{"type": "object"}, nil),
		"/.well-known/jwks.json": plain("get", "The keys that verify access tokens", closed(object{"keys": listOf(mapOf(text()))}, "keys"), nil),
		"/oauth/revoke":          plain("post", "Revoke a token", closed(object{}), closed(texts("client_id", "client_secret", "token"), "token")),
		"/oauth/token": plain("post", "Get an access token", closed(token, "access_token", "token_type", "expires_in", "scope", "created_at"),
			closed(texts("grant_type", "client_id", "client_secret", "scope", "username", "password", "refresh_token", "assertion"), "grant_type")),
	}
}
