// Package unit is the one write path. A use case reads records through a Unit
// and changes them in memory; the unit then commits what differs, guarded by
// the versions that were read, and on a conflict the use case runs again.
package unit

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/store"
)

const maxTries = 100

// DB makes units on a store.
type DB struct {
	Store store.Store
	// RealTime is the wall clock.
	RealTime func() time.Time
	ids      schema.IDs
}

// NewID returns a fresh record id.
func (db *DB) NewID() string { return db.ids.Next(db.RealTime()) }

// Begin returns a unit for reading, or for one attempt at a change.
func (db *DB) Begin(ctx context.Context) *Unit {
	return &Unit{
		Now: db.RealTime().UTC().Truncate(time.Millisecond),
		ctx: ctx, db: db, tables: map[*schema.Kind]*table{}, fresh: map[string]bool{},
	}
}

// Sketch returns a unit that is never committed. It reads faster, as it keeps no values to compare with.
func (db *DB) Sketch(ctx context.Context) *Unit {
	u := db.Begin(ctx)
	u.sketch = true
	return u
}

// Try runs a use case once and commits it. It returns store.ErrConflict if another commit came first.
func (db *DB) Try(ctx context.Context, useCase func(*Unit) error) error {
	u := db.Begin(ctx)
	if err := u.Result(useCase(u)); err != nil {
		return err
	}
	if u.Seal(); len(u.writes) == 0 {
		return nil
	}
	return db.Store.Commit(ctx, u.writes)
}

// Run runs a use case until it commits. It may run several times, so it must act on nothing but its unit.
func (db *DB) Run(ctx context.Context, useCase func(*Unit) error) error {
	return Retry(ctx, func() error { return db.Try(ctx, useCase) })
}

// Retry repeats an attempt while it conflicts, with growing random pauses.
func Retry(ctx context.Context, attempt func() error) error {
	for try := 1; try <= maxTries; try++ {
		if err := attempt(); !errors.Is(err, store.ErrConflict) {
			return err
		}
		if err := Pause(ctx, rand.N(time.Duration(min(try*try, 150))*time.Millisecond)); err != nil {
			return err
		}
	}
	return problem.New(problem.Unavailable, "too many requests are changing the same record; nothing was changed, so try again")
}

// Pause waits, unless ctx ends first.
func Pause(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
