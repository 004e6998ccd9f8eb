package sqlite

import (
	"context"
	"errors"
	"path/filepath"
	"strconv"
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

func TestAPingFailsWhileOnlySmallCommitsFit(t *testing.T) {
	s, err := Open(t.Context(), filepath.Join(t.TempDir(), "shop.db"), schema.Catalog{resources.Counters})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	want := func(what string, got, wanted error) {
		t.Helper()
		if !errors.Is(got, wanted) {
			t.Fatalf("%s gave %v, want %v", what, got, wanted)
		}
	}
	allowPages := func(pages string) error {
		limit := func(ctx context.Context, _ *connection) error {
			return s.writer.exec(ctx, "PRAGMA max_page_count="+pages)
		}
		return s.writer.commit(t.Context(), store.CommitDeadline(t.Context(), nil), 0, limit)
	}
	var writes []store.Write
	for i := range 2000 {
		writes = append(writes, store.Inserting(&resources.Counter{Base: schema.Base{ID: strconv.Itoa(i)}}))
	}
	want("a limit", allowPages("3"), nil)
	want("a ping", s.Ping(t.Context()), nil)
	want("a large commit", s.Commit(t.Context(), writes[1:]), store.ErrFull)
	want("a small commit", s.Commit(t.Context(), writes[:1]), nil)
	want("a ping", s.Ping(t.Context()), store.ErrFull)
	want("no limit", allowPages("100000"), nil)
	want("the large commit", s.Commit(t.Context(), writes[1:]), nil)
	want("a ping", s.Ping(t.Context()), nil)
}
