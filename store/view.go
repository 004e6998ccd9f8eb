package store

import "rondo/resources/schema"

// Stored returns the query that finds the records which a query of a view shows. Any other query stays as it is.
func (q Query) Stored() Query {
	view := q.Kind
	if view.View == nil {
		return q
	}
	stored := Query{Kind: view.View.Of, Offset: q.Offset, Limit: q.Limit}
	stored.Where = And{inStore(view, q.Where), Eq(view.View.Flag, view.View.When)}
	for _, order := range q.Sort {
		_, order.Field = view.Stored(order.Field)
		stored.Sort = append(stored.Sort, order)
	}
	return stored
}

// inStore gives each field of a condition on a view its stored name.
func inStore(view *schema.Kind, cond Cond) Cond {
	each := func(conds []Cond) []Cond {
		renamed := make([]Cond, len(conds))
		for i, member := range conds {
			renamed[i] = inStore(view, member)
		}
		return renamed
	}
	switch c := cond.(type) {
	case And:
		return And(each(c))
	case Or:
		return Or(each(c))
	case Compare:
		_, c.Field = view.Stored(c.Field)
		return c
	case In:
		_, c.Field = view.Stored(c.Field)
		return c
	case Null:
		_, c.Field = view.Stored(c.Field)
		return c
	case Match:
		_, c.Field = view.Stored(c.Field)
		return c
	case Related:
		_, c.Field = view.Stored(c.Field)
		return c
	}
	return cond
}
