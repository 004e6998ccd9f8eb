package listing

import (
	"encoding/base64"
	"encoding/json"

	"rondo/handlers/document"
	"rondo/resources/schema"
	"rondo/store"
)

// Cursor returns the place after a record. It holds the record's sort values, so that it works even if the record is gone.
func Cursor(record schema.Record, sort []store.Order) string {
	members := map[string]json.RawMessage{}
	for _, order := range (store.Query{Sort: sort}).Orders() {
		f := record.Kind().Field(order.Field)
		members[f.Name] = f.Encode(f.Get(record))
	}
	text, _ := json.Marshal(members) // Its members are JSON already.
	return base64.RawURLEncoding.EncodeToString(text)
}

// After selects the records that follow a cursor. It reports false for one that no list with this sort has given.
func After(kind *schema.Kind, sort []store.Order, cursor string) (store.Cond, bool) {
	orders := store.Query{Sort: sort}.Orders()
	var members map[string]json.RawMessage
	text, err := base64.RawURLEncoding.DecodeString(cursor)
	if err != nil || kind.Absent || json.Unmarshal(text, &members) != nil || len(members) != len(orders) {
		return nil, false
	}
	last := make([]any, len(orders))
	for i, order := range orders {
		if members[order.Field] == nil {
			return nil, false
		}
		last[i], err = document.ValueOf(kind.Field(order.Field), members[order.Field])
		if err != nil {
			return nil, false
		}
	}
	if last[len(last)-1] == nil {
		return nil, false
	}
	return store.After(orders, last), true
}
