package schema

import (
	"encoding/json"
	"slices"
	"strings"
)

// Gone is what happens to a record when the target of its relationship is deleted.
type Gone string

// With none of these the record is left alone, and the relationship reads as null.
const (
	Lock    Gone = "lock"   // the deletion is refused
	Clear   Gone = "clear"  // the relationship is set to null
	Cascade Gone = "delete" // the record is deleted too
)

// Relationship joins the records whose Foreign field equals the owner's Local field.
type Relationship struct {
	Name           string
	Many           bool
	Local, Foreign string
	Gone           Gone
	// Newest, if set, is how many records an include shows, latest first.
	Newest int
	// Wide is true if the related records grow with the whole shop. A webhook cannot include them.
	Wide bool
	// Via, if set, names two relationships that lead to these records, and to more than Foreign finds.
	Via []string
	// Join, if set, is the way to the records through those of a kind that only links them.
	Join []*Relationship
	// Picked is true if package service/view chooses the records.
	Picked bool
	// Quiet is true if a document has the relationship only when it is asked for.
	Quiet bool
	// Discreet is true if a role that may not follow it can still include it, and finds it empty.
	Discreet bool
	// Absent is true for one of Commerce Layer's that is always empty in Rondo.
	Absent bool

	Owner *Kind
	// Targets has several kinds where the type varies. Ids are unique across kinds.
	Targets []*Kind

	types []string
}

// HasMany declares the records of a type, or of type|type, whose foreign field holds the owner's id.
func HasMany(name, typ, foreign string) *Relationship {
	return &Relationship{Name: name, Many: true, Local: "id", Foreign: foreign, types: strings.Split(typ, "|")}
}

// Alias declares a second name for a to-one relationship.
func Alias(name, typ, local string) *Relationship {
	return &Relationship{Name: name, Local: local, Foreign: "id", types: []string{typ}}
}

// Matching declares the one record of a type that has the same value as the owner in a field.
func Matching(name, typ, field string) *Relationship {
	return &Relationship{Name: name, Local: field, Foreign: field, types: []string{typ}}
}

// Latest limits an include of the relationship to its n newest records.
func (r *Relationship) Latest(n int) *Relationship {
	r.Newest = n
	return r.Unbounded()
}

// Through sets Via.
func (r *Relationship) Through(first, second string) *Relationship {
	r.Via = []string{first, second}
	return r
}

// Choice declares records of a type that package service/view picks for each owner. A webhook cannot include them.
func Choice(name, typ string) *Relationship {
	return &Relationship{Name: name, Many: true, Local: "id", Foreign: "id", Picked: true, Wide: true, types: []string{typ}}
}

// Quietly marks the relationship as Quiet.
func (r *Relationship) Quietly() *Relationship {
	r.Quiet = true
	return r
}

// JoinBy sets Join, from the two relationships of a linking kind.
func (r *Relationship) JoinBy(toOwner, toTarget *Relationship) {
	r.Join = []*Relationship{{Many: true, Local: "id", Foreign: toOwner.Local, Owner: r.Owner, Targets: []*Kind{toOwner.Owner}}, toTarget}
}

// Unbounded marks the relationship as Wide.
func (r *Relationship) Unbounded() *Relationship {
	r.Wide = true
	return r
}

// Listed reports whether the owner holds a list of the related ids.
func (r *Relationship) Listed() bool { return r.Many && r.Foreign == "id" && r.Local != "id" }

// Keys returns the values that the related records hold in their Foreign field.
func (r *Relationship) Keys(owner Record) []string {
	f := r.Owner.Field(r.Local)
	return r.IDs(f.Get(owner))
}

// IDs returns the ids in a value of the Local field.
func (r *Relationship) IDs(value any) (ids []string) {
	text, set := value.(string)
	if set && r.Listed() {
		_ = json.Unmarshal([]byte(text), &ids) // The field is a list of strings.
	} else if set {
		ids = []string{text}
	}
	return ids
}

// Readable reports whether a role may follow the relationship.
func (r *Relationship) Readable(role Role) bool {
	return r.Absent || slices.ContainsFunc(r.Targets, func(k *Kind) bool { return k.Allows(role, Read) })
}

// Catalog is every kind, with their relationships resolved.
type Catalog []*Kind

// NewCatalog resolves relationships. It panics if a declaration names something that does not exist.
func NewCatalog(kinds ...*Kind) Catalog {
	catalog := Catalog(kinds)
	for _, kind := range kinds {
		for _, r := range kind.Relationships {
			for _, typ := range r.types {
				target := catalog.Kind(typ)
				if target == nil || target.Field(r.Foreign) == nil || kind.Field(r.Local) == nil {
					panic("schema: " + kind.Type + "." + r.Name + " does not lead to " + typ)
				}
				r.Targets = append(r.Targets, target)
				if r.Gone != "" {
					target.Referrers = append(target.Referrers, r)
				}
			}
		}
	}
	return catalog
}

// Kind returns the kind with this type, or nil.
func (c Catalog) Kind(typ string) *Kind {
	for _, kind := range c {
		if kind.Type == typ {
			return kind
		}
	}
	return nil
}

// Stored returns the kinds that are no views.
func (c Catalog) Stored() Catalog {
	return slices.DeleteFunc(slices.Clone(c), func(k *Kind) bool { return k.View != nil })
}

// Views returns the others.
func (c Catalog) Views() Catalog {
	return slices.DeleteFunc(slices.Clone(c), func(k *Kind) bool { return k.View == nil })
}

// Public returns the kinds that the API serves.
func (c Catalog) Public() Catalog {
	return slices.DeleteFunc(slices.Clone(c), func(k *Kind) bool { return k.Ops == 0 })
}

// Types returns the type of each kind.
func (c Catalog) Types() []string {
	types := make([]string, len(c))
	for i, kind := range c {
		types[i] = kind.Type
	}
	return types
}
