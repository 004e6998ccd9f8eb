package mongo

import (
	"context"
	"errors"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"golang.org/x/sync/errgroup"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
)

// prepare checks the format, then adds the collections and indexes that are missing.
// An index takes as long as its collection needs; the driver's heartbeats end the wait for a server that has stopped.
func (s *Store) prepare(ctx context.Context, catalog schema.Catalog) error {
	checking, cancel := store.Within(ctx, s.startTimeout())
	defer cancel()
	format := s.db.Collection("format").FindOneAndUpdate(checking,
		one("_id", "format"), one("$max", one("version", int64(store.Format))),
		options.FindOneAndUpdate().SetUpsert(true).SetReturnDocument(options.After))
	if err := checkFormat(format); err != nil {
		return err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(8)
	for _, kind := range catalog {
		group.Go(func() error { return s.prepareCollection(ctx, bundle.Stored(kind)) })
	}
	return group.Wait()
}

func checkFormat(stored *driver.SingleResult) error {
	var format struct {
		Version int64 `bson:"version"`
	}
	if err := stored.Decode(&format); err != nil {
		return err
	}
	return store.CheckFormat(format.Version)
}

func (s *Store) prepareCollection(ctx context.Context, kind *schema.Kind) error {
	if len(kind.Indexes) == 0 {
		const namespaceExists = 48
		err := s.db.CreateCollection(ctx, kind.Type)
		if failure, ok := errors.AsType[driver.ServerError](err); ok && failure.HasErrorCode(namespaceExists) {
			return nil
		}
		return err
	}
	models := make([]driver.IndexModel, len(kind.Indexes))
	for i, index := range kind.Indexes {
		var keys bson.D
		for _, name := range index.Fields {
			keys = append(keys, bson.E{Key: key(name), Value: 1})
		}
		// Without the filter, two records that lack the field would collide in a unique index.
		present := one(key(index.Fields[0]), one("$exists", true))
		models[i] = driver.IndexModel{Keys: keys, Options: options.Index().SetUnique(index.Unique).SetPartialFilterExpression(present)}
	}
	_, err := s.db.Collection(kind.Type).Indexes().CreateMany(ctx, models)
	return err
}
