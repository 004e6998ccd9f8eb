// Package openapi describes the API in OpenAPI 3.0, from the resource declarations.
// It keeps to the forms that client generators understand.
package openapi

import (
	"slices"

	"rondo/resources"
)

type object = map[string]any

// description is a document in the making.
type description struct {
	paths, schemas object
}

// Document returns the description of the API that is served at a URL.
func Document(url string) map[string]any {
	d := description{paths: plainPaths(), schemas: object{}}
	d.addSharedSchemas()
	for _, kind := range resources.Served {
		d.addResource(kind)
	}
	for _, kind := range slices.Concat(resources.Catalog, resources.Reports) {
		d.addSingleton(kind)
	}
	d.addClock()
	d.addReports()
	d.addExports()
	return object{
		"openapi":  "3.0.3",
		"info":     object{"title": "Rondo", "version": "1", "description": "Recurring orders over JSON:API."},
		"servers":  []object{{"url": url}},
		"security": []object{{"token": []string{}}},
		"paths":    d.paths,
		"components": object{
			"schemas": d.schemas, "parameters": d.parameters(),
			"securitySchemes": object{"token": object{"type": "http", "scheme": "bearer", "bearerFormat": "JWT"}},
		},
	}
}

// named returns a reference to a schema, which it builds at its first use.
// A generator makes one class for a named schema, and one for every copy of an unnamed one.
func (d description) named(name string, build func() object) object {
	if d.schemas[name] == nil {
		d.schemas[name] = build()
	}
	return ref(name)
}
