package tasks

import (
	"errors"
	"strings"
	"testing"

	"rondo/service"
)

func TestSweepsInTheSameMillisecondShareNoRecord(t *testing.T) {
	r, err := OpenRedis(t.Context(), "")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = r.Close() }()
	m, lane := marks{redis: r.Client, prefix: "test"}, service.Lane{Job: service.SendWebhooks, Key: "hook"}
	const now = 1_800_000_000_000
	want := func(at int64, batches, records int) {
		t.Helper()
		n, err := m.batches(t.Context(), lane, at)
		marked, markedErr := m.records(t.Context(), lane, at)
		if err := errors.Join(err, markedErr); err != nil || n != batches || len(marked) != records {
			t.Fatalf("%d batches and %d records are marked (%v), want %d and %d", n, len(marked), err, batches, records)
		}
	}
	var first batch
	for i, row := range []struct{ due, taken string }{{"a b", "a b"}, {"b c d", "c d"}, {"a d", ""}} {
		b, err := m.take(t.Context(), lane, strings.Fields(row.due), now)
		if got := strings.Join(b.IDs, " "); err != nil || got != row.taken {
			t.Fatalf("of %s it took %q (%v), want %q", row.due, got, err, row.taken)
		}
		if i == 0 {
			first = b
		}
	}
	want(now, 2, 4)

	later := now + markLife.Milliseconds() + 1
	if err := m.renew(t.Context(), first, later); err != nil {
		t.Fatal(err)
	}
	want(later, 1, 2)
	if err := m.release(t.Context(), first, false); err != nil {
		t.Fatal(err)
	}
	want(later, 0, 0)
}
