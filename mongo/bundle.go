package mongo

import (
	"context"
	"slices"
	"strconv"

	"go.mongodb.org/mongo-driver/v2/bson"

	"rondo/store"
	"rondo/store/bundle"
)

// call returns an operator with its operands.
func call(operator string, operands ...any) bson.D { return one(operator, bson.A(operands)) }

// eventsInRow counts a row's leader and followers.
var eventsInRow = call("$add", 1, one("$strLenBytes", call("$ifNull", "$"+bundle.Places, "")))

// matchingEvents is matching for events. It selects rows, unfolds them, and selects again.
func (s *Store) matchingEvents(ctx context.Context, where store.Cond, sort bson.D, joinAlways bool) ([]bson.D, error) {
	var sortOfRows bson.D
	if len(sort) == 1 {
		sortOfRows, sort = sort, nil // By id, the events are in the order of their rows.
	}
	rows, err := s.matching(ctx, bundle.Rows, bundle.Narrow(where), sortOfRows, joinAlways)
	if err != nil {
		return nil, err
	}
	// Once unfolded, they are like the records of any other kind.
	events, err := s.matching(ctx, bundle.Rows, where, sort, joinAlways)
	backwards := sortOfRows != nil && sortOfRows[0].Value == -1
	return slices.Concat(rows, unfolding(backwards), events), err
}

// unfolding returns the stages that turn each row into its events.
func unfolding(backwards bool) []bson.D {
	places := call("$range", 0, eventsInRow)
	if backwards {
		places = one("$reverseArray", places)
	}
	follower := call("$subtract", "$__place", 1)
	from := func(list string) bson.D {
		return call("$arrayElemAt", call("$split", "$"+list, bundle.Separator), follower)
	}
	own := func(field string, ofFollower any) bson.E {
		return bson.E{Key: field, Value: call("$cond", call("$eq", "$__place", 0), "$"+field, ofFollower)}
	}
	var subjects bson.A
	for _, field := range bundle.Subjects {
		subjects = append(subjects, "$"+field)
	}
	return []bson.D{
		one("$set", one("__place", places)),
		one("$unwind", "$__place"),
		one("$set", bson.D{
			own("_id", idAt("$_id", "$__place")),
			own("name", from(bundle.Names)),
			own("message", from(bundle.Messages)),
			own("resource_type", one("$first", call("$split", from(bundle.Names), "."))),
			own("resource_id", call("$arrayElemAt", subjects, one("$toInt", call("$substrBytes", "$"+bundle.Places, follower, 1)))),
			{Key: "version", Value: call("$cond", call("$ifNull", "$"+bundle.Places, false), firstVersion, call("$ifNull", "$version", firstVersion))},
		}),
	}
}

// idAt returns the id of the event at a place in the row that another is in.
func idAt(id, place any) bson.D {
	id = call("$ifNull", id, "")
	stem := call("$substrCP", id, 0, call("$max", 0, call("$subtract", one("$strLenCP", id), 1)))
	return call("$concat", stem, call("$substrBytes", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", place, 1))
}

// relatedEvents joins each row that can hold the event, by an index, and then looks for it among that row's events.
func (t *translator) relatedEvents(ctx context.Context, c store.Related) (any, error) {
	stages, err := t.store.matchingEvents(ctx, c.Where, nil, true)
	stages = append(stages, one("$match", one("$expr", call("$eq", "$"+key(c.Foreign), "$$key"))))
	local, foreigns := key(c.Field), bundle.Subjects[:]
	if c.Foreign == "id" {
		local, foreigns = "__rows"+strconv.Itoa(len(t.joins)), []string{"_id"}
		t.joins = append(t.joins, one("$set", one(local, bson.A{"$" + key(c.Field), idAt("$"+key(c.Field), 0)})))
	}
	var found bson.A
	for _, foreign := range foreigns {
		found = append(found, one(t.join(c, local, foreign, stages), one("$exists", true)))
	}
	if c.Not {
		return one("$nor", found), err
	}
	return one("$or", found), err
}
