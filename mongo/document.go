package mongo

import (
	"fmt"
	"slices"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/x/bsonx/bsoncore"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/squeeze"
)

// key returns the document key of a field.
func key(field string) string {
	if field == "id" {
		return "_id"
	}
	return field
}

// leavesKey is where a JSON attribute keeps its store.Leaves. The attribute
// itself is stored as text, so that it reads back exactly and no key of a
// user's is ever taken for an operator.
func leavesKey(field string) string { return field + "__leaves" }

func hasLeaves(f *schema.Field) bool { return f.Type == schema.JSON && f.Shown }

// encode returns a document of a write's values that are not null. An insert also leaves out its zeros, and a first version.
func encode(w store.Write) bson.Raw { return appendDocument(make([]byte, 0, 512), w) }

func appendDocument(doc []byte, w store.Write) []byte {
	start, doc := bsoncore.AppendDocumentStart(doc)
	zeros := zerosOf(w.Kind)
	for i, f := range w.Fields {
		if value := w.Values[i]; w.Action == store.Insert && (value == false || value == int64(0)) && zeros[f] != nil {
			continue
		} else if w.Action == store.Insert && f.Name == "version" && value == firstVersion {
			continue
		}
		switch v := w.Values[i].(type) {
		case string:
			doc = bsoncore.AppendStringElement(doc, key(f.Name), v)
			if hasLeaves(f) {
				leaves := bsoncore.NewArrayBuilder()
				for _, leaf := range store.Leaves(v) {
					leaves.AppendString(leaf)
				}
				doc = bsoncore.AppendArrayElement(doc, leavesKey(f.Name), leaves.Build())
			}
		case []byte:
			doc = bsoncore.AppendBinaryElement(doc, f.Name, bson.TypeBinaryGeneric, v)
		case int64:
			if small := int32(v); int64(small) == v { //nolint:gosec // This is the check.
				doc = bsoncore.AppendInt32Element(doc, f.Name, small)
			} else {
				doc = bsoncore.AppendInt64Element(doc, f.Name, v)
			}
		case bool:
			doc = bsoncore.AppendBooleanElement(doc, f.Name, v)
		case time.Time:
			doc = bsoncore.AppendDateTimeElement(doc, f.Name, v.UnixMilli())
		}
	}
	doc, _ = bsoncore.AppendDocumentEnd(doc, start) // start is in range.
	return doc
}

func decode(q store.Query, doc bson.Raw) (schema.Record, error) {
	record := q.Kind.New()
	if q.Only == nil || slices.Contains(q.Only, "version") {
		record.Head().Version = firstVersion
	}
	const lengthBytes = 4
	for rest := []byte(doc[lengthBytes:]); len(rest) > 1; {
		element, next, ok := bsoncore.ReadElement(rest)
		if !ok {
			return nil, fmt.Errorf("%w: a document of %s is cut short", store.ErrUnreadable, q.Kind.Type)
		}
		rest = next
		name := element.KeyBytes()
		if string(name) == "_id" {
			name = name[1:]
		}
		if f := q.Kind.Field(string(name)); f != nil {
			value, err := fromBSON(f, element.Value())
			if err == nil {
				err = f.Set(record, value)
			}
			if err != nil {
				return nil, store.Unreadable(q.Kind, f, err)
			}
		}
	}
	return record, nil
}

func fromBSON(f *schema.Field, value bsoncore.Value) (any, error) {
	switch typ := bson.Type(value.Type); {
	case typ == bson.TypeNull:
		return nil, nil
	case typ == bson.TypeString:
		return value.StringValue(), nil
	case typ == bson.TypeInt64 || typ == bson.TypeInt32:
		return value.AsInt64(), nil
	case typ == bson.TypeBoolean:
		return value.Boolean(), nil
	case typ == bson.TypeDateTime:
		return value.Time().UTC(), nil
	case typ == bson.TypeBinary && f.Squeezed:
		_, squeezed := value.Binary()
		return squeeze.Restore(squeezed)
	default:
		return nil, fmt.Errorf("%s cannot hold a %s", f.Name, typ)
	}
}
