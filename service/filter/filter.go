// Package filter reads the API's filters, such as customer_email_i_cont, into conditions.
package filter

import (
	"maps"
	"slices"
	"strings"

	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/store"
)

// Max is the most filters in one query.
const Max = 50

const (
	maxHops         = 3
	maxAttributes   = 8
	maxAlternatives = 100
	maxPattern      = 1000
)

// path leads from a kind to one field, through any relationships.
type path struct {
	hops  []*schema.Relationship
	kind  *schema.Kind
	field *schema.Field
	// absent is true if it leads to something that Rondo lacks, which is null for every record.
	absent bool
}

// Parse returns the condition of one filter: attributes joined by _or_, then a predicate.
func Parse(who access.Caller, kind *schema.Kind, name, value string) (store.Cond, *problem.Problem) {
	for _, predicateName := range Predicates {
		subject, ok := strings.CutSuffix(name, "_"+predicateName)
		if !ok {
			continue
		}
		if paths := resolveAll(kind, subject); paths != nil {
			return anyOf(who, paths, predicates[predicateName], value)
		}
	}
	return nil, unknown(who, kind, name)
}

// ParseAll returns the condition of several filters.
func ParseAll(who access.Caller, kind *schema.Kind, filters map[string]string) (store.Cond, error) {
	var all store.And
	if len(filters) > Max {
		return nil, problem.Invalid("filters", "can be at most %d", Max)
	}
	for _, name := range slices.Sorted(maps.Keys(filters)) {
		cond, refusal := Parse(who, kind, name, filters[name])
		if refusal != nil {
			return nil, problem.Invalid("filters", "%s", refusal.Detail)
		}
		all = append(all, cond)
	}
	return all, nil
}

func anyOf(who access.Caller, paths []path, p predicate, value string) (store.Cond, *problem.Problem) {
	var either store.Or
	for _, path := range paths {
		if refusal := path.check(who); refusal != nil {
			return nil, refusal
		}
		t, err := p(path.field, value)
		if path.absent {
			either = append(either, always(err == nil && t.takesNull))
			continue
		}
		if err != nil {
			return nil, problem.New(problem.FilterNotAllowed, "%s %v", path.field.Name, err)
		}
		if _, onlyNull := t.cond.(store.Null); path.field.MaskedFor(who.Role) && !onlyNull {
			return nil, problem.New(problem.Unauthorized, "%s may not filter by the text of %s, which can hold a secret", who.Role, path.field.Name)
		}
		either = append(either, path.wrap(who, t))
	}
	if len(either) == 1 {
		return either[0], nil
	}
	return either, nil
}

func always(holds bool) store.Cond {
	if holds {
		return store.And{}
	}
	return store.Or{}
}

// nothing is the path to whatever is absent.
var nothing = path{absent: true, field: &schema.Field{Type: schema.String, Readers: schema.Everyone}}

func resolveAll(kind *schema.Kind, subject string) []path {
	names := strings.Split(subject, "_or_")
	if len(names) > maxAttributes {
		return nil
	}
	var paths []path
	for _, name := range names {
		found, ok := resolve(kind, name, maxHops)
		if !ok {
			return nil
		}
		paths = append(paths, found)
	}
	return paths
}

// resolve prefers the kind's own attribute to one across a relationship.
func resolve(kind *schema.Kind, name string, hopsLeft int) (path, bool) {
	if f := kind.Field(name); f != nil && (f.Shown || f.Relationship != nil && !f.Relationship.Listed() || name == "id") {
		return path{kind: kind, field: f}, true
	}
	if slices.Contains(kind.Lacks.Attributes, name) || kind.Absent && name == "id" {
		return nothing, true
	}
	for _, r := range kind.Followable() {
		rest, ok := strings.CutPrefix(name, r.Name+"_")
		if !ok || hopsLeft == 0 || len(r.Targets) > 1 || r.Picked || r.Listed() && r.Join == nil || r.Via != nil && kind.View != nil {
			continue
		}
		if found, ok := resolve(r.Targets[0], rest, hopsLeft-1); ok && r.Absent {
			return nothing, true
		} else if ok {
			found.hops = append([]*schema.Relationship{r}, found.hops...)
			return found, true
		}
	}
	return path{}, false
}

func (p path) check(who access.Caller) *problem.Problem {
	followed := p.hops
	if p.field.Relationship != nil {
		followed = append(slices.Clone(followed), p.field.Relationship)
	}
	for _, r := range followed {
		if err := who.MayFollow(r); err != nil {
			return problem.Of(err)[0]
		}
	}
	if !p.field.Readers.Has(who.Role) {
		return problem.New(problem.Unauthorized, "%s may not read %s", who.Role, p.field.Name)
	}
	return nil
}

// wrap carries a test back along the path. At each step it sees only what the caller can reach.
func (p path) wrap(who access.Caller, t test) store.Cond {
	cond := t.cond
	if seen := who.Sees(p.kind, p.field.Name); seen != nil {
		cond = store.And{cond, seen}
	}
	for _, r := range slices.Backward(p.hops) {
		target := r.Targets[0]
		cond = store.Across(r, target, store.And{cond, who.Reaches(target)})
		if t.takesNull {
			none := store.Across(r, target, who.Reaches(target))
			none.Not = true
			cond = store.Or{cond, none}
		}
	}
	return cond
}

func unknown(who access.Caller, kind *schema.Kind, name string) *problem.Problem {
	subjects := []string{"id"}
	for _, f := range kind.Attributes(who.Role) {
		subjects = append(subjects, f.Name)
	}
	for _, r := range kind.Relationships {
		if r.Readable(who.Role) {
			subjects = append(subjects, r.Name+"_id")
		}
	}
	endings := append(slices.Sorted(maps.Keys(comparisons)), "in", "not_in", "null", "present", "true", "false", "jcont")
	var valid []string
	for _, subject := range subjects {
		valid = append(valid, subject+"_eq")
		for _, ending := range endings {
			valid = append(valid, subject+"_"+ending)
		}
	}
	return problem.New(problem.FilterNotAllowed, "%q is not a filter of %s%s", problem.Clip(name), kind.Type, problem.Hint(name, valid))
}
