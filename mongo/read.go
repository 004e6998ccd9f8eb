package mongo

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
)

// Find implements store.Store.
func (s *Store) Find(ctx context.Context, q store.Query) ([]schema.Record, error) {
	ctx, cancel := store.Within(ctx, s.callTimeout)
	defer cancel()
	var records []schema.Record
	spend := store.BudgetOf(ctx)
	keep := decoding(q, func(record schema.Record) error {
		records = append(records, record)
		return spend(record)
	})
	var err error
	if key := lookupKey(q); key != "" {
		err = s.shared.do(ctx, key, func(each func(bson.Raw) error) error { return s.read(ctx, q, each) }, keep)
	} else {
		err = s.read(ctx, q, keep)
	}
	return records, err
}

func decoding(q store.Query, each func(schema.Record) error) func(bson.Raw) error {
	return func(document bson.Raw) error {
		record, err := decode(q, document)
		if err != nil {
			return err
		}
		return each(record)
	}
}

// Snapshot implements store.Store.
func (s *Store) Snapshot(ctx context.Context, kinds []*schema.Kind, each func(schema.Record) error) error {
	session, err := s.client.StartSession(options.Session().SetSnapshot(true))
	if err != nil {
		return err
	}
	defer session.EndSession(ctx)
	for i := 0; err == nil && i < len(kinds); i++ {
		q := store.Query{Kind: kinds[i]}
		err = s.read(driver.NewSessionContext(ctx, session), q, decoding(q, each))
	}
	const snapshotTooOld = 239
	if failure, ok := errors.AsType[driver.ServerError](err); ok && failure.HasErrorCode(snapshotTooOld) {
		return fmt.Errorf("it took longer than MongoDB keeps a snapshot; raise the server's minSnapshotHistoryWindowInSeconds: %w", err)
	}
	return err
}

// read gives each batch its own deadline, unless ctx has one for them all.
func (s *Store) read(ctx context.Context, q store.Query, each func(bson.Raw) error) error {
	ctx, end, err := s.caughtUp(ctx)
	defer end()
	if err != nil {
		return err
	}
	pipeline, err := s.pipeline(ctx, q)
	if err != nil {
		return err
	}
	pace := newPace(ctx)
	defer pace.end()
	opening, cancel := store.Within(ctx, store.ScanTimeout)
	defer cancel()
	cursor, err := s.cursor(opening, q, pipeline, pace.first(q))
	if err != nil {
		return err
	}
	defer closeCursor(ctx, cursor)
	for advance(ctx, cursor) {
		err := each(cursor.Current)
		if err == nil {
			err = pace.next(ctx, cursor)
		}
		if err != nil {
			return err
		}
	}
	return cursor.Err()
}

// cursor runs a pipeline. One record by its id is found without one, as the server then plans nothing.
func (s *Store) cursor(ctx context.Context, q store.Query, pipeline []bson.D, batch int32) (*driver.Cursor, error) {
	collection := s.db.Collection(q.Kind.Type)
	in, ok := q.Where.(store.In)
	if ok && in.Field == "id" && !in.Not && len(in.Values) == 1 && q.Offset == 0 && q.Only == nil && !bundle.Has(q.Kind) {
		return collection.Find(ctx, one("_id", in.Values[0]))
	}
	how := options.Aggregate().SetBatchSize(batch)
	if sortsAllDownwards(q) {
		how.SetHint(one("$natural", -1))
	}
	return collection.Aggregate(ctx, pipeline, how)
}

// sortsAllDownwards reports whether a query reads every document for a page that ties, and most dates, fill with the newest.
// Read from the oldest, each would push another off that page, which takes three times as long. No index serves it, as each has a condition.
func sortsAllDownwards(q store.Query) bool {
	first := q.Orders()[0]
	return q.Limit > 0 && first.Desc && first.Field != "id" && len(conjuncts(q.Where)) == 0
}

func advance(ctx context.Context, cursor *driver.Cursor) bool {
	if cursor.RemainingBatchLength() > 0 {
		return cursor.Next(ctx)
	}
	ctx, cancel := store.Within(ctx, store.ScanTimeout)
	defer cancel()
	return cursor.Next(ctx)
}

func closeCursor(ctx context.Context, cursor *driver.Cursor) {
	ctx, cancel := store.Within(ctx, store.CallTimeout)
	defer cancel()
	_ = cursor.Close(ctx) // The server drops an idle one by itself.
}

// Plan says how MongoDB would run a query. A walk of the ids without bounds counts as a scan.
func (s *Store) Plan(ctx context.Context, q store.Query) (store.Plan, error) {
	ctx, cancel := store.Within(ctx, s.callTimeout)
	defer cancel()
	pipeline, err := s.pipeline(ctx, q)
	if err != nil {
		return store.Plan{}, err
	}
	aggregate := bson.D{{Key: "aggregate", Value: q.Kind.Type}, {Key: "pipeline", Value: pipeline}, {Key: "cursor", Value: bson.D{}}}
	explained, err := s.db.RunCommand(ctx, bson.D{{Key: "explain", Value: aggregate}, {Key: "verbosity", Value: "queryPlanner"}}).Raw()
	if err != nil {
		return store.Plan{}, err
	}
	winner, err := explained.LookupErr("queryPlanner", "winningPlan")
	text := winner.String()
	scans := strings.Contains(text, "COLLSCAN") || strings.Contains(text, `"indexBounds": {"_id": ["[MinKey, MaxKey]"]}`)
	return store.Plan{Text: text, Scans: scans, Sorts: strings.Contains(text, `"SORT"`)}, err
}

// Count implements store.Store.
func (s *Store) Count(ctx context.Context, q store.Query) (int64, error) {
	if bundle.Has(q.Kind) && bundle.IsShared(q.Where) {
		return s.total(ctx, store.Query{Kind: bundle.Rows, Where: q.Where}, summing(eventsInRow))
	}
	return s.total(ctx, q, one("$count", "n"))
}

// Sum implements store.Store.
func (s *Store) Sum(ctx context.Context, q store.Query, field string) (int64, error) {
	return s.total(ctx, q, summing("$"+field))
}

func summing(expression any) bson.D {
	return one("$group", bson.D{{Key: "_id"}, {Key: "n", Value: one("$sum", expression)}})
}

func (s *Store) total(ctx context.Context, q store.Query, stage bson.D) (int64, error) {
	ctx, cancel := store.Within(ctx, store.ScanTimeout)
	defer cancel()
	ctx, end, err := s.caughtUp(ctx)
	defer end()
	if err != nil {
		return 0, err
	}
	pipeline, err := s.matching(ctx, q.Kind, q.Where, nil, false)
	if err != nil {
		return 0, err
	}
	cursor, err := s.db.Collection(q.Kind.Type).Aggregate(ctx, append(pipeline, stage))
	if err != nil {
		return 0, err
	}
	defer func() { _ = cursor.Close(ctx) }()
	if !cursor.Next(ctx) {
		return 0, cursor.Err()
	}
	return cursor.Current.Lookup("n").AsInt64(), nil
}
