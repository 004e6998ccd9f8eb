package mongo

import (
	"fmt"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/x/bsonx/bsoncore"

	"rondo/resources/schema"
	"rondo/store"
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

// encode returns a document of the values that are not null.
func encode(fields []*schema.Field, values []any) bson.Raw {
	start, doc := bsoncore.AppendDocumentStart(make([]byte, 0, 512))
	for i, f := range fields {
		switch v := values[i].(type) {
		case string:
			doc = bsoncore.AppendStringElement(doc, key(f.Name), v)
			if hasLeaves(f) {
				leaves := bsoncore.NewArrayBuilder()
				for _, leaf := range store.Leaves(v) {
					leaves.AppendString(leaf)
				}
				doc = bsoncore.AppendArrayElement(doc, leavesKey(f.Name), leaves.Build())
			}
		case int64:
			doc = bsoncore.AppendInt64Element(doc, f.Name, v)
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
	elements, err := doc.Elements()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", store.ErrUnreadable, err)
	}
	record := q.Kind.New()
	for _, element := range elements {
		name := element.Key()
		if name == "_id" {
			name = "id"
		}
		if f := q.Kind.Field(name); f != nil {
			if err := f.Set(record, fromBSON(element.Value())); err != nil {
				return nil, store.Unreadable(q.Kind, f, err)
			}
		}
	}
	return record, nil
}

func fromBSON(value bson.RawValue) any {
	switch value.Type {
	case bson.TypeNull:
		return nil
	case bson.TypeString:
		return value.StringValue()
	case bson.TypeInt64, bson.TypeInt32:
		return value.AsInt64()
	case bson.TypeBoolean:
		return value.Boolean()
	case bson.TypeDateTime:
		return value.Time().UTC()
	default:
		return value.Type // No field takes this, so Set reports it.
	}
}
