package sqlite

import (
	"cmp"
	"context"
	"math"

	"rondo/store"
	"rondo/store/bundle"
)

// selectFor returns the statement of a read. SQLite sorts whole rows before it gives the first, and so before
// a budget sees any. A sparing read therefore sorts only the ids, and then fetches each row in turn.
// Events have no row of their own to fetch.
func selectFor(ctx context.Context, q store.Query) *statement {
	if !store.IsSparing(ctx) || q.Only != nil || q.Limit == 1 || needsNoSort(q) || bundle.Has(q.Kind) {
		return selectFrom(q)
	}
	picking := q
	// Without a limit SQLite would drop the subquery's order. CROSS JOIN keeps it as the outer loop.
	picking.Limit = cmp.Or(q.Limit, math.MaxInt32)
	ids := selectOf(quote("id"), picking)
	s := &statement{args: ids.args}
	s.add("SELECT " + cells(q) + " FROM (" + ids.String() + ") CROSS JOIN " + quote(q.Kind.Type) + " USING (id)")
	return s
}

// needsNoSort reports whether a query looks records up by their ids, which gives them in order.
func needsNoSort(q store.Query) bool {
	in, ok := q.Where.(store.In)
	return ok && in.Field == "id" && q.Sort == nil
}

// The page caches, in KiB. They share one pool, which any of them can fill, and which takes
// more than twice their sum: the allocator rounds a page and its header up to 8 KiB.
const (
	writerCache = "cache_size(-8192)"
	readerCache = "cache_size(-512)"
)
