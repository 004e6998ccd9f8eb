package schema

import (
	"maps"
	"slices"
	"strings"
)

// Lacks names what a client of Commerce Layer may ask a kind for, and finds empty.
type Lacks struct {
	// Attributes read as null.
	Attributes []string
	Triggers   []string
	// Relationships are all Absent.
	Relationships []*Relationship
}

// Has reports whether a name is one of the attributes or triggers.
func (l Lacks) Has(name string) bool {
	return slices.Contains(l.Attributes, name) || slices.Contains(l.Triggers, name)
}

// Lack gives each kind what a table says that it lacks, and returns a kind for each type that only the table names.
// A row is words: an attribute, a _trigger, name>type for a relationship to one, and name>type[] or type[] for one to many.
func (c Catalog) Lack(table map[string]string) (absent Catalog) {
	kindOf := func(typ string) *Kind {
		if kind := slices.Concat(c, absent).Kind(typ); kind != nil {
			return kind
		}
		kind := &Kind{Type: typ, Absent: true, Ops: Browse, Guests: Browse, Customers: Browse}
		kind.Lacks.Attributes = []string{"created_at", "updated_at", "reference", "reference_origin", "metadata"}
		absent = append(absent, kind)
		return kind
	}
	for _, typ := range slices.Sorted(maps.Keys(table)) {
		kind := kindOf(typ)
		for word := range strings.FieldsSeq(table[typ]) {
			kind.lack(word, kindOf)
		}
	}
	return absent
}

func (k *Kind) lack(word string, kindOf func(typ string) *Kind) {
	word, many := strings.CutSuffix(word, "[]")
	name, typ, related := strings.Cut(word, ">")
	computed := slices.ContainsFunc(k.Computed, func(c Computed) bool { return c.Name == name })
	own := k.Field(name) != nil && (k.Field(name).Shown || k.Field(name).Writers != 0)
	k.require(!own && !computed && k.Follow(name) == nil && !k.Lacks.Has(name), "it has "+name+", which it is said to lack")
	switch stem, isAmount := strings.CutSuffix(name, "_cents"); {
	case many || related:
		if !related {
			typ = name
		}
		r := &Relationship{Name: name, Many: many, Absent: true, Quiet: true, Owner: k, Targets: []*Kind{kindOf(typ)}}
		k.Lacks.Relationships = append(k.Lacks.Relationships, r)
	case strings.HasPrefix(name, "_"):
		k.Lacks.Triggers = append(k.Lacks.Triggers, name)
	case isAmount:
		k.Lacks.Attributes = append(k.Lacks.Attributes, name, stem+"_float", "formatted_"+stem)
	default:
		k.Lacks.Attributes = append(k.Lacks.Attributes, name)
	}
}
