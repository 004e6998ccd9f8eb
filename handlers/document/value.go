package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"strings"

	"rondo/resources/schema"
)

// ValueOf reads a JSON value strictly: a number is never a string, nor 2.5 a 2.
func ValueOf(f *schema.Field, raw json.RawMessage) (any, error) {
	switch first := raw[0]; {
	case string(raw) == "null":
		return nil, nil
	case f.Type == schema.JSON:
		return jsonValueOf(f, raw)
	case f.Type == schema.Bool && first != 't' && first != 'f':
		return nil, errors.New("must be true or false")
	case f.Type == schema.Int && first != '-' && (first < '0' || first > '9'):
		return nil, errors.New("must be a whole number")
	case f.Type == schema.Bool || f.Type == schema.Int:
		return f.Parse(string(raw))
	}
	var text string
	if json.Unmarshal(raw, &text) != nil {
		return nil, errors.New("must be a string")
	}
	value, err := f.Parse(text)
	if value == "" {
		return nil, nil
	}
	return value, err
}

func jsonValueOf(f *schema.Field, raw json.RawMessage) (any, error) {
	strict := json.NewDecoder(bytes.NewReader(raw))
	strict.DisallowUnknownFields()
	if f.GoType == reflect.TypeFor[schema.Object]() {
		if raw[0] != '{' {
			return nil, errors.New("must be an object")
		}
	} else if strict.Decode(reflect.New(f.GoType).Interface()) != nil {
		return nil, errors.New("must be " + describe(f.GoType))
	}
	var compact bytes.Buffer
	if err := json.Compact(&compact, raw); err != nil || compact.String() == "{}" {
		return nil, err
	}
	return compact.String(), nil
}

func describe(typ reflect.Type) string {
	switch typ.Kind() {
	case reflect.Slice:
		return "a list, each member " + describe(typ.Elem())
	case reflect.Map:
		return "an object, each value " + describe(typ.Elem())
	case reflect.String:
		return "a string"
	case reflect.Int64:
		return "a whole number"
	case reflect.Bool:
		return "true or false"
	case reflect.Pointer:
		return describe(typ.Elem())
	case reflect.Struct:
		var members []string
		for member := range typ.Fields() {
			name, _, _ := strings.Cut(member.Tag.Get("json"), ",")
			members = append(members, name+" ("+describe(member.Type)+")")
		}
		return "an object of " + strings.Join(members, ", ")
	default:
		return "an object"
	}
}
