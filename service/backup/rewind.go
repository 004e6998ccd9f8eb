package backup

import (
	"context"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// Unless it is told how many, a shop that has gone back in time leaves out this many numbers, and some more for each subscription.
const (
	leastSkipped   = 100_000
	skippedForEach = 5
)

// Rewind returns the writes that hold a shop which has gone back in time, and that move its counters past the numbers
// which it may have given out since. skipNumbers is how far, or nil for the usual. They end any restore that is under way.
func Rewind(ctx context.Context, s store.Store, installation *resources.Installation, skipNumbers *int64, now time.Time) ([]store.Write, error) {
	subscriptions, err := s.Count(ctx, store.Query{Kind: resources.Subscriptions})
	if err != nil {
		return nil, err
	}
	skip := leastSkipped + skippedForEach*subscriptions
	if skipNumbers != nil {
		skip = *skipNumbers
	}
	counters, err := s.Find(ctx, store.Query{Kind: resources.Counters})
	if err != nil {
		return nil, err
	}
	installation.Hold(now)
	installation.Restoring = ""
	field := resources.Installations.Field
	writes := []store.Write{store.Updating(installation, field("held"), field("rewound_at"), field("restoring"))}
	for _, kind := range []*schema.Kind{resources.Orders, resources.Subscriptions} {
		if !slices.Contains(schema.IDsOf(counters), kind.Type) {
			writes = append(writes, store.Inserting(&resources.Counter{Base: schema.Base{ID: kind.Type, Version: 1, CreatedAt: now, UpdatedAt: now}, Taken: skip}))
		}
	}
	for _, counter := range schema.Typed[*resources.Counter](counters) {
		counter.Taken += skip
		writes = append(writes, store.Updating(counter, resources.Counters.Field("taken")))
	}
	return writes, nil
}
