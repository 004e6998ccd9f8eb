package servers

import (
	"context"
	"crypto/rand"
	"errors"
	"net/url"
	"os"
	"sync"
	"testing"
	"time"

	"go.mongodb.org/mongo-driver/v2/bson"
	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
)

// Test is a test, or one case of a property test.
type Test interface {
	Cleanup(func())
	Fatal(args ...any)
}

// spare has the databases that tests are done with. A shop's is about 190 files, which mongod keeps open
// for minutes after a drop. With a new one for each scenario it nears its limit of open files, and stalls or dies.
var spare struct {
	sync.Mutex
	list []spareDatabase
}

type spareDatabase struct {
	name string
	left time.Time
}

// settling is longer than mongod keeps the transaction of a process that was killed.
const settling = 25 * time.Second

var sharedMongo = sync.OnceValues(func() (*mongo.Client, error) {
	return mongo.Connect(options.Client().ApplyURI(os.Getenv("RONDO_TEST_MONGO_URL")))
})

// NeedMongo is Need for the shared MongoDB.
func NeedMongo(t testing.TB) {
	t.Helper()
	if os.Getenv("RONDO_TEST_MONGO_URL") == "" && NoMongod() {
		t.Skip("skipped: it needs MongoDB")
	}
	Need(t, os.Getenv("RONDO_TEST_MONGO_URL") != "", "RONDO_TEST_MONGO_URL")
}

// MongoURL returns a database on the shared MongoDB that does not exist yet, and drops it afterwards.
func MongoURL(t testing.TB) string {
	t.Helper()
	NeedMongo(t)
	name := newName()
	t.Cleanup(func() { drop(name) })
	return urlOf(t, name)
}

// EmptyMongoURL returns a database of the test's own without a record. It may have the collections and indexes of an earlier test.
// Call NeedMongo first, and DropSpareDatabases when all tests have ended.
func EmptyMongoURL(t Test) string {
	name := newName()
	spare.Lock()
	if len(spare.list) > 0 && time.Since(spare.list[0].left) > settling {
		name, spare.list = spare.list[0].name, spare.list[1:]
	}
	spare.Unlock()
	t.Cleanup(func() {
		spare.Lock()
		defer spare.Unlock()
		spare.list = append(spare.list, spareDatabase{name, time.Now()})
	})
	if err := empty(context.Background(), name); err != nil {
		t.Fatal(err)
	}
	return urlOf(t, name)
}

// DropSpareDatabases drops what EmptyMongoURL has made.
func DropSpareDatabases() {
	for _, database := range spare.list {
		drop(database.name)
	}
}

func newName() string { return "rondo_test_" + rand.Text()[:12] }

func urlOf(t Test, name string) string {
	u, err := url.Parse(os.Getenv("RONDO_TEST_MONGO_URL"))
	if err != nil {
		t.Fatal("RONDO_TEST_MONGO_URL is not a URL")
	}
	u.Path = "/" + name
	// All tests share the server, and its two cores.
	query := u.Query()
	query.Set("serverSelectionTimeoutMS", "40000")
	u.RawQuery = query.Encode()
	return u.String()
}

func empty(ctx context.Context, name string) error {
	client, err := sharedMongo()
	if err != nil {
		return err
	}
	db := client.Database(name)
	collections, err := db.ListCollectionNames(ctx, bson.D{})
	for _, collection := range collections {
		_, failure := db.Collection(collection).DeleteMany(ctx, bson.D{})
		err = errors.Join(err, failure)
	}
	return err
}

func drop(name string) {
	if client, err := sharedMongo(); err == nil {
		_ = client.Database(name).Drop(context.Background())
	}
}
