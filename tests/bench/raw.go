package main

import (
	"context"
	"database/sql"
	"errors"
	"path/filepath"
	"strings"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"go.mongodb.org/mongo-driver/v2/mongo/writeconcern"
	"go.mongodb.org/mongo-driver/v2/x/bsonx/bsoncore"

	"rondo/store"
)

// rawMongo makes one bulk write for each collection, in a transaction with majority writes.
type rawMongo struct{ db *mongo.Database }

func openRawMongo(_ context.Context, s *shop) (rawWriter, error) {
	client, err := mongo.Connect(options.Client().ApplyURI(s.storeURL()).SetWriteConcern(&writeconcern.WriteConcern{W: "majority", Journal: new(true)}))
	if err != nil {
		return nil, err
	}
	return rawMongo{client.Database(s.database)}, nil
}

func asBSON(w store.Write) bson.Raw {
	doc := bsoncore.NewDocumentBuilder()
	for i, f := range w.Fields {
		name := f.Name
		if name == "id" {
			name = "_id"
		}
		switch v := w.Values[i].(type) {
		case string:
			doc.AppendString(name, v)
		case int64:
			doc.AppendInt64(name, v)
		case bool:
			doc.AppendBoolean(name, v)
		case time.Time:
			doc.AppendDateTime(name, v.UnixMilli())
		}
	}
	return bson.Raw(doc.Build())
}

func (r rawMongo) commit(ctx context.Context, runs [][]store.Write) error {
	models := map[string][]mongo.WriteModel{}
	for _, run := range runs {
		for _, w := range run {
			var model mongo.WriteModel
			switch byID := mongo.NewUpdateOneModel().SetFilter(bson.M{"_id": w.ID}); w.Action {
			case store.Insert:
				model = mongo.NewInsertOneModel().SetDocument(asBSON(w))
			case store.Increment:
				model = byID.SetUpdate(bson.M{"$inc": bson.M{w.Fields[0].Name: w.Delta}})
			default:
				model = byID.SetUpdate(bson.M{"$set": asBSON(w)})
			}
			models[w.Kind.Type] = append(models[w.Kind.Type], model)
		}
	}
	return r.db.Client().UseSession(ctx, func(ctx context.Context) error {
		_, err := mongo.SessionFromContext(ctx).WithTransaction(ctx, func(ctx context.Context) (any, error) {
			for collection, bulk := range models {
				if _, err := r.db.Collection(collection).BulkWrite(ctx, bulk); err != nil {
					return nil, err
				}
			}
			return struct{}{}, nil
		})
		return err
	})
}

func (r rawMongo) close() { _ = r.db.Client().Disconnect(context.Background()) }

// rawSQLite runs one prepared statement for each run of writes, in a transaction that is synced.
type rawSQLite struct{ db *sql.DB }

func openRawSQLite(_ context.Context, s *shop) (rawWriter, error) {
	db, err := sql.Open("sqlite", "file:"+filepath.Join(s.data, "rondo.db")+"?_pragma=synchronous(FULL)&_pragma=cache_size(-32768)&_pragma=wal_autocheckpoint(8000)")
	return rawSQLite{db}, err
}

func asSQL(w store.Write) (names []string, args []any) {
	for i, value := range w.Values {
		if t, ok := value.(time.Time); ok {
			value = t.UnixMilli()
		}
		if value != nil || w.Action == store.Update {
			names, args = append(names, w.Fields[i].Name), append(args, value)
		}
	}
	switch w.Action {
	case store.Insert:
		return names, args
	case store.Increment:
		return []string{w.Fields[0].Name}, []any{w.Delta, w.ID}
	}
	return names, append(args, w.ID)
}

func (r rawSQLite) commit(ctx context.Context, runs [][]store.Write) error {
	tx, err := r.db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	for _, run := range runs {
		if err := execRun(ctx, tx, run); err != nil {
			return errors.Join(err, tx.Rollback())
		}
	}
	return tx.Commit()
}

func execRun(ctx context.Context, tx *sql.Tx, run []store.Write) error {
	names, _ := asSQL(run[0])
	table := run[0].Kind.Type
	statement, err := tx.PrepareContext(ctx, map[store.Action]string{
		store.Insert:    "INSERT INTO " + table + "(" + strings.Join(names, ",") + ") VALUES(?" + strings.Repeat(",?", len(names)-1) + ")",
		store.Update:    "UPDATE " + table + " SET " + strings.Join(names, "=?,") + "=? WHERE id=?",
		store.Increment: "UPDATE " + table + " SET " + names[0] + "=" + names[0] + "+? WHERE id=?",
	}[run[0].Action])
	for i := 0; err == nil && i < len(run); i++ {
		_, args := asSQL(run[i])
		_, err = statement.ExecContext(ctx, args...)
	}
	return err
}

func (r rawSQLite) close() { _ = r.db.Close() }
