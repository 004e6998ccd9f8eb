package mongo

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
)

// maxResolved is how many related records are fetched as a list of ids. With more, the server joins.
const maxResolved = 1000

var operators = map[store.Op]string{store.Less: "$lt", store.AtMost: "$lte", store.Greater: "$gt", store.AtLeast: "$gte"}

func (s *Store) pipeline(ctx context.Context, q store.Query) ([]bson.D, error) {
	var sort bson.D
	for _, order := range q.Orders() {
		direction := 1
		if order.Desc {
			direction = -1
		}
		sort = append(sort, bson.E{Key: key(order.Field), Value: direction})
	}
	if q.AnyOrder {
		sort = nil
	}
	stages, err := s.matching(ctx, q.Kind, q.Where, sort, false)
	if q.Offset > 0 {
		stages = append(stages, one("$skip", q.Offset))
	}
	if q.Limit > 0 {
		stages = append(stages, one("$limit", q.Limit))
	}
	if q.Only != nil {
		var projection bson.D
		for _, name := range q.Only {
			projection = append(projection, bson.E{Key: key(name), Value: 1})
		}
		stages = append(stages, one("$project", projection))
	}
	return stages, err
}

// matching returns the stages that select and sort. A condition that needs a
// join comes after the sort, so that a limit ends the joining early.
func (s *Store) matching(ctx context.Context, kind *schema.Kind, where store.Cond, sort bson.D, joinAlways bool) ([]bson.D, error) {
	if bundle.Has(kind) {
		return s.matchingEvents(ctx, where, sort, joinAlways)
	}
	conds := conjuncts(where)
	t := &translator{store: s, kind: kind, joinAlways: joinAlways || slices.ContainsFunc(conds, isKeyLookup)}
	var plain, joined bson.A
	for _, cond := range conds {
		joins := len(t.joins)
		filter, err := t.filter(ctx, cond)
		if err != nil {
			return nil, err
		}
		if len(t.joins) == joins {
			plain = append(plain, filter)
		} else {
			joined = append(joined, filter)
		}
	}
	stages := []bson.D{one("$match", allOf(plain))}
	if sort != nil {
		stages = append(append(stages, fillingIn(kind, sort)...), one("$sort", sort))
	}
	if joined != nil {
		stages = append(append(stages, t.joins...), one("$match", allOf(joined)))
	}
	return stages, nil
}

func conjuncts(cond store.Cond) []store.Cond {
	and, ok := cond.(store.And)
	if !ok && cond != nil {
		return []store.Cond{cond}
	}
	var flat []store.Cond
	for _, member := range and {
		flat = append(flat, conjuncts(member)...)
	}
	return flat
}

// isKeyLookup reports whether a condition leaves so few records that joining from them is cheapest.
func isKeyLookup(cond store.Cond) bool {
	in, ok := cond.(store.In)
	return ok && !in.Not && (in.Field == "id" || in.Field == "order_id" || in.Field == "order_subscription_id")
}

func allOf(filters bson.A) any {
	switch len(filters) {
	case 0:
		return bson.D{}
	case 1:
		return filters[0]
	default:
		return one("$and", filters)
	}
}

// translator turns conditions into filters. A caller's value only ever goes in as the operand of an operator.
type translator struct {
	store      *Store
	kind       *schema.Kind
	joinAlways bool
	joins      []bson.D
}

func (t *translator) filter(ctx context.Context, cond store.Cond) (any, error) {
	switch c := cond.(type) {
	case store.And:
		filters, err := t.filters(ctx, c)
		return allOf(filters), err
	case store.Or:
		if len(c) == 0 {
			return one("_id", one("$in", bson.A{})), nil
		}
		filters, err := t.filters(ctx, c)
		return one("$or", filters), err
	case store.Compare:
		return comparing(t.kind, c), nil
	case store.In:
		return among(t.kind, c), nil
	case store.Null:
		if zeroOf(t.kind, c.Field) != nil {
			return one("_id", one("$exists", c.Not)), nil // It is never null.
		}
		return one(key(c.Field), one("$exists", c.Not)), nil
	case store.Match:
		if c.Not {
			return one(key(c.Field), bson.D{{Key: "$exists", Value: true}, {Key: "$not", Value: regex(c)}}), nil
		}
		return one(key(c.Field), regex(c)), nil
	case store.Holds:
		return one(leavesKey(c.Field), one("$all", c.Leaves)), nil
	case store.Related:
		return t.related(ctx, c)
	default:
		return bson.D{}, nil
	}
}

func (t *translator) filters(ctx context.Context, conds []store.Cond) (bson.A, error) {
	filters := make(bson.A, len(conds))
	for i, cond := range conds {
		var err error
		if filters[i], err = t.filter(ctx, cond); err != nil {
			return nil, err
		}
	}
	return filters, nil
}

// related prefers a list of ids, which an index of this collection can serve.
func (t *translator) related(ctx context.Context, c store.Related) (any, error) {
	if !t.joinAlways {
		found, err := t.store.Find(ctx, store.Query{Kind: c.Kind, Where: c.Where, Only: []string{c.Foreign}, AnyOrder: true, Limit: maxResolved + 1})
		if err != nil {
			return nil, err
		}
		if len(found) <= maxResolved {
			keys, operator := bson.A{}, "$in"
			for _, record := range found {
				keys = append(keys, c.Kind.Field(c.Foreign).Text(record))
			}
			if c.Not {
				operator = "$nin"
			}
			return one(key(c.Field), one(operator, keys)), nil
		}
	}
	if bundle.Has(c.Kind) && slices.Contains(bundle.Own, c.Foreign) {
		return t.relatedEvents(ctx, c)
	}
	stages, err := t.store.matching(ctx, c.Kind, c.Where, nil, true)
	found := t.join(c, key(c.Field), key(c.Foreign), stages)
	return one(found, one("$exists", !c.Not)), err
}

// join looks for one related document that gets through some stages. It returns the path at which that is then found.
// The stages can use the value of the record's own field, as $$key.
func (t *translator) join(c store.Related, local, foreign string, stages []bson.D) string {
	as := "__join" + strconv.Itoa(len(t.joins))
	lookup := bson.D{
		{Key: "from", Value: c.Kind.Type}, {Key: "localField", Value: local}, {Key: "foreignField", Value: foreign},
		{Key: "let", Value: one("key", "$"+key(c.Field))},
		{Key: "pipeline", Value: append(slices.Clip(stages), one("$limit", 1), one("$project", one("_id", 1)))}, {Key: "as", Value: as},
	}
	t.joins = append(t.joins, one("$lookup", lookup))
	return as + ".0"
}

// regex takes the first place of each middle part and never goes back on it, so its time is linear.
func regex(c store.Match) bson.Regex {
	var pattern strings.Builder
	contains := len(c.Parts) == 3 && c.Parts[0] == "" && c.Parts[2] == ""
	for i, part := range c.Parts {
		literal := regexp.QuoteMeta(part)
		switch last := i == len(c.Parts)-1; {
		case contains: // The server finds a plain text much faster.
			pattern.WriteString(literal)
		case i == 0 && last:
			pattern.WriteString("^" + literal + `\z`)
		case i == 0:
			pattern.WriteString("^" + literal)
		case !last:
			pattern.WriteString("(?>.*?" + literal + ")")
		case part != "":
			pattern.WriteString(".*" + literal + `\z`)
		}
	}
	if c.Fold {
		return bson.Regex{Pattern: pattern.String(), Options: "is"}
	}
	return bson.Regex{Pattern: pattern.String(), Options: "s"}
}
