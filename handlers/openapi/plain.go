package openapi

import (
	"github.com/google/jsonapi"

	"rondo/resources"
)

// plainPaths are the routes that are not JSON:API.
func plainPaths() object {
	plain := func(method, summary string, body, request object) object {
		answers := object{
			"200":     object{"description": "Done", "content": object{"application/json": object{"schema": body}}},
			"default": refused(jsonapi.MediaType),
		}
		op := object{"summary": summary, "security": []object{}, "responses": answers}
		if request != nil {
			// Given two media types, openapi-python-client writes a module that cannot be imported.
			op["requestBody"] = object{
				"required": true, "description": "The same members may be sent as application/x-www-form-urlencoded.",
				"content": object{"application/json": object{"schema": request}},
			}
			answers["4XX"] = refused("application/json")
		}
		return object{method: op}
	}
	token := texts("access_token", "token_type", "scope", "refresh_token", "owner_id", "owner_type")
	token["expires_in"], token["created_at"] = object{"type": "integer"}, object{"type": "integer"}
	status := closed(texts("status"), "status")
	callback := func(summary string) object {
		return byID(plain("post", summary, closed(object{"success": object{"type": "boolean"}}, "success"), nil))
	}
	info := plain("get", "Say what the bearer token may do", closed(object{
		"token":       closed(object{"test": object{"type": "boolean"}, "market_ids": listOf(text())}),
		"permissions": mapOf(closed(object{"actions": listOf(text())})),
	}, "token", "permissions"), nil)
	get, _ := info["get"].(object)
	delete(get, "security")
	return object{
		"/graphql":                          graphQLPath(),
		"/oauth/tokeninfo":                  info,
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

func graphQLPath() object {
	content := func(schema object) object { return object{"application/json": object{"schema": schema}} }
	request := object{"type": "object", "required": []string{"query"}, "properties": object{
		"query": text(), "operationName": text(), "variables": object{"type": "object"},
	}}
	answer := content(object{"type": "object", "properties": object{"data": nullable(object{"type": "object"}), "errors": listOf(object{"type": "object"})}})
	return object{"post": object{
		"summary": "Run a GraphQL query or mutation. Introspection gives the schema", "operationId": "graphql",
		"requestBody": object{"required": true, "content": content(request)},
		"responses":   object{"200": object{"description": "Run, or refused in errors", "content": answer}, "default": object{"description": "Refused as a whole", "content": answer}},
	}}
}
