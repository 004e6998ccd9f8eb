package bundle

import (
	"slices"

	"rondo/store"
)

// maxSought is the most names that are looked for in the rows' lists. For more, unfolding them is quicker.
const maxSought = 8

// Narrow returns a condition on rows that holds for each one with an event that meets a condition. It may hold for others too.
func Narrow(cond store.Cond) store.Cond {
	if IsShared(cond) {
		return cond
	}
	switch c := cond.(type) {
	case store.And:
		return store.And(narrowEach(c))
	case store.Or:
		return store.Or(narrowEach(c))
	case store.In:
		return narrowIn(c)
	case store.Compare:
		id, _ := c.Value.(string)
		switch {
		case c.Field != "id":
		case c.Op == store.Less || c.Op == store.AtMost:
			return c
		default:
			return store.Compare{Field: "id", Op: store.AtLeast, Value: stemOf(id)}
		}
	}
	return store.And{}
}

func narrowEach(conds []store.Cond) []store.Cond {
	narrowed := make([]store.Cond, len(conds))
	for i, cond := range conds {
		narrowed[i] = Narrow(cond)
	}
	return narrowed
}

func narrowIn(c store.In) store.Cond {
	switch {
	case c.Not:
	case c.Field == "id":
		ids := slices.Clone(c.Values)
		for _, value := range c.Values {
			id, _ := value.(string)
			ids = append(ids, idAt(id, 0))
		}
		return store.In{Field: "id", Values: ids}
	case c.Field == Subjects[0]:
		var anywhere store.Or
		for _, field := range Subjects {
			anywhere = append(anywhere, store.In{Field: field, Values: c.Values})
		}
		return anywhere
	case (c.Field == "name" || c.Field == "resource_type") && len(c.Values) <= maxSought:
		anywhere := store.Or{c}
		for _, value := range c.Values {
			text, _ := value.(string)
			anywhere = append(anywhere, store.Match{Field: Names, Parts: []string{"", text, ""}})
		}
		return anywhere
	}
	return store.And{}
}

// IsShared reports whether a condition holds for all of a row's events or for none, so that the row itself can be asked.
func IsShared(cond store.Cond) bool {
	var field string
	switch c := cond.(type) {
	case store.And:
		return !slices.ContainsFunc(c, func(member store.Cond) bool { return !IsShared(member) })
	case store.Or:
		return IsShared(store.And(c))
	case store.In:
		field = c.Field
	case store.Compare:
		field = c.Field
	case store.Null:
		field = c.Field
	case store.Match:
		field = c.Field
	case store.Holds:
		field = c.Field
	case store.Related:
		field = c.Field
	}
	return !slices.Contains(Own, field)
}
