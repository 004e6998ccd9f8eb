package changetest

import (
	"context"
	"errors"
	"log"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"rondo/resources"
	"rondo/sqlite"
	"rondo/store"
)

// shared is the one store of a test binary, as making its tables takes far longer than any test.
var shared *emptiable

// Main runs a package's tests with a temporary store. Call it from TestMain.
func Main(m *testing.M) {
	dir, err := os.MkdirTemp("", "changetest")
	if err != nil {
		log.Fatal(err)
	}
	opened, err := sqlite.Open(context.Background(), filepath.Join(dir, "shop.db"), resources.Catalog)
	if err != nil {
		log.Fatal(errors.Join(err, os.RemoveAll(dir)))
	}
	shared = &emptiable{Store: opened, deletions: map[string]store.Write{}}
	m.Run()
	err = errors.Join(opened.Close(), os.RemoveAll(dir))
	if err != nil {
		log.Fatal(err)
	}
}

// emptiable is the real store, with a note of the records in it, so that it can be emptied without reading every table.
type emptiable struct {
	store.Store
	mu        sync.Mutex
	deletions map[string]store.Write
}

func (e *emptiable) Commit(ctx context.Context, writes []store.Write) error {
	e.mu.Lock()
	defer e.mu.Unlock()
	if err := e.Store.Commit(ctx, writes); err != nil {
		return err
	}
	for _, w := range writes {
		key := w.Kind.Type + " " + w.ID
		switch w.Action {
		case store.Insert:
			e.deletions[key] = store.Write{Action: store.Delete, Kind: w.Kind, ID: w.ID, Version: 1}
		case store.Update:
			e.deletions[key] = store.Write{Action: store.Delete, Kind: w.Kind, ID: w.ID, Version: w.Version + 1}
		case store.Delete:
			delete(e.deletions, key)
		}
	}
	return nil
}

func (e *emptiable) empty() error {
	return e.Commit(context.Background(), slices.Collect(maps.Values(e.deletions)))
}
