// Package graph loads records together with those that an include asks for.
package graph

import (
	"maps"
	"slices"

	"rondo/resources/schema"
)

// Graph is the content of one JSON:API document.
type Graph struct {
	Primary []schema.Record
	// Included holds each other record once.
	Included []schema.Record

	links map[edge][]schema.Record
	seen  map[string]bool
}

type edge struct{ ownerID, relationship string }

// Source returns the records of target that a relationship joins to any of the keys.
type Source func(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error)

// Load follows an include from the primary records, with one call of source for each relationship.
func Load(primary []schema.Record, include Include, source Source) (*Graph, error) {
	g := &Graph{Primary: primary, links: map[edge][]schema.Record{}, seen: map[string]bool{}}
	for _, record := range primary {
		g.seen[record.Head().ID] = true
	}
	return g, g.follow(primary, include, source)
}

// Linked returns the records of one relationship, and whether it was included.
func (g *Graph) Linked(owner schema.Record, r *schema.Relationship) ([]schema.Record, bool) {
	records, ok := g.links[edge{owner.Head().ID, r.Name}]
	return records, ok
}

func (g *Graph) follow(records []schema.Record, include Include, source Source) error {
	for _, name := range slices.Sorted(maps.Keys(include)) {
		var reached []schema.Record
		for _, owners := range byKind(records) {
			if r := owners[0].Kind().Relationship(name); r != nil {
				found, err := g.link(owners, r, source)
				if err != nil {
					return err
				}
				reached = append(reached, found...)
			}
		}
		if err := g.follow(reached, include[name], source); err != nil {
			return err
		}
	}
	return nil
}

func (g *Graph) link(owners []schema.Record, r *schema.Relationship, source Source) ([]schema.Record, error) {
	if r.Via != nil {
		return g.linkVia(owners, r, source)
	}
	var keys []string
	for _, owner := range owners {
		keys = append(keys, r.Keys(owner)...)
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)

	var reached []schema.Record
	byKey := map[string][]schema.Record{}
	for _, target := range r.Targets {
		if len(byKey) == len(keys) {
			break
		}
		found, err := source(r, target, keys)
		if err != nil {
			return nil, err
		}
		for _, record := range found {
			key := target.Field(r.Foreign).Text(record)
			byKey[key] = append(byKey[key], record)
			g.include(record)
		}
		reached = append(reached, found...)
	}
	for _, owner := range owners {
		var related []schema.Record
		for _, key := range r.Keys(owner) {
			related = append(related, byKey[key]...)
		}
		g.links[edge{owner.Head().ID, r.Name}] = related
	}
	return reached, nil
}

// linkVia leaves the records on the way out of the document.
func (g *Graph) linkVia(owners []schema.Record, r *schema.Relationship, source Source) (reached []schema.Record, err error) {
	way, err := Load(owners, Include{r.Via[0]: {r.Via[1]: nil}}, source)
	for _, owner := range owners {
		var ends []schema.Record
		for _, step := range way.links[edge{owner.Head().ID, r.Via[0]}] {
			ends = append(ends, way.links[edge{step.Head().ID, r.Via[1]}]...)
		}
		g.include(ends...)
		g.links[edge{owner.Head().ID, r.Name}], reached = ends, append(reached, ends...)
	}
	return reached, err
}

func (g *Graph) include(records ...schema.Record) {
	for _, record := range records {
		if id := record.Head().ID; !g.seen[id] {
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
