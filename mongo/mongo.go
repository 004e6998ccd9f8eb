// Package mongo is the store on a MongoDB replica set, with a collection for each kind.
package mongo

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	driver "go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
	"go.mongodb.org/mongo-driver/v2/mongo/readconcern"
	"go.mongodb.org/mongo-driver/v2/mongo/readpref"
	"go.mongodb.org/mongo-driver/v2/mongo/writeconcern"
	"go.mongodb.org/mongo-driver/v2/x/mongo/driver/connstring"

	"rondo/resources/schema"
	"rondo/store"
)

const (
	defaultDatabase = "rondo"
	selectTimeout   = 10 * time.Second
	// wireVersion60 is what MongoDB 6.0 reports.
	wireVersion60 = 17
)

// Store is a store.Store on MongoDB.
type Store struct {
	client   *driver.Client
	db       *driver.Database
	readOnly bool
	counts   turns
}

// Open connects to the database that the URL's path names, and creates the
// indexes that are missing. No error holds the URL's password.
func Open(ctx context.Context, url string, catalog schema.Catalog) (*Store, error) {
	return open(ctx, url, func(s *Store) error { return s.prepare(ctx, catalog) })
}

// OpenToRead connects to a database that exists, and changes nothing in it.
func OpenToRead(ctx context.Context, url string) (*Store, error) {
	return open(ctx, url, func(s *Store) error {
		s.readOnly = true
		err := checkFormat(s.db.Collection("format").FindOne(ctx, one("_id", "format")))
		if errors.Is(err, driver.ErrNoDocuments) {
			return fmt.Errorf("it has no Rondo database named %q", s.db.Name())
		}
		return err
	})
}

func open(ctx context.Context, url string, prepare func(*Store) error) (*Store, error) {
	parsed, err := connstring.ParseAndValidate(url)
	if err != nil {
		// The parser's message can quote any part of the URL.
		return nil, errors.New("the MongoDB URL is not valid, or its host cannot be looked up; write it as " +
			"mongodb://user:password@host:27017/rondo, with any of @ : / ? % in the password percent-encoded")
	}
	// What the guarantees rest on comes after the URL, so that the URL cannot weaken it.
	journal := true
	client, err := driver.Connect(options.Client().SetServerSelectionTimeout(selectTimeout).ApplyURI(url).
		SetReadPreference(readpref.Primary()).SetReadConcern(readconcern.Majority()).
		SetWriteConcern(&writeconcern.WriteConcern{W: "majority", Journal: &journal}))
	hosts := strings.Join(parsed.Hosts, ",")
	if err != nil {
		return nil, fmt.Errorf("cannot use MongoDB at %s: %w", hosts, err)
	}
	name := parsed.Database
	if name == "" {
		name = defaultDatabase
	}
	s := &Store{client: client, db: client.Database(name)}
	if err = s.checkServer(ctx); err == nil {
		err = prepare(s)
	}
	if err != nil {
		_ = s.Close()
		return nil, fmt.Errorf("cannot use MongoDB at %s: %w", hosts, err)
	}
	return s, nil
}

func (s *Store) checkServer(ctx context.Context) error {
	var hello struct {
		SetName     string `bson:"setName"`
		Msg         string `bson:"msg"`
		WireVersion int    `bson:"maxWireVersion"`
	}
	if err := s.db.RunCommand(ctx, bson.D{{Key: "hello", Value: 1}}).Decode(&hello); err != nil {
		return err
	}
	switch {
	case hello.WireVersion < wireVersion60:
		return errors.New("it is older than version 6.0")
	case hello.SetName == "" && hello.Msg != "isdbgrid":
		return errors.New("it is a standalone server, which has no transactions; make it a one-node replica set: " +
			"start mongod with --replSet rs0, then run rs.initiate() once in mongosh")
	}
	return nil
}

// Find implements store.Store.
func (s *Store) Find(ctx context.Context, q store.Query) ([]schema.Record, error) {
	var records []schema.Record
	spend := store.BudgetOf(ctx)
	err := s.read(ctx, q, func(record schema.Record) error {
		records = append(records, record)
		return spend(record)
	})
	return records, err
}

// Snapshot implements store.Store.
func (s *Store) Snapshot(ctx context.Context, kinds []*schema.Kind, each func(schema.Record) error) error {
	session, err := s.client.StartSession(options.Session().SetSnapshot(true))
	if err != nil {
		return err
	}
	defer session.EndSession(ctx)
	for i := 0; err == nil && i < len(kinds); i++ {
		err = s.read(driver.NewSessionContext(ctx, session), store.Query{Kind: kinds[i]}, each)
	}
	const snapshotTooOld = 239
	if failure, ok := errors.AsType[driver.ServerError](err); ok && failure.HasErrorCode(snapshotTooOld) {
		return fmt.Errorf("it took longer than MongoDB keeps a snapshot; raise the server's minSnapshotHistoryWindowInSeconds: %w", err)
	}
	return err
}

func (s *Store) read(ctx context.Context, q store.Query, each func(schema.Record) error) error {
	pipeline, err := s.pipeline(ctx, q)
	if err != nil {
		return err
	}
	pace := newPace(ctx)
	defer pace.end()
	cursor, err := s.db.Collection(q.Kind.Type).Aggregate(ctx, pipeline, options.Aggregate().SetBatchSize(pace.first(q)))
	if err != nil {
		return err
	}
	defer func() { _ = cursor.Close(ctx) }()
	for cursor.Next(ctx) {
		record, err := decode(q, cursor.Current)
		if err == nil {
			err = each(record)
		}
		if err == nil {
			err = pace.next(ctx, cursor)
		}
		if err != nil {
			return err
		}
	}
	return cursor.Err()
}

// Plan says how MongoDB would run a query. A walk of the ids without bounds counts as a scan.
func (s *Store) Plan(ctx context.Context, q store.Query) (store.Plan, error) {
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
	return s.total(ctx, q, one("$count", "n"))
}

// Sum implements store.Store.
func (s *Store) Sum(ctx context.Context, q store.Query, field string) (int64, error) {
	return s.total(ctx, q, one("$group", bson.D{{Key: "_id"}, {Key: "n", Value: one("$sum", "$"+field)}}))
}

func (s *Store) total(ctx context.Context, q store.Query, stage bson.D) (int64, error) {
	pipeline, err := s.matching(ctx, q.Where, nil, false)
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

// Ping implements store.Store.
func (s *Store) Ping(ctx context.Context) error { return s.client.Ping(ctx, readpref.Primary()) }

// Close implements store.Store.
func (s *Store) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	return s.client.Disconnect(ctx)
}

// one returns a document with one key.
func one(key string, value any) bson.D { return bson.D{{Key: key, Value: value}} }
