package handlers

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"testing"
	"unicode/utf8"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
)

// A body is refused with a short 4xx, or gives an edit of writable fields, with values that they can hold.
// Its spacing changes nothing.
func FuzzDecode(f *testing.F) {
	kinds := resources.Catalog.Public()
	for i, kind := range kinds {
		attributes, relationships := map[string]any{}, map[string]any{}
		for _, name := range writable(kind, false) {
			attributes[name] = map[schema.Type]any{
				schema.String: "é", schema.Int: 2, schema.Bool: true, schema.Time: "2027-01-31T09:00:00+01:00", schema.JSON: map[string]any{"a": []int{1}},
			}[kind.Field(name).Type]
		}
		for _, name := range writable(kind, true) {
			relationships[name] = map[string]any{"data": map[string]string{"type": kind.Relationship(name).Targets[0].Type, "id": "a"}}
		}
		body, _ := json.Marshal(map[string]any{"data": map[string]any{"type": kind.Type, "attributes": attributes, "relationships": relationships}})
		f.Add(uint8(i), "", body)
		f.Add(uint8(i), "a", fmt.Appendf(nil, `{"data":{"type":%q,"id":"a","attributes":{"metadata":{ },"reference":null}},"included":[ ]}`, kind.Type))
	}
	f.Fuzz(func(t *testing.T, n uint8, id string, body []byte) {
		if !utf8.Valid(body) {
			return // readBody has refused it.
		}
		kind := kinds[int(n)%len(kinds)]
		edit, err := decode(kind, id, body)
		if err != nil {
			wantShortRefusal(t, kind, problem.Of(err))
			return
		}
		var spaced bytes.Buffer
		if err := json.Indent(&spaced, body, "", " "); err != nil {
			t.Fatalf("took a body that is not JSON: %v", err)
		}
		again, err := decode(kind, id, spaced.Bytes())
		if err != nil || !maps.Equal(again.Values, edit.Values) || len(again.Problems) != len(edit.Problems) {
			t.Fatalf("with spaces it is %v (%v), and without %v", again.Values, err, edit.Values)
		}
		if text := canonical(body); canonical(json.RawMessage(text)) != text {
			t.Fatalf("%s is not its own canonical form", text)
		}
		for field, value := range edit.Values {
			record := kind.New()
			if err := field.Set(record, value); err != nil || field.Writers == 0 {
				t.Fatalf("%s was given %#v: %v", field.Name, value, err)
			}
			if stored := field.Encode(field.Get(record)); !json.Valid(stored) {
				t.Fatalf("%s reads back as %s", field.Name, stored)
			}
		}
	})
}

func wantShortRefusal(t *testing.T, kind *schema.Kind, problems problem.List) {
	if len(problems) == 0 || len(problems) > maxProblems {
		t.Fatalf("refused with %d problems", len(problems))
	}
	answer := refusal(kind, problems)
	if answer.status >= http.StatusInternalServerError || !json.Valid(answer.body) || len(answer.body) > 2000*len(problems) {
		t.Fatalf("refused with %d: %s", answer.status, answer.body)
	}
}
