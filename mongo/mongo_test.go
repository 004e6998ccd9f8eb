package mongo

import (
	"strings"
	"testing"

	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/storetest"
	"rondo/tests/servers"
)

func TestContract(t *testing.T) {
	storetest.Run(t, func(t *testing.T) storetest.Opener {
		url := servers.MongoURL(t)
		return func(catalog schema.Catalog) (store.Store, error) { return Open(t.Context(), url, catalog) }
	})
}

func TestANewerFormatIsRefused(t *testing.T) {
	url := servers.MongoURL(t)
	s, err := Open(t.Context(), url, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	if _, err := s.db.Collection("format").UpdateByID(t.Context(), "format", one("$set", one("version", 99))); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), url, nil); err == nil || !strings.Contains(err.Error(), "format 99, written by a newer Rondo") {
		t.Errorf("got %v", err)
	}
}

func TestAStandaloneServerIsRefused(t *testing.T) {
	servers.NeedPrograms(t, "mongod")
	server, err := servers.StartMongo(t.TempDir(), false)
	if err != nil {
		t.Fatal(err)
	}
	defer server.Kill()
	if _, err := Open(t.Context(), server.URL, nil); err == nil || !strings.Contains(err.Error(), "--replSet rs0") {
		t.Errorf("got %v", err)
	}
}
