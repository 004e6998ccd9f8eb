package vault

import (
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

// query returns a query in terms of what is stored. A sealed text can be found only whole.
func (v *Vault) query(q store.Query) (_ store.Query, err error) {
	if len(v.reading) == 0 {
		return q, nil
	}
	for _, order := range q.Sort {
		if isSecret(q.Kind, order.Field) {
			return q, problem.New(problem.InvalidSort, "%s is encrypted, so nothing can be sorted by it", order.Field)
		}
	}
	q.Where, err = v.cond(q.Kind, q.Where)
	return q, err
}

func isSecret(kind *schema.Kind, field string) bool {
	return kind.Secrets != nil && kind.Field(field) != nil && kind.Field(field).Secret != nil
}

func (v *Vault) cond(kind *schema.Kind, cond store.Cond) (store.Cond, error) {
	var searched string
	switch c := cond.(type) {
	case store.And:
		all, err := v.conds(kind, c)
		return store.And(all), err
	case store.Or:
		all, err := v.conds(kind, c)
		return store.Or(all), err
	case store.Related:
		where, err := v.cond(c.Kind, c.Where)
		c.Where = where
		return c, err
	case store.In:
		if isSecret(kind, c.Field) {
			c.Values = v.storedForms(c.Values)
		}
		return c, nil
	case store.Compare:
		searched = c.Field
	case store.Match:
		searched = c.Field
	}
	if isSecret(kind, searched) {
		return nil, problem.New(problem.FilterNotAllowed, "%s is encrypted, so it can be found only whole: use _eq or _in", searched)
	}
	return cond, nil
}

func (v *Vault) conds(kind *schema.Kind, conds []store.Cond) (_ []store.Cond, err error) {
	rewritten := make([]store.Cond, len(conds))
	for i := 0; err == nil && i < len(conds); i++ {
		rewritten[i], err = v.cond(kind, conds[i])
	}
	return rewritten, err
}

// storedForms returns each text as it is with each key, and with none.
func (v *Vault) storedForms(values []any) (forms []any) {
	for _, value := range values {
		text, _ := value.(string)
		forms = append(forms, (*Key)(nil).seal(text))
		for _, key := range v.reading {
			forms = append(forms, key.seal(text))
		}
	}
	return forms
}
