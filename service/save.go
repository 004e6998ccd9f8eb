package service

import (
	"context"
	"slices"
	"strings"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/store"
)

// Edit is a request to create or update one record.
type Edit struct {
	Kind *schema.Kind
	// ID is empty to create.
	ID string
	// Values holds the fields that were given. A nil value clears one.
	Values map[*schema.Field]any
	// Problems are the fields that could not be read, to be reported with the rest.
	Problems problem.List
	// Key, if set, commits together with the change.
	Key *Key
}

// fields are values by the stored names of their fields.
type fields map[string]any

func editOf(kind *schema.Kind, id string, values fields) Edit {
	edit := Edit{Kind: kind, ID: id, Values: map[*schema.Field]any{}}
	for name, value := range values {
		if edit.Values[kind.Field(name)] = value; value == "" {
			delete(edit.Values, kind.Field(name))
		}
	}
	return edit
}

// Creates reports whether the edit makes a new record.
func (e Edit) Creates() bool { return e.ID == "" }

// gives reports whether the edit sets a field to something other than null.
func (e Edit) gives(field string) bool { return e.Values[e.Kind.Field(field)] != nil }

// mentions reports whether the edit sets or clears a field.
func (e Edit) mentions(field string) bool {
	_, ok := e.Values[e.Kind.Field(field)]
	return ok
}

// Save creates or updates a record, and does what its triggers ask.
func (s *Service) Save(ctx context.Context, who access.Caller, edit Edit) (schema.Record, error) {
	if err := permit(who, edit); err != nil {
		return nil, err
	}
	if edit.Kind == resources.Imports {
		return s.saveImport(ctx, who, edit)
	}
	var record schema.Record
	var paying *resources.Order
	err := s.commit(ctx, who, func(c *change) (err error) {
		if err = c.checkKey(edit.Key); err != nil {
			return err
		}
		if record, err = c.save(edit); err != nil {
			return err
		}
		c.spendKey(edit.Key, record)
		if paying = c.paying; paying != nil && len(paying.Waiting) > 0 {
			return s.rehearse(ctx, who, edit)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if edit.Key != nil {
		edit.Key.spent = true
	}
	return s.finish(ctx, record, edit, paying)
}

// Resave answers for an edit that has committed, as Save would have.
func (s *Service) Resave(ctx context.Context, edit Edit, id string) (schema.Record, error) {
	record, err := s.Get(ctx, access.System, edit.Kind, id)
	if err != nil {
		return nil, err
	}
	order, _ := record.(*resources.Order)
	return s.finish(ctx, record, edit, order)
}

// finish makes the calls to a gateway that follow the commit of an edit.
func (s *Service) finish(ctx context.Context, record schema.Record, edit Edit, paying *resources.Order) (schema.Record, error) {
	switch {
	case paying != nil:
		return s.awaitPayment(ctx, paying.ID, record, edit)
	case needsIntent(record, edit):
		return s.prepareIntent(ctx, record.Head().ID)
	}
	return record, nil
}

func permit(who access.Caller, edit Edit) error {
	op := schema.Update
	if edit.Creates() {
		op = schema.Create
	}
	if err := who.May(op, edit.Kind); err != nil {
		return err
	}
	var problems problem.List
	for _, f := range slices.Concat(edit.Kind.Fields, edit.Kind.Inputs) {
		value, given := edit.Values[f]
		idleTrigger := value == false && strings.HasPrefix(f.Name, "_")
		if given && !idleTrigger && !f.Writers.Has(who.Role) {
			problems.Add(problem.New(problem.Unauthorized, "%s may not set it", who.Role).At(f.PublicName()))
		}
	}
	return problems.Err()
}

func (c *change) save(edit Edit) (schema.Record, error) {
	if first, err := c.repeatedUsage(edit); first != nil {
		return first, err
	}
	record := edit.Kind.New()
	if edit.Creates() {
		c.Insert(record)
		edit.Values = c.withCallerDefaults(edit)
	} else if record = c.reach(edit.Kind, edit.ID); record == nil {
		return nil, notFound(edit.Kind, edit.ID)
	}
	if err := c.checkTargets(record, edit); err != nil {
		return nil, err
	}
	problems := slices.Clone(edit.Problems)
	problems.Add(assign(record, edit)...)
	if validator, ok := record.(schema.Validator); ok {
		problems.Add(problem.Of(validator.Validate())...)
	}
	if len(problems) == 0 {
		if err := c.applyRules(record, edit); err != nil {
			return nil, err
		}
	}
	problems.Add(c.checkUnique(record, edit)...)
	return record, problems.Err()
}

// reach returns a record if the caller can reach it, else nil.
func (c *change) reach(kind *schema.Kind, id string) schema.Record {
	var found []schema.Record
	if scope := c.who.Reaches(kind); scope == nil {
		found = c.Find(kind, "id", id)
	} else {
		found = c.Query(store.Query{Kind: kind, Where: store.And{store.Eq("id", id), scope}})
	}
	if len(found) == 0 {
		return nil
	}
	return found[0]
}

// withCallerDefaults makes a new record the caller's own: in the market of its
// token where it must have one, and of its customer where it can have one.
func (c *change) withCallerDefaults(edit Edit) map[*schema.Field]any {
	values := map[*schema.Field]any{}
	if f := edit.Kind.Field("market_id"); f != nil && f.Rules.Required && c.who.MarketID != "" {
		values[f] = c.who.MarketID
	}
	if f := edit.Kind.Field("customer_id"); f != nil && c.who.CustomerID != "" {
		values[f] = c.who.CustomerID
	}
	for f, value := range edit.Values {
		if value != nil || values[f] == nil {
			values[f] = value
		}
	}
	return values
}

// checkTargets refuses an id in the body that the caller could not read by itself.
func (c *change) checkTargets(record schema.Record, edit Edit) error {
	var problems problem.List
	for _, f := range edit.Kind.Fields {
		r := f.Relationship
		if r == nil {
			continue
		}
		for _, id := range r.IDs(edit.Values[f]) {
			if !slices.Contains(r.Keys(record), id) && !slices.ContainsFunc(r.Targets, func(target *schema.Kind) bool { return c.reach(target, id) != nil }) {
				problems.Add(notFound(r.Targets[0], id).At(f.PublicName()))
			}
		}
	}
	return problems.Err()
}

// assign checks and sets the fields of an edit, and finds those that a new record lacks.
func assign(record schema.Record, edit Edit) problem.List {
	var problems problem.List
	for _, f := range slices.Concat(edit.Kind.Fields, edit.Kind.Inputs) {
		value, given := edit.Values[f]
		if !given && (!edit.Creates() || !f.Rules.Required) {
			continue
		}
		before := f.Get(record)
		if refusal := f.Check(value); refusal != nil {
			problems.Add(refusal)
		} else if err := f.Set(record, value); err != nil {
			problems.Add(problem.Invalid(f.PublicName(), "has the wrong type"))
		} else if f.Once && !edit.Creates() && f.Get(record) != before {
			problems.Add(problem.Invalid(f.PublicName(), "cannot be changed once the record exists"))
		}
	}
	return problems
}

// checkUnique names a value that is taken. The index is what enforces it: the
// loser of a race conflicts, runs again, and is then told so here.
func (c *change) checkUnique(record schema.Record, edit Edit) problem.List {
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
		if field == "sku" && edit.gives("sku_code") {
			field = "sku_code"
		}
		problems.Add(problem.Invalid(field, "has already been taken"))
	}
	return problems
}
