// Package graph loads records together with those that an include asks for.
package graph

import (
	"slices"

	"rondo/resources/schema"
)

// Graph is the content of one JSON:API document.
type Graph struct {
	Primary []schema.Record
	// Included holds each other record once.
	Included []schema.Record

	links map[edge][]schema.Record
	seen  map[identity]bool
	facts map[fact]any
}

// identity has the kind too, as a view has the ids of the records that it shows.
type identity struct {
	kind *schema.Kind
	id   string
}

type edge struct {
	ownerID      string
	relationship *schema.Relationship
}

type fact struct {
	identity
	name string
}

// Source returns the records of target that a relationship joins to any of the keys.
type Source func(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error)

// Picker returns the records of a relationship for each of its owners, or nil to leave it to the Source.
type Picker func(r *schema.Relationship, owners []schema.Record) (func(owner schema.Record) []schema.Record, error)

// loader fills a graph.
type loader struct {
	*Graph
	source Source
	pick   Picker
}

// Load follows an include from the primary records, with one call of source for each relationship.
func Load(primary []schema.Record, include Include, source Source) (*Graph, error) {
	return LoadPicking(primary, include, source, nil)
}

// LoadPicking is Load for a caller that has more to say about some relationships.
func LoadPicking(primary []schema.Record, include Include, source Source, pick Picker) (*Graph, error) {
	g := &Graph{Primary: primary, links: map[edge][]schema.Record{}, seen: map[identity]bool{}}
	for _, record := range primary {
		g.seen[identityOf(record)] = true
	}
	return g, loader{g, source, pick}.follow(primary, include)
}

func identityOf(record schema.Record) identity { return identity{record.Kind(), record.Head().ID} }

// Note gives a record the value of an attribute that is looked up.
func (g *Graph) Note(record schema.Record, name string, value any) {
	if g.facts == nil {
		g.facts = map[fact]any{}
	}
	g.facts[fact{identityOf(record), name}] = value
}

// Noted returns such a value, and whether it was looked up.
func (g *Graph) Noted(record schema.Record, name string) (any, bool) {
	value, ok := g.facts[fact{identityOf(record), name}]
	return value, ok
}

// Linked returns the records of one relationship, and whether it was included.
func (g *Graph) Linked(owner schema.Record, r *schema.Relationship) ([]schema.Record, bool) {
	records, ok := g.links[edge{owner.Head().ID, r}]
	return records, ok
}

func (g *Graph) include(records ...schema.Record) {
	for _, record := range records {
		if id := identityOf(record); !g.seen[id] {
			g.seen[id], g.Included = true, append(g.Included, record)
		}
	}
}

func byKind(records []schema.Record) [][]schema.Record {
	var groups [][]schema.Record
	for _, record := range records {
		i := slices.IndexFunc(groups, func(group []schema.Record) bool { return group[0].Kind() == record.Kind() })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], record)
	}
	return groups
}
