package main

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"time"
)

// floorBatch is the renewals in one transaction of the floor, as in Rondo.
const floorBatch = 100

// floorTable is one thing that any renewal has to write. Its filler stands for the columns that nothing searches.
type floorTable struct {
	name            string
	rows, filler    int
	unique, indexed []string
}

// floorTables come to 3 KB of values for a renewal. The first is updated, and the others are inserted into.
var floorTables = []floorTable{
	{name: "subscriptions", rows: 1, filler: 400, indexed: []string{"due_at"}},
	{name: "runs", rows: 1, filler: 150, unique: []string{"owner_id", "due_at"}},
	{name: "orders", rows: 1, filler: 700, unique: []string{"number"}, indexed: []string{"owner_id"}},
	{name: "lines", rows: 2, filler: 350, indexed: []string{"owner_id"}},
	{name: "transactions", rows: 1, filler: 150, indexed: []string{"owner_id"}},
	{name: "events", rows: 1, filler: 150, indexed: []string{"owner_id"}},
	{name: "deliveries", rows: 1, filler: 670, indexed: []string{"due_at"}},
}

// idAt returns an id as long as Rondo's, which sorts by its place as those do by their time.
func idAt(place int) string { return fmt.Sprintf("A%09d%s", place, rand.Text()[:16]) }

// floor returns the renewals a second of a loop that only writes their records: no reads, no rules, no webhooks.
func (b *bench) floor(ctx context.Context) (rate float64, err error) {
	p := b.newPlace()
	defer p.remove()
	err = p.use(func(db database) error {
		subscriptions, err := layFloor(ctx, db, b.size)
		began, made := time.Now(), b.size
		for batch := range slices.Chunk(subscriptions, floorBatch) {
			if err == nil {
				err = db.commit(ctx, floorRenewals(db, batch, &made)...)
			}
		}
		rate = float64(b.size) / time.Since(began).Seconds()
		return err
	})
	return rate, err
}

// layFloor makes the tables, and returns the ids of n subscriptions that are due.
func layFloor(ctx context.Context, db database, n int) (ids []string, err error) {
	now := db.timeOf(time.Now())
	for _, t := range floorTables {
		if err := db.create(ctx, t.name, t.row(0, "", now), t.unique, t.indexed); err != nil {
			return nil, err
		}
	}
	for err == nil && len(ids) < n {
		some := bulk{table: floorTables[0].name}
		for range min(1000, n-len(ids)) {
			r := floorTables[0].row(len(ids), "", now)
			ids = append(ids, fmt.Sprint(r["id"]))
			some.rows = append(some.rows, r)
		}
		err = db.commit(ctx, some)
	}
	return ids, err
}

var filler = strings.Repeat(rand.Text(), 30)

func (t floorTable) row(place int, ownerID string, due any) row {
	return row{"id": idAt(place), "owner_id": ownerID, "number": int64(place), "due_at": due, "filler": filler[:t.filler]}
}

// floorRenewals returns the writes of a batch. made counts the rows so far.
func floorRenewals(db database, subscriptions []string, made *int) []bulk {
	now, next := db.timeOf(time.Now()), db.timeOf(time.Now().AddDate(0, 1, 0))
	bulks := make([]bulk, len(floorTables))
	for i, t := range floorTables {
		bulks[i] = bulk{table: t.name, update: i == 0}
		for _, id := range subscriptions {
			if i == 0 {
				bulks[i].rows = append(bulks[i].rows, row{"id": id, "due_at": next})
				continue
			}
			for range t.rows {
				*made++
				bulks[i].rows = append(bulks[i].rows, t.row(*made, id, now))
			}
		}
	}
	return bulks
}
