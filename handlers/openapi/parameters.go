package openapi

import (
	"strings"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/filter"
)

func parameterRefs(names ...string) []object {
	list := make([]object, len(names))
	for i, name := range names {
		list[i] = object{"$ref": "#/components/parameters/" + name}
	}
	return list
}

func query(name, about string, of object) object {
	return object{"name": name, "in": "query", "description": about, "schema": of}
}

// family is an object whose members each go in the query under their own name, such as fields[orders].
// OpenAPI's deepObject cannot nest, as filter[q][…] does, and some generators drop its brackets.
func family(name, about string, of object) object {
	p := query(name, about, of)
	p["style"], p["explode"] = "form", true
	return p
}

func (d description) parameters() object {
	fields := d.named("sparse_fields", func() object {
		var names []string
		for _, typ := range resources.Served.Types() {
			names = append(names, "fields["+typ+"]")
		}
		return openTexts("Each key is a whole parameter name, such as fields[orders].", names)
	})
	return object{
		"id":              object{"name": "id", "in": "path", "required": true, "schema": text()},
		"idempotency_key": object{"name": "Idempotency-Key", "in": "header", "description": "Makes a repeat within 24 hours get the first answer.", "schema": text()},
		"include":         query("include", "Comma-separated relationship paths, such as order.line_items.", text()),
		"fields":          family("fields", "For each type, the comma-separated fields to show.", fields),
		"sort":            query("sort", "Comma-separated attributes. A leading minus sorts downwards.", text()),
		"page_number":     query("page[number]", "The page to show, from 1.", count()),
		"page_size":       query("page[size]", "How many records a page has.", count()),
		"page_after":      query("page[after]", "A cursor from links.next, or empty for the first page.", text()),
	}
}

// filter names the tests for equality of a list of one kind. Every other filter is an additional key.
func (d description) filter(kinds ...*schema.Kind) object {
	const about = "Each key is a whole parameter name, filter[q][<attribute>_<predicate>], such as filter[q][created_at_gt]."
	if len(kinds) != 1 {
		return family("filter", about, d.named("any_filter", func() object {
			return openTexts(about+" The predicates: "+strings.Join(filter.Predicates, ", ")+".", nil)
		}))
	}
	return family("filter", about, d.named(kinds[0].Type+"_filter", func() object {
		names := []string{"filter[q][id_eq]"}
		for _, f := range kinds[0].Fields {
			if f.Type != schema.JSON && f.Readers != 0 && (f.Shown || f.Relationship != nil) {
				names = append(names, "filter[q]["+f.Name+"_eq]")
			}
		}
		return openTexts(about+" The schema any_filter lists the predicates.", names)
	}))
}

// openTexts is an object of strings, with these names and any others.
func openTexts(about string, names []string) object {
	s := mapOf(text())
	s["description"], s["properties"] = about, texts(names...)
	return s
}
