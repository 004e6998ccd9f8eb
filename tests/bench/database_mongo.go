package main

import (
	"context"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"go.mongodb.org/mongo-driver/v2/mongo/writeconcern"
)

type mongoDatabase struct{ db *mongo.Database }

func connect(p place) (*mongo.Client, error) {
	return mongo.Connect(options.Client().ApplyURI(p.mongoURL).SetWriteConcern(&writeconcern.WriteConcern{W: "majority", Journal: new(true)}))
}

func openMongo(p place) (database, error) {
	client, err := connect(p)
	if err != nil {
		return nil, err
	}
	return mongoDatabase{client.Database(p.name)}, nil
}

func removeMongo(p place) {
	if client, err := connect(p); err == nil {
		_ = client.Database(p.name).Drop(context.Background())
		_ = client.Disconnect(context.Background())
	}
}

func keyOf(column string) string {
	if column == "id" {
		return "_id"
	}
	return column
}

func (m mongoDatabase) create(ctx context.Context, table string, _ row, unique, indexed []string) error {
	var models []mongo.IndexModel
	for i, columns := range [][]string{unique, indexed} {
		var keys bson.D
		for _, column := range columns {
			keys = append(keys, bson.E{Key: column, Value: 1})
		}
		if keys != nil {
			models = append(models, mongo.IndexModel{Keys: keys, Options: options.Index().SetUnique(i == 0)})
		}
	}
	_, err := m.db.Collection(table).Indexes().CreateMany(ctx, models)
	return err
}

func (m mongoDatabase) find(ctx context.Context, table, column string, value any) (found []row, err error) {
	cursor, err := m.db.Collection(table).Find(ctx, bson.M{keyOf(column): value})
	if err == nil {
		err = cursor.All(ctx, &found)
	}
	for _, r := range found {
		r["id"] = r["_id"]
		delete(r, "_id")
	}
	return found, err
}

// commit makes one bulk write for each collection.
func (m mongoDatabase) commit(ctx context.Context, bulks ...bulk) error {
	return m.db.Client().UseSession(ctx, func(ctx context.Context) error {
		_, err := mongo.SessionFromContext(ctx).WithTransaction(ctx, func(ctx context.Context) (any, error) {
			for _, b := range bulks {
				if _, err := m.db.Collection(b.table).BulkWrite(ctx, modelsOf(b)); err != nil {
					return nil, err
				}
			}
			return struct{}{}, nil
		})
		return err
	})
}

func modelsOf(b bulk) (models []mongo.WriteModel) {
	names := columnsOf(b.rows[0])
	for _, r := range b.rows {
		document := append(make(bson.D, 0, len(r)), bson.E{Key: "_id", Value: r["id"]})
		for _, name := range names {
			document = append(document, bson.E{Key: name, Value: r[name]})
		}
		if b.update {
			models = append(models, mongo.NewUpdateOneModel().SetFilter(document[:1]).SetUpdate(bson.M{"$set": document[1:]}))
		} else {
			models = append(models, mongo.NewInsertOneModel().SetDocument(document))
		}
	}
	return models
}

func (mongoDatabase) timeOf(t time.Time) any { return t }

// bytes is the documents as BSON, before the server compresses them, and the files of the indexes.
func (m mongoDatabase) bytes(ctx context.Context) (int64, error) {
	if err := m.db.Client().Database("admin").RunCommand(ctx, bson.M{"fsync": 1}).Err(); err != nil {
		return 0, err
	}
	var stats struct {
		Data    int64 `bson:"dataSize"`
		Indexes int64 `bson:"indexSize"`
		Unused  int64 `bson:"indexFreeStorageSize"`
	}
	err := m.db.RunCommand(ctx, bson.D{{Key: "dbStats", Value: 1}, {Key: "freeStorage", Value: 1}}).Decode(&stats)
	return stats.Data + stats.Indexes - stats.Unused, err
}

func (m mongoDatabase) close() { _ = m.db.Client().Disconnect(context.Background()) }
