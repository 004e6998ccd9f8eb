package openapi

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"time"

	"rondo/handlers/document"
	"rondo/resources"
	"rondo/resources/schema"
)

func text() object                { return object{"type": "string"} }
func ref(name string) object      { return object{"$ref": "#/components/schemas/" + name} }
func listOf(member object) object { return object{"type": "array", "items": member} }
func mapOf(value object) object   { return object{"type": "object", "additionalProperties": value} }

func refs(section string, names ...string) []object {
	list := make([]object, len(names))
	for i, name := range names {
		list[i] = object{"$ref": "#/components/" + section + "/" + name}
	}
	return list
}

func texts(names ...string) object {
	properties := object{}
	for _, name := range names {
		properties[name] = text()
	}
	return properties
}

// closed is an object with these properties and no other.
func closed(properties object, required ...string) object {
	s := object{"type": "object", "properties": properties, "additionalProperties": false}
	if len(required) > 0 {
		s["required"] = required
	}
	return s
}

func nullable(s object) object {
	s["nullable"] = true
	if values, ok := s["enum"].([]any); ok {
		s["enum"] = append(values, nil)
	}
	return s
}

func enum(values ...string) object {
	members := make([]any, len(values))
	for i, value := range values {
		members[i] = value
	}
	return object{"type": "string", "enum": members}
}

func identifier(kinds schema.Catalog) object {
	properties := texts("type", "id")
	if kinds != nil {
		properties["type"] = enum(kinds.Types()...)
	}
	return object{"type": "object", "properties": properties, "required": []string{"type", "id"}}
}

func anyOf(kinds schema.Catalog) object {
	mapping := object{}
	for _, typ := range kinds.Types() {
		mapping[typ] = ref(typ)["$ref"]
	}
	return object{"type": "object", "oneOf": refs("schemas", kinds.Types()...), "discriminator": object{"propertyName": "type", "mapping": mapping}}
}

func one(kinds schema.Catalog, mayBeNull bool) object {
	data := ref(kinds[0].Type)
	if mayBeNull {
		data = nullable(anyOf(kinds))
	}
	return closed(object{"data": data, "included": ref("included")}, "data")
}

func many(member object) object {
	return closed(object{"data": listOf(member), "included": ref("included"), "links": ref("page_links"), "meta": ref("counts")}, "data", "links")
}

func sharedSchemas(public schema.Catalog) object {
	whole := object{"type": "integer"}
	failure := texts("title", "detail", "code", "status")
	failure["source"] = closed(texts("pointer", "parameter"))
	errors := texts("error", "error_description")
	errors["errors"] = listOf(closed(failure, "title", "detail", "code", "status"))
	links := closed(texts("self", "related"), "self", "related")
	return object{
		"errors":     closed(errors, "errors"),
		"included":   listOf(anyOf(public)),
		"page_links": closed(texts("first", "last", "prev", "next"), "first"),
		"counts":     closed(object{"record_count": whole, "page_count": whole, "total_quantity": whole}, "record_count", "page_count"),
		"meta":       closed(object{"mode": enum("live", "test"), "organization_id": text(), "version": whole}, "mode", "organization_id", "version"),
		"to_one":     closed(object{"links": links, "data": nullable(identifier(nil))}, "links"),
		"to_many":    closed(object{"links": links, "data": listOf(identifier(nil))}, "links"),
	}
}

func addSchemas(schemas object, kind *schema.Kind) {
	attributes, relationships := object{}, object{}
	for _, a := range document.Attributes(kind) {
		s := ofType(a.GoType)
		if a.Field != nil && a.Field.Rules.OneOf != nil {
			s = enum(a.Field.Rules.OneOf...)
		}
		if attributes[a.Name] = s; a.Nullable {
			nullable(s)
		}
	}
	for _, r := range kind.Relationships {
		if relationships[r.Name] = ref("to_one"); r.Many {
			relationships[r.Name] = ref("to_many")
		}
	}
	resource := closed(object{
		"type": enum(kind.Type), "id": text(), "attributes": closed(attributes), "relationships": closed(relationships),
		"links": closed(texts("self"), "self"), "meta": ref("meta"),
	}, "type", "id", "links", "meta")
	resource["description"] = kind.About
	schemas[kind.Type] = resource
	if kind.Ops.Has(schema.Create) {
		schemas[kind.Type+"_create"] = request(kind, true)
	}
	if kind.Ops.Has(schema.Update) || kind == resources.Clocks {
		schemas[kind.Type+"_update"] = request(kind, false)
	}
}

func request(kind *schema.Kind, creates bool) object {
	properties, required := [2]object{{}, {}}, [2][]string{}
	for _, f := range slices.Concat(kind.Fields, kind.Inputs) {
		if f.Writers == 0 || f.Once && !creates {
			continue
		}
		section, s := 0, writable(f)
		if f.Relationship != nil {
			linkage := identifier(f.Relationship.Targets)
			if f.Relationship.Many {
				linkage = listOf(linkage)
			}
			section, s = 1, closed(object{"data": nullable(linkage)}, "data")
		}
		if properties[section][f.PublicName()] = s; creates && f.Rules.Required {
			required[section] = append(required[section], f.PublicName())
		}
	}
	data := object{"type": enum(kind.Type), "attributes": closed(properties[0], required[0]...), "relationships": closed(properties[1], required[1]...)}
	identity := []string{"type"}
	if !creates {
		data["id"], identity = text(), append(identity, "id")
	}
	return closed(object{"data": closed(data, identity...)}, "data")
}

func writable(f *schema.Field) object {
	s := ofType(f.GoType)
	switch {
	case f.Rules.OneOf != nil:
		s = enum(f.Rules.OneOf...)
	case f.Type == schema.Int:
		s["minimum"], s["maximum"] = f.Rules.Min, f.Rules.Max
	case f.Type == schema.String:
		s["maxLength"] = f.Rules.Max
	}
	if f.Default != nil {
		s["description"] = "Starts as " + string(f.Encode(f.Default)) + "."
	}
	if !f.Rules.Required {
		nullable(s)
	}
	return s
}

func ofType(typ reflect.Type) object {
	switch typ {
	case reflect.TypeFor[time.Time]():
		return object{"type": "string", "format": "date-time"}
	case reflect.TypeFor[schema.Object]():
		return object{"type": "object"}
	case reflect.TypeFor[json.Number]():
		return object{"type": "number"}
	case reflect.TypeFor[json.RawMessage]():
		return object{"nullable": true}
	}
	switch typ.Kind() {
	case reflect.Pointer:
		return ofType(typ.Elem())
	case reflect.Bool:
		return object{"type": "boolean"}
	case reflect.Int64:
		return object{"type": "integer", "format": "int64"}
	case reflect.Slice, reflect.Array:
		return listOf(ofType(typ.Elem()))
	case reflect.Map:
		return mapOf(ofType(typ.Elem()))
	case reflect.Struct:
		properties := object{}
		for member := range typ.Fields() {
			name, _, _ := strings.Cut(member.Tag.Get("json"), ",")
			property := ofType(member.Type)
			if properties[name] = property; member.Type.Kind() == reflect.Pointer {
				nullable(property)
			}
		}
		return closed(properties)
	default:
		return text()
	}
}
