package change

import (
	"cmp"
	"slices"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/unit"
	"rondo/store"
)

// Save applies an edit to a new record, or to one that the caller can reach.
// If its fields are valid, rules then does what else saving that record involves.
func Save[R schema.Record](c *Change, edit Edit, rules func(*Change, R, Edit) error) (R, error) {
	var none R
	record := edit.Kind.New()
	if edit.Creates() {
		c.Insert(record)
		noteOrigin(c, record)
		edit.Values = withCallerDefaults(c.Who, edit)
	} else {
		record = c.Reach(edit.Kind, edit.ID)
	}
	typed, found := record.(R)
	if !found {
		return none, NotFound(edit.Kind, edit.ID)
	}
	if err := cmp.Or(CheckUnshared(c, record), checkTargets(c, record, edit)); err != nil {
		return none, err
	}
	if err := Apply(c, typed, edit, rules); err != nil {
		return typed, err
	}
	return typed, checkLimit(c, record)
}

// Apply is the rest of Save, for a record that the room has found or inserted itself. Whether the caller may name the edit's ids is for that room to know.
func Apply[R schema.Record](c *Change, record R, edit Edit, rules func(*Change, R, Edit) error) error {
	problems := checkAllowance(c, record, edit)
	problems.Add(edit.Assign(record)...)
	problems.Add(checkErased(c, record, edit))
	if validator, ok := any(record).(schema.Validator); ok {
		problems.Add(problem.Of(validator.Validate())...)
	}
	if len(problems) == 0 {
		if err := rules(c, record, edit); err != nil {
			return err
		}
	}
	problems.Add(checkUnique(c, record, edit)...)
	return problems.Err()
}

// withCallerDefaults makes a new record the caller's own: in the market of its
// token where it must have one, and in the only market of its limit and of its customer where it can have one.
func withCallerDefaults(who access.Caller, edit Edit) map[*schema.Field]any {
	values := map[*schema.Field]any{}
	if f := edit.Kind.Field("market_id"); f != nil && f.Rules.Required && who.MarketID != "" {
		values[f] = who.MarketID
	}
	if f, only := edit.Kind.Field("market_id"), who.Markets.IDs(); f != nil && len(only) == 1 {
		values[f] = only[0]
	}
	if f := edit.Kind.Field("customer_id"); f != nil && who.CustomerID != "" {
		values[f] = who.CustomerID
	}
	for f, value := range edit.Values {
		if value != nil || values[f] == nil {
			values[f] = value
		}
	}
	return values
}

// checkTargets refuses an id in the body that the caller could not read by itself, or that is an anonymized customer's.
func checkTargets(c *Change, record schema.Record, edit Edit) error {
	var problems problem.List
	for _, f := range edit.Kind.Fields {
		r := f.Relationship
		if r == nil {
			continue
		}
		for _, id := range r.IDs(edit.Values[f]) {
			reachable := func(target *schema.Kind) bool { return c.Reach(target, id) != nil }
			if !slices.Contains(r.Keys(record), id) && !slices.ContainsFunc(r.Targets, reachable) {
				problems.Add(NotFound(r.Targets[0], id).At(f.PublicName()))
			} else if slices.Contains(r.Targets, resources.Customers) && !slices.Contains(r.Keys(record), id) {
				problems.Add(unit.Get[*resources.Customer](c, id).CheckStaying(f.PublicName()))
			}
		}
	}
	return problems.Err()
}

// checkErased refuses to write anything personal into a record of an anonymized customer. A merchant's metadata is theirs to judge.
func checkErased(c *Change, record schema.Record, edit Edit) *problem.Problem {
	owner := edit.Kind.Field("customer_id")
	for _, f := range edit.Kind.Fields {
		if owner != nil && !edit.Creates() && f.Personal != "" && f.Name != "metadata" && edit.Values[f] != nil && c.Changed(record, f.Name) {
			return unit.Get[*resources.Customer](c, owner.Text(record)).CheckStaying(f.PublicName())
		}
	}
	return nil
}

// checkUnique names a value that is taken. The index is what enforces it: the
// loser of a race conflicts, runs again, and is then told so here.
func checkUnique(c *Change, record schema.Record, edit Edit) problem.List {
	var problems problem.List
	for _, index := range edit.Kind.Indexes {
		first := edit.Kind.Field(index.Fields[0])
		if !index.Unique || first.Writers == 0 || first.Get(record) == nil || !c.Changed(record, index.Fields...) {
			continue
		}
		same := store.And{store.In{Field: "id", Values: []any{record.Head().ID}, Not: true}}
		for _, name := range index.Fields {
			same = append(same, store.Eq(name, edit.Kind.Field(name).Text(record)))
		}
		if len(c.Query(store.Query{Kind: edit.Kind, Where: same, Limit: 1})) == 0 {
			continue
		}
		field := first.PublicName()
		if field == "sku" && edit.Gives("sku_code") {
			field = "sku_code"
		}
		problems.Add(problem.Invalid(field, "has already been taken"))
	}
	return problems
}

// CheckURL refuses a new outgoing URL that could never be called.
func CheckURL(c *Change, record schema.Record, field string) *problem.Problem {
	url := record.Kind().Field(field).Text(record)
	if url == "" || !c.Changed(record, field) {
		return nil
	}
	if err := c.Shop.Guard.CheckURL(url); err != nil {
		return problem.Invalid(field, "%v", err)
	}
	return nil
}
