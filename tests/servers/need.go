package servers

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"os/exec"
	"testing"

	"go.mongodb.org/mongo-driver/v2/mongo"
	"go.mongodb.org/mongo-driver/v2/mongo/options"
)

// AllRequired reports whether the tests run under scripts/test, which provides everything.
func AllRequired() bool { return os.Getenv("RONDO_TEST_REQUIRE_ALL") != "" }

// NoMongod reports whether scripts/test could get no mongod, and will say so at its end.
func NoMongod() bool { return os.Getenv("RONDO_TEST_NO_MONGOD") != "" }

// Need skips a test that lacks something. Under scripts/test it fails it instead.
func Need(t testing.TB, have bool, what string) {
	t.Helper()
	switch {
	case have:
	case AllRequired():
		t.Fatalf("this test needs %s", what)
	default:
		t.Skipf("skipped: it needs %s, which scripts/test provides", what)
	}
}

// NeedPrograms is Need for programs on PATH.
func NeedPrograms(t testing.TB, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if program == "mongod" && NoMongod() {
			t.Skip("skipped: it needs mongod")
		}
		_, err := exec.LookPath(program)
		Need(t, err == nil, program)
	}
}

// RedisURL returns the shared Redis. Installations do not get in each other's way on it.
func RedisURL(t testing.TB) string {
	t.Helper()
	Need(t, os.Getenv("RONDO_TEST_REDIS_URL") != "", "RONDO_TEST_REDIS_URL")
	return os.Getenv("RONDO_TEST_REDIS_URL")
}

// MongoURL returns a database of the test's own on the shared MongoDB, and drops it afterwards.
func MongoURL(t testing.TB) string {
	t.Helper()
	if os.Getenv("RONDO_TEST_MONGO_URL") == "" && NoMongod() {
		t.Skip("skipped: it needs MongoDB")
	}
	Need(t, os.Getenv("RONDO_TEST_MONGO_URL") != "", "RONDO_TEST_MONGO_URL")
	u, err := url.Parse(os.Getenv("RONDO_TEST_MONGO_URL"))
	if err != nil {
		t.Fatal("RONDO_TEST_MONGO_URL is not a URL")
	}
	name := "rondo_test_" + rand.Text()[:12]
	u.Path = "/" + name
	// The server that all tests share can stall for a while, as it makes and drops their databases.
	query := u.Query()
	query.Set("serverSelectionTimeoutMS", "90000")
	u.RawQuery = query.Encode()
	t.Cleanup(func() {
		if client, err := mongo.Connect(options.Client().ApplyURI(u.String())); err == nil {
			_ = client.Database(name).Drop(context.Background())
			_ = client.Disconnect(context.Background())
		}
	})
	return u.String()
}
