package openapi

import (
	"maps"
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
)

func (d description) addSharedSchemas() {
	whole := object{"type": "integer"}
	failure := texts("title", "detail", "code", "status")
	failure["source"] = closed(texts("pointer", "parameter"))
	errors := texts("error", "error_description")
	errors["errors"] = listOf(closed(failure, "title", "detail", "code", "status"))
	identifiers := listOf(ref("identifier"))
	maps.Copy(d.schemas, object{
		"errors":     closed(errors, "errors"),
		"included":   listOf(d.anyOf(resources.Served)),
		"page_links": closed(texts("first", "last", "prev", "next"), "first"),
		"counts":     closed(object{"record_count": whole, "page_count": whole, "total_quantity": whole}, "record_count", "page_count"),
		"meta":       closed(object{"mode": enum("live", "test"), "organization_id": text(), "version": whole}, "mode", "organization_id", "version"),
		"omission":   closed(object{"includes_omitted": object{"type": "boolean"}, "detail": text()}, "includes_omitted", "detail"),

		"free_object":         object{"type": "object"},
		"free_object_or_null": nullable(object{"type": "object"}),
		"self_link":           closed(texts("self"), "self"),
		"relationship_links":  closed(texts("self", "related"), "self", "related"),
		"identifier":          identifier(text()),
		"identifier_document": closed(object{"data": orNull(ref("identifier"))}, "data"),
		"identifier_list":     closed(object{"data": identifiers, "links": ref("page_links"), "meta": ref("counts")}, "data", "links"),
		"to_one":              closed(object{"links": ref("relationship_links"), "data": orNull(ref("identifier"))}, "links"),
		"to_many":             closed(object{"links": ref("relationship_links"), "data": identifiers}, "links"),
	})
}

func identifier(typ object) object {
	return object{"type": "object", "properties": object{"type": typ, "id": text()}, "required": []string{"type", "id"}}
}

// nameOf starts the names of the schemas that stand for a record of any of these kinds.
func nameOf(kinds schema.Catalog) string {
	return strings.Join(kinds.Types(), "_or_")
}

// anyOf is a record of one of the kinds.
func (d description) anyOf(kinds schema.Catalog) object {
	if len(kinds) == 1 {
		return d.resource(kinds[0])
	}
	options, mapping := make([]object, len(kinds)), object{}
	for i, kind := range kinds {
		options[i] = d.resource(kind)
		mapping[kind.Type] = options[i]["$ref"]
	}
	return object{"oneOf": options, "discriminator": object{"propertyName": "type", "mapping": mapping}}
}

func (d description) one(kind *schema.Kind) object {
	return d.named(kind.Type+"_document", func() object {
		return closed(object{"data": d.resource(kind), "included": ref("included"), "meta": ref("omission")}, "data")
	})
}

func (d description) oneOrNone(kinds ...*schema.Kind) object {
	return d.named(nameOf(kinds)+"_optional_document", func() object {
		return closed(object{"data": orNull(d.anyOf(kinds)), "included": ref("included")}, "data")
	})
}

func (d description) many(kinds ...*schema.Kind) object {
	return d.named(nameOf(kinds)+"_list", func() object {
		return closed(object{
			"data": listOf(d.anyOf(kinds)), "included": ref("included"), "links": ref("page_links"), "meta": ref("counts"),
		}, "data", "links")
	})
}
