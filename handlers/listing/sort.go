// Package listing reads how a list is sorted and where its page starts, for the JSON:API and GraphQL alike.
package listing

import (
	"slices"
	"strings"

	"rondo/handlers/document"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// MaxPageSize is the most records in one page.
const MaxPageSize = 200

// Sort reads attributes that a role may see. A minus before one puts its greatest value first.
func Sort(role schema.Role, kind *schema.Kind, keys []string) (sort []store.Order, refusal *problem.Problem) {
	valid := []string{"id"}
	for _, f := range kind.Attributes(role) {
		if f.Type != schema.JSON && !f.MaskedFor(role) {
			valid = append(valid, f.Name)
		}
	}
	for _, key := range keys {
		name, desc := strings.CutPrefix(key, "-")
		if slices.Contains(kind.Lacks.Attributes, name) || kind.Absent && name == "id" {
			continue // It is the same for every record.
		}
		name = sortedBy(kind, name)
		if !slices.Contains(valid, name) {
			return nil, problem.New(problem.InvalidSort, "%s cannot be sorted by %q%s", kind.Type, problem.Clip(name), problem.Hint(name, valid))
		}
		if !slices.ContainsFunc(sort, func(o store.Order) bool { return o.Field == name }) {
			sort = append(sort, store.Order{Field: name, Desc: desc})
		}
	}
	return sort, nil
}

// sortedBy returns the amount that an attribute is another form of, or else the name itself.
func sortedBy(kind *schema.Kind, name string) string {
	for _, attribute := range document.Attributes(kind) {
		if attribute.Name == name && attribute.Cents != nil {
			return attribute.Cents.Name
		}
	}
	return name
}
