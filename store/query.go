package store

import "rondo/resources/schema"

// Query selects records of one kind. Fields go by their stored names.
type Query struct {
	Kind *schema.Kind
	// Where is nil to select every record.
	Where Cond
	// Sort puts nulls before every value. Ties go by id.
	Sort []Order
	// AnyOrder lets a store leave the records unsorted, so that a limit may take any of them.
	AnyOrder bool
	// Limit is 0 for no limit.
	Offset, Limit int
	// Only, if set, lists the fields to load. The rest are left null.
	Only []string
}

// Plan is how a store would run a query, in its own words.
type Plan struct {
	Text string
	// Scans is true if it reads records that no index has picked, and Sorts if it orders them in memory.
	Scans, Sorts bool
}

// Order is one key of a sort.
type Order struct {
	Field string
	Desc  bool
}

// Orders returns the whole sort. It ends in the id, in the direction of the
// key before it, so that one index serves a sort either way.
func (q Query) Orders() []Order {
	var orders []Order
	byID := Order{Field: "id"}
	for _, order := range q.Sort {
		if orders = append(orders, order); order.Field == "id" {
			return orders
		}
		byID.Desc = order.Desc
	}
	return append(orders, byID)
}

// Fields returns the fields that the query loads.
func (q Query) Fields() []*schema.Field {
	if q.Only == nil {
		return q.Kind.Fields
	}
	fields := make([]*schema.Field, len(q.Only))
	for i, name := range q.Only {
		fields[i] = q.Kind.Field(name)
	}
	return fields
}

// Cond is a condition on a record. Values have the forms that schema.Field.Get
// returns, and are never nil. Only Null and a negated Related match a null field.
type Cond interface{ cond() }

// Op is a comparison. Text compares byte by byte.
type Op string

// The comparisons.
const (
	Less    Op = "<"
	AtMost  Op = "<="
	Greater Op = ">"
	AtLeast Op = ">="
)

type (
	// And holds if all its conditions do. A nil one among them holds.
	And []Cond
	// Or holds if any of its conditions does, so an empty one never holds.
	Or []Cond
	// Compare orders a field against a value.
	Compare struct {
		Field string
		Op    Op
		Value any
	}
	// In holds if the field has one of the values; with Not, if it has another.
	In struct {
		Field  string
		Values []any
		Not    bool
	}
	// Null holds if the field is null; with Not, if it has a value.
	Null struct {
		Field string
		Not   bool
	}
	// Match holds if a text is the literal Parts with anything between them.
	// So {"a", ""} is "starts with a". Fold ignores case.
	Match struct {
		Field     string
		Parts     []string
		Fold, Not bool
	}
	// Holds holds if a JSON attribute has every one of the Leaves.
	Holds struct {
		Field  string
		Leaves []string
	}
	// Related holds if some record of Kind matches Where and has this record's
	// Field in its Foreign field; with Not, if none does.
	Related struct {
		Field   string
		Kind    *schema.Kind
		Foreign string
		Where   Cond
		Not     bool
	}
)

func (And) cond()     {}
func (Or) cond()      {}
func (Compare) cond() {}
func (In) cond()      {}
func (Null) cond()    {}
func (Match) cond()   {}
func (Holds) cond()   {}
func (Related) cond() {}

// Eq holds if the field has one of the values.
func Eq[V any](field string, values ...V) In {
	in := In{Field: field, Values: make([]any, len(values))}
	for i, value := range values {
		in.Values[i] = value
	}
	return in
}

// Across holds if a record of target, reached by a relationship, matches where.
func Across(r *schema.Relationship, target *schema.Kind, where Cond) Related {
	if r.Join != nil {
		return Across(r.Join[0], r.Join[0].Targets[0], Across(r.Join[1], target, where))
	}
	stored := Query{Kind: target, Where: where}.Stored()
	_, foreign := target.Stored(r.Foreign)
	return Related{Field: r.Local, Kind: stored.Kind, Foreign: foreign, Where: stored.Where}
}
