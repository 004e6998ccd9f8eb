package graph

import (
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schema"
)

// MaxDepth is the most relationships in one include path.
const MaxDepth = 4

// Include is a tree of relationship names.
type Include map[string]Include

// NewInclude returns the tree of dotted paths, without checking them.
func NewInclude(paths []string) Include {
	root := Include{}
	for _, path := range paths {
		node := root
		for name := range strings.SplitSeq(path, ".") {
			if node[name] == nil {
				node[name] = Include{}
			}
			node = node[name]
		}
	}
	return root
}

// Resolve returns the relationships that a dotted path follows from any of the kinds.
func Resolve(kinds []*schema.Kind, path string) ([]*schema.Relationship, *problem.Problem) {
	names := strings.Split(path, ".")
	if len(names) > MaxDepth {
		return nil, problem.New(problem.InvalidInclude, "%q is %d relationships deep; the limit is %d", problem.Clip(path), len(names), MaxDepth)
	}
	var followed []*schema.Relationship
	for _, name := range names {
		var next []*schema.Kind
		var valid []string
		for _, kind := range kinds {
			for _, r := range kind.Followable() {
				if valid = append(valid, r.Name); r.Name == name {
					followed, next = append(followed, r), append(next, r.Targets...)
				}
			}
		}
		if next == nil {
			return nil, problem.New(problem.InvalidInclude, "%q is not a relationship of %s%s",
				problem.Clip(name), strings.Join(schema.Catalog(kinds).Types(), " or "), problem.Hint(name, valid))
		}
		kinds = next
	}
	return followed, nil
}
