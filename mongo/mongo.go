// Package mongo is the store on a MongoDB replica set, with a collection for each kind.
package mongo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/event"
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
	// callTimeout is store.CallTimeout, unless the URL lets a call wait longer than that for a server.
	callTimeout time.Duration
	counts      turns
	groups      groups
	shared      *sharedReads
	horizon     horizon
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
		ctx, cancel := store.Within(ctx, s.startTimeout())
		defer cancel()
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
	name, timeout := cmp.Or(parsed.Database, defaultDatabase), max(parsed.ServerSelectionTimeout, store.CallTimeout)
	s, silent, err := connect(ctx, url, name, timeout)
	if silent {
		s, _, err = connect(ctx, url, name, timeout) // The driver waits for a first connection that hangs, and makes no other.
	}
	if err == nil {
		if err = prepare(s); err != nil {
			_ = s.Close()
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot use MongoDB at %s: %w", strings.Join(parsed.Hosts, ","), err)
	}
	return s, nil
}

// connect returns a store on a server that can be used. silent is true if it has failed as no server has either answered or refused.
func connect(ctx context.Context, url, database string, callTimeout time.Duration) (s *Store, silent bool, err error) {
	// What the guarantees rest on comes after the URL, so that the URL cannot weaken it.
	journal := true
	connections := &dialer{open: map[*connection]bool{}}
	client, err := driver.Connect(options.Client().SetServerSelectionTimeout(selectTimeout).ApplyURI(url).
		SetDialer(connections).SetServerMonitor(&event.ServerMonitor{TopologyDescriptionChanged: connections.follow}).
		SetReadPreference(readpref.Primary()).SetReadConcern(readconcern.Majority()).
		SetWriteConcern(&writeconcern.WriteConcern{W: "majority", Journal: &journal}))
	if err != nil {
		return nil, false, err
	}
	s = &Store{client: client, db: client.Database(database), callTimeout: callTimeout}
	s.groups.running, s.shared = make(chan struct{}, groupsAtOnce), &sharedReads{latest: map[string]*sharedRead{}}
	if err := s.checkServer(ctx); err != nil {
		silent = driver.IsTimeout(err) && !connections.refused.Load() && ctx.Err() == nil
		_ = s.Close()
		return nil, silent, err
	}
	return s, false, nil
}

// startTimeout is longer, so that a start which finds no server says what it has tried.
func (s *Store) startTimeout() time.Duration { return 2 * s.callTimeout }

func (s *Store) checkServer(ctx context.Context) error {
	ctx, cancel := store.Within(ctx, s.startTimeout())
	defer cancel()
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

// Ping implements store.Store.
func (s *Store) Ping(ctx context.Context) error {
	ctx, cancel := store.Within(ctx, s.callTimeout)
	defer cancel()
	if s.readOnly {
		return s.client.Ping(ctx, readpref.Primary())
	}
	_, err := s.db.Collection("format").UpdateByID(ctx, "format", one("$inc", one("probes", int64(1))))
	return err
}

// Close implements store.Store.
func (s *Store) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	return s.client.Disconnect(ctx)
}

// one returns a document with one key.
func one(key string, value any) bson.D { return bson.D{{Key: key, Value: value}} }
