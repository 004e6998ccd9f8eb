package surface

import (
	"fmt"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
)

// envelopes are the schemas of what stands around the records in an answer.
var envelopes = []string{"counts", "errors", "meta", "page_links"}

func (s Surface) addSchemas(schemas openapi3.Schemas) {
	for name, schema := range schemas {
		created, creates := strings.CutSuffix(name, "_create")
		updated, updates := strings.CutSuffix(name, "_update")
		switch {
		case creates:
			s.addResource(created, "create", member(schema.Value, "data"))
		case updates:
			s.addResource(updated, "update", member(schema.Value, "data"))
		case slices.Contains(envelopes, name):
			s.addMembers("member "+name, "read", schema.Value)
		default:
			s.addResource(name, "read", schema.Value)
		}
	}
}

// member is empty if there is none of that name.
func member(schema *openapi3.Schema, name string) *openapi3.Schema {
	if schema.Properties[name] == nil {
		return &openapi3.Schema{}
	}
	return schema.Properties[name].Value
}

func (s Surface) addResource(typ, use string, resource *openapi3.Schema) {
	s.addMembers("attribute "+typ, use, member(resource, "attributes"))
	relationships := member(resource, "relationships")
	for name, relationship := range relationships.Properties {
		subject, linkage, count := "relationship "+typ+"."+name, member(relationship.Value, "data"), "one"
		if linkage.Items != nil {
			linkage, count = linkage.Items.Value, "many"
		}
		s.add(subject, use+"="+count)
		for _, target := range member(linkage, "type").Enum {
			s.add(subject, fmt.Sprint("to=", target))
		}
		if use == "create" && slices.Contains(relationships.Required, name) {
			s.add(subject, required)
		}
	}
}

func (s Surface) addMembers(owner, use string, object *openapi3.Schema) {
	for name, property := range object.Properties {
		s.addValue(owner+"."+name, use, property.Value)
		if use != "read" && slices.Contains(object.Required, name) {
			s.add(owner+"."+name, required)
		}
	}
}

// addValue notes the type that a value has in one use, and the values and members that it can have.
func (s Surface) addValue(subject, use string, value *openapi3.Schema) {
	s.add(subject, use+"="+typeOf(value))
	if use == "read" && !value.Nullable {
		s.add(subject, "never-null")
	}
	for _, option := range value.Enum {
		if option != nil {
			s.add(subject, fmt.Sprint("value=", option))
		}
	}
	s.addMembers(subject, use, value)
	if value.Items != nil {
		s.addMembers(subject+"[]", use, value.Items.Value)
	}
}

func typeOf(value *openapi3.Schema) string {
	switch {
	case value.Items != nil:
		return "[]" + typeOf(value.Items.Value)
	case value.AdditionalProperties.Schema != nil:
		return "map[" + typeOf(value.AdditionalProperties.Schema.Value) + "]"
	case value.Format == "date-time":
		return "time"
	case len(value.Type.Slice()) == 0:
		return "any"
	default:
		return strings.Join(value.Type.Slice(), "|")
	}
}
