package graphql

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	engine "github.com/graph-gophers/graphql-go"

	"rondo/handlers/document"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service"
)

// values are arguments under the stored names of their fields. A nil pointer is left out. Nil itself, or an empty text, clears its field.
type values map[string]any

// edit reads the values as the JSON:API would read them in a body.
func (v values) edit(kind *schema.Kind, key *service.Key) service.Edit {
	edit := service.Edit{Kind: kind, Values: map[*schema.Field]any{}, Key: key}
	for _, name := range slices.Sorted(maps.Keys(v)) {
		f := kind.Field(name)
		raw, _ := json.Marshal(v[name]) // Every argument can be JSON.
		if v[name] != nil && string(raw) == "null" {
			continue
		}
		value, err := document.ValueOf(f, raw)
		switch {
		case err != nil:
			edit.Problems.Add(problem.Invalid(f.PublicName(), "%v", err))
		case value == nil && isID(v[name]):
			edit.Problems.Add(problem.Invalid(f.PublicName(), "can't be blank"))
		default:
			edit.Values[f] = value
		}
	}
	return edit
}

func isID(argument any) bool {
	switch argument.(type) {
	case engine.ID, *engine.ID:
		return true
	}
	return false
}

// save edits the record with an id, or with nil makes one.
func (c *call) save(ctx context.Context, key *service.Key, kind *schema.Kind, id *engine.ID, v values) (schema.Record, error) {
	edit := v.edit(kind, key)
	edit.ID = string(or(id, ""))
	if id != nil && edit.Creates() {
		return c.read(ctx, kind, "") // No record has that id.
	}
	return c.service.Save(ctx, c.Who, edit)
}
