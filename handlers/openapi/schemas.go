package openapi

import (
	"cmp"
	"encoding/json"
	"reflect"
	"strings"
	"time"

	"rondo/resources/schema"
)

func text() object                { return object{"type": "string"} }
func ref(name string) object      { return object{"$ref": "#/components/schemas/" + name} }
func listOf(member object) object { return object{"type": "array", "items": member} }
func mapOf(value object) object   { return object{"type": "object", "additionalProperties": value} }

func count() object { return object{"type": "integer", "minimum": 1} }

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

// orNull is a reference or a union that can be null. It names no type, or a generator would lose the null.
func orNull(s object) object {
	if s["oneOf"] == nil {
		s = object{"oneOf": []object{s}}
	}
	return nullable(s)
}

// nullable lets a schema be null. The only reference that it takes is that of free_object.
func nullable(s object) object {
	if s["$ref"] != nil {
		return ref("free_object_or_null")
	}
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

func ofType(typ reflect.Type) object {
	switch typ {
	case reflect.TypeFor[time.Time]():
		return object{"type": "string", "format": "date-time"}
	case reflect.TypeFor[schema.Object]():
		return ref("free_object")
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
	case reflect.Interface:
		return object{"nullable": true}
	case reflect.Float64:
		return object{"type": "number"}
	case reflect.Int, reflect.Int64:
		return object{"type": "integer", "format": "int64"}
	case reflect.Slice, reflect.Array:
		return listOf(ofType(typ.Elem()))
	case reflect.Map:
		return mapOf(ofType(typ.Elem()))
	case reflect.Struct:
		return ofStruct(typ)
	default:
		return text()
	}
}

func ofStruct(typ reflect.Type) object {
	properties := object{}
	for _, member := range reflect.VisibleFields(typ) {
		name, _, _ := strings.Cut(member.Tag.Get("json"), ",")
		if name == "-" || !member.IsExported() || member.Anonymous && name == "" {
			continue
		}
		property := ofType(member.Type)
		if member.Type.Kind() == reflect.Pointer {
			property = nullable(property)
		}
		properties[cmp.Or(name, member.Name)] = property
	}
	return closed(properties)
}
