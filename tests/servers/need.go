package servers

import (
	"os"
	"os/exec"
	"testing"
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
