package graph

import (
	"maps"
	"slices"

	"rondo/resources/schema"
)

// links gives each owner its related records.
type links = func(owner schema.Record) []schema.Record

func (l loader) follow(records []schema.Record, include Include) error {
	for _, name := range slices.Sorted(maps.Keys(include)) {
		var reached []schema.Record
		once := map[schema.Record]bool{}
		for _, owners := range byKind(records) {
			r := owners[0].Kind().Follow(name)
			if r == nil {
				continue
			}
			related, err := l.find(owners, r)
			if err != nil {
				return err
			}
			for _, owner := range owners {
				own := related(owner)
				l.links[edge{owner.Head().ID, r}] = own
				for _, record := range own {
					if !once[record] {
						once[record], reached = true, append(reached, record)
					}
				}
			}
		}
		l.include(reached...)
		if err := l.follow(reached, include[name]); err != nil {
			return err
		}
	}
	return nil
}

func (l loader) find(owners []schema.Record, r *schema.Relationship) (links, error) {
	if l.pick != nil {
		if picked, err := l.pick(r, owners); picked != nil || err != nil {
			return picked, err
		}
	}
	switch {
	case r.Absent || r.Picked:
		return func(schema.Record) []schema.Record { return nil }, nil
	case r.Join != nil:
		return l.through(owners, r.Join[0], r.Join[1])
	case r.Via != nil:
		first := r.Owner.Relationship(r.Via[0])
		return l.through(owners, first, first.Targets[0].Relationship(r.Via[1]))
	}
	return Join(owners, r, l.source)
}

// Join reads the records that a relationship's own fields lead to.
func Join(owners []schema.Record, r *schema.Relationship, source Source) (func(owner schema.Record) []schema.Record, error) {
	var keys []string
	for _, owner := range owners {
		keys = append(keys, r.Keys(owner)...)
	}
	slices.Sort(keys)
	keys = slices.Compact(keys)
	byKey := map[string][]schema.Record{}
	for _, target := range r.Targets {
		if len(keys) == 0 || !r.Many && len(byKey) == len(keys) {
			break
		}
		found, err := source(r, target, keys)
		if err != nil {
			return nil, err
		}
		for _, record := range found {
			key := target.Field(r.Foreign).Text(record)
			byKey[key] = append(byKey[key], record)
		}
	}
	return func(owner schema.Record) (related []schema.Record) {
		for _, key := range r.Keys(owner) {
			related = append(related, byKey[key]...)
		}
		if r.Many && len(r.Targets) > 1 {
			slices.SortStableFunc(related, func(a, b schema.Record) int { return a.Head().CreatedAt.Compare(b.Head().CreatedAt) })
		}
		return related
	}, nil
}

// through leaves the records on the way out of the document.
func (l loader) through(owners []schema.Record, first, second *schema.Relationship) (links, error) {
	toSteps, err := Join(owners, first, l.source)
	if err != nil {
		return nil, err
	}
	var steps []schema.Record
	for _, owner := range owners {
		steps = append(steps, toSteps(owner)...)
	}
	toEnds, err := Join(steps, second, l.source)
	return func(owner schema.Record) (ends []schema.Record) {
		for _, step := range toSteps(owner) {
			ends = append(ends, toEnds(step)...)
		}
		return ends
	}, err
}
