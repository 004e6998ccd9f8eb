package mongo

import (
	"context"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"

	"rondo/store"
	"rondo/store/bundle"
	"rondo/store/squeeze"
)

// Commit implements store.Store, with one bulk write for each run of like writes, in one transaction.
func (s *Store) Commit(ctx context.Context, writes []store.Write) error {
	if s.readOnly {
		return store.ErrReadOnly
	}
	ctx, cancel := context.WithDeadline(ctx, store.CommitDeadline(ctx, writes).Add(s.callTimeout-store.CallTimeout))
	defer cancel()
	writes, err := bundle.Pack(ctx, s, writes)
	if err != nil {
		return err
	}
	squeeze.Writes(writes)
	switch {
	case isOneDocument(writes):
		return s.commit(ctx, writes, func(ctx context.Context, session *driver.Session, bulks []*bulk) error {
			return s.apply(driver.NewSessionContext(ctx, session), bulks)
		})
	case canShare(ctx, writes):
		return s.commitWithOthers(ctx, writes)
	}
	return s.commit(ctx, writes, s.transact)
}

// isOneDocument reports whether a commit is atomic without a transaction.
func isOneDocument(writes []store.Write) bool {
	return len(writes) == 1 && writes[0].Action != store.Increment
}

// commit has a function send the writes in a session, once their counts are this process's to move.
func (s *Store) commit(ctx context.Context, writes []store.Write, send func(context.Context, *driver.Session, []*bulk) error) error {
	bulks := bulksOf(writes)
	done, err := s.counts.take(ctx, writes)
	if err != nil {
		return err
	}
	defer done()
	session, err := s.client.StartSession()
	if err != nil {
		return err
	}
	defer session.EndSession(ctx)
	err = send(ctx, session, bulks)
	if err == nil {
		s.horizon.advance(session)
	}
	return err
}

type bulk struct {
	collection string
	action     store.Action
	models     []driver.WriteModel
	// commands take the place of models for the inserts of a transaction.
	commands []bson.Raw
	// records is how many they must find or insert.
	records int
}

// bulksOf puts increments first, so that a transaction which will lose a race for a count has done nothing else yet.
func bulksOf(writes []store.Write) []*bulk {
	var increments, others []*bulk
	var last *bulk
	for run := range store.Runs(store.InOrder(writes)) {
		w := run[0]
		if last == nil || last.action != w.Action || last.collection != w.Kind.Type {
			last = &bulk{collection: w.Kind.Type, action: w.Action}
			if w.Action == store.Increment {
				increments = append(increments, last)
			} else {
				others = append(others, last)
			}
		}
		last.records += len(run)
		if w.Action == store.Insert && !isOneDocument(writes) {
			last.commands = append(last.commands, insertCommands(run)...)
		} else {
			last.models = append(last.models, models(run)...)
		}
	}
	return append(increments, others...)
}

func (s *Store) apply(ctx context.Context, bulks []*bulk) error {
	for _, b := range bulks {
		result, err := s.write(ctx, b)
		switch {
		case driver.IsDuplicateKeyError(err):
			return store.ErrConflict
		case err != nil:
			return err
		case result.InsertedCount+result.MatchedCount+result.DeletedCount != int64(b.records):
			return store.ErrConflict
		}
	}
	return nil
}

func (s *Store) write(ctx context.Context, b *bulk) (*driver.BulkWriteResult, error) {
	if b.commands != nil {
		return s.insert(ctx, b.commands)
	}
	return s.db.Collection(b.collection).BulkWrite(ctx, b.models)
}

// models has one for a run of updates or deletions, which the server then plans once.
func models(run []store.Write) (all []driver.WriteModel) {
	if w := run[0]; len(run) > 1 && w.Action != store.Insert {
		unchanged := bson.D{{Key: "_id", Value: one("$in", store.IDsOf(run))}, atVersion(w.Version)}
		if w.Action == store.Delete {
			return append(all, driver.NewDeleteManyModel().SetFilter(unchanged))
		}
		return append(all, driver.NewUpdateManyModel().SetFilter(unchanged).SetUpdate(update(w)))
	}
	for _, w := range run {
		all = append(all, model(w))
	}
	return all
}

func model(w store.Write) driver.WriteModel {
	unchanged := bson.D{{Key: "_id", Value: w.ID}, atVersion(w.Version)}
	switch w.Action {
	case store.Insert:
		return driver.NewInsertOneModel().SetDocument(encode(w))
	case store.Update:
		return driver.NewUpdateOneModel().SetFilter(unchanged).SetUpdate(update(w))
	case store.Increment:
		count := w.Fields[0].Name
		enough := append(one("_id", w.ID), comparing(w.Kind, store.Compare{Field: count, Op: store.AtLeast, Value: -w.Delta})...)
		return driver.NewUpdateOneModel().SetFilter(enough).SetUpdate(one("$inc", one(count, w.Delta)))
	default:
		return driver.NewDeleteOneModel().SetFilter(unchanged)
	}
}

// update removes a field that becomes null, so that it leaves the partial indexes.
func update(w store.Write) bson.D {
	var unset bson.D
	for i, f := range w.Fields {
		if w.Values[i] == nil {
			unset = append(unset, bson.E{Key: f.Name, Value: ""})
			if hasLeaves(f) {
				unset = append(unset, bson.E{Key: leavesKey(f.Name), Value: ""})
			}
		}
	}
	change := one("$set", encode(w))
	if unset != nil {
		change = append(change, bson.E{Key: "$unset", Value: unset})
	}
	return change
}
