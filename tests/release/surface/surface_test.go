package surface_test

import (
	"strings"
	"testing"

	"rondo/tests/release/surface"
)

func TestWhichChangesBreakAProgram(t *testing.T) {
	const route = "route POST /api/skus; "
	for _, c := range []struct{ before, after, broken string }{
		{"topic a", "topic a; topic b", ""},
		{"topic a; topic b", "topic b", "topic a is gone"},
		{"attribute skus.code: read=string", "attribute skus.code: read=string update=string", ""},
		{"attribute skus.code: read=string", "attribute skus.code: read=integer", "attribute skus.code has lost read=string"},
		{route + "attribute skus.code: required", route + "attribute skus.code", ""},
		{route + "attribute skus.code", route + "attribute skus.code: required", "attribute skus.code is now required"},
		{route + "topic a", route + "topic a; attribute skus.size: required", "attribute skus.size is now required"},
		{"topic a", route + "topic a; attribute skus.size: required", ""},
	} {
		before, after := surface.Parse(strings.Split(c.before, "; ")), surface.Parse(strings.Split(c.after, "; "))
		got := strings.Join(after.Broken(before), "; ")
		if got != c.broken {
			t.Errorf("from %q to %q: got %q, want %q", c.before, c.after, got, c.broken)
		}
	}
}
