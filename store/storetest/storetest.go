// Package storetest is the one suite that every store must pass.
package storetest

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"rondo/resources/schema"
	"rondo/store"
)

// Opener opens a store. Each call opens the same database, which starts empty.
type Opener func(schema.Catalog) (store.Store, error)

type widget struct {
	schema.Base
	Name    string    `attr:"name"`
	Code    string    `attr:"code"`
	Count   int64     `attr:"count"`
	Weight  *int64    `attr:"weight"`
	Shiny   bool      `attr:"shiny"`
	MadeAt  time.Time `attr:"made_at"`
	Tags    []string  `attr:"tags"`
	CrateID string    `rel:"crate>crates"`
}

type crate struct {
	schema.Base
	Name string `attr:"name"`
}

// laterCrate is a crate as a later release might declare it.
type laterCrate struct {
	crate
	Sealed bool   `attr:"sealed" default:"true"`
	Label  string `attr:"label"`
}

var (
	widgets = schema.Declare[*widget](schema.Kind{
		Type: "widgets", Indexes: []schema.Index{schema.Unique("code"), schema.By("crate_id"), schema.By("name", "made_at")},
	})
	crates      = schema.Declare[*crate](schema.Kind{Type: "crates"})
	laterCrates = schema.Declare[*laterCrate](schema.Kind{Type: "crates", Indexes: []schema.Index{schema.Unique("label")}})
	catalog     = schema.NewCatalog(widgets, crates)
)

func (*widget) Kind() *schema.Kind     { return widgets }
func (*crate) Kind() *schema.Kind      { return crates }
func (*laterCrate) Kind() *schema.Kind { return laterCrates }

func base(id string) schema.Base { return schema.Base{ID: id, Version: 1} }

type harness struct {
	*testing.T
	store.Store
	open Opener
}

// Run runs the suite. database returns the opener of a new, empty database.
func Run(t *testing.T, database func(*testing.T) Opener) {
	for name, test := range map[string]func(harness){
		"a record reads back as written":                     roundTrip,
		"a commit fails whole":                               failsWhole,
		"one of many racing updates wins":                    oneWinner,
		"increments are exact and never go below zero":       increments,
		"nulls do not collide in a unique index":             uniqueNulls,
		"a later declaration opens the data":                 laterDeclaration,
		"queries agree with a plain reading of each":         queries,
		"events that share rows are found like any others":   bundledQueries,
		"an event in a shared row can be changed or deleted": bundledChanges,
		"a delivery's body reads back as written":            squeezedBodies,
		"many writes that are alike fail whole":              alikeWrites,
		"commits that come together stand or fall alone":     commitsTogether,
		"a read sees each commit before it":                  readsAfterCommits,
		"a relationship to very many records can be asked":   wideRelated,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			h := harness{T: t, open: database(t)}
			test(h.reopen(catalog))
		})
	}
}

func (h harness) reopen(catalog schema.Catalog) harness {
	s, err := h.open(catalog)
	if err != nil {
		h.Fatal(err)
	}
	h.Cleanup(func() { _ = s.Close() })
	h.Store = s
	return h
}

func (h harness) commit(writes ...store.Write) {
	h.Helper()
	if err := h.Commit(h.Context(), writes); err != nil {
		h.Fatal(err)
	}
}

func (h harness) wantAll(kind *schema.Kind, want ...schema.Record) {
	h.Helper()
	got, err := h.Find(h.Context(), store.Query{Kind: kind})
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(laterCrate{})); err != nil || diff != "" {
		h.Fatalf("%s (-want +got): %v\n%s", kind.Type, err, diff)
	}
}

func roundTrip(h harness) {
	full := &widget{
		Base: base("a"), Name: `{"$ne":1} '; -- ünï 🙂`, Count: -1 << 62, Weight: new(int64(0)), Shiny: true,
		MadeAt: time.Date(1969, 12, 31, 23, 59, 59, 999e6, time.UTC), Tags: []string{"$x", ""},
	}
	full.Metadata = `{"z":1,"$a.b":{"":123456789012345678901234567890.10}}`
	empty := &widget{Base: base("b")}
	h.commit(store.Inserting(empty), store.Inserting(full))
	h.reopen(catalog).wantAll(widgets, full, empty)

	full.Name, full.Weight, full.Metadata, full.Count = "", nil, "", 7
	h.commit(store.Updating(full, widgets.Field("name"), widgets.Field("weight"), widgets.Field("metadata")), store.Deleting(empty))
	full.Count = -1 << 62 // It was not among the fields.
	h.wantAll(widgets, full)
}

func failsWhole(h harness) {
	kept := &widget{Base: base("a"), Code: "taken", Count: 2}
	h.commit(store.Inserting(kept))
	stale := func() *widget { return &widget{Base: schema.Base{ID: "a", Version: 9}} }
	for name, bad := range map[string]store.Write{
		"a taken id":               store.Inserting(&widget{Base: base("a")}),
		"a taken unique value":     store.Inserting(&widget{Base: base("b"), Code: "taken"}),
		"a stale update":           store.Updating(stale()),
		"a stale delete":           store.Deleting(stale()),
		"an update of nothing":     store.Updating(&widget{Base: base("none")}),
		"taking more than is left": store.Incrementing(widgets, "a", "count", -3),
		"an increment of nothing":  store.Incrementing(widgets, "none", "count", 1),
	} {
		for _, writes := range [][]store.Write{{bad}, {store.Inserting(&crate{Base: base("c")}), bad}} {
			if err := h.Commit(h.Context(), writes); !errors.Is(err, store.ErrConflict) {
				h.Errorf("%s: got %v, want a conflict", name, err)
			}
		}
	}
	h.wantAll(crates)
	h.wantAll(widgets, kept)
}

// race commits from n goroutines at once, and returns how many succeeded.
func (h harness) race(n int, writes func(i int) []store.Write) int64 {
	var won atomic.Int64
	var racers sync.WaitGroup
	for i := range n {
		racers.Go(func() {
			if err := h.Commit(h.Context(), writes(i)); err == nil {
				won.Add(1)
			} else if !errors.Is(err, store.ErrConflict) {
				h.Error(err)
			}
		})
	}
	racers.Wait()
	return won.Load()
}

func oneWinner(h harness) {
	const rounds = 20
	h.commit(store.Inserting(&widget{Base: base("a")}))
	for round := range int64(rounds) {
		if won := h.race(8, func(i int) []store.Write {
			return []store.Write{
				store.Inserting(&crate{Base: base(fmt.Sprint(round, "-", i))}),
				store.Updating(&widget{Base: schema.Base{ID: "a", Version: round + 1}}),
			}
		}); won != 1 {
			h.Fatalf("round %d had %d winners", round, won)
		}
	}
	if count, err := h.Count(h.Context(), store.Query{Kind: crates}); count != rounds {
		h.Errorf("the winners wrote %d crates (%v), want %d", count, err, rounds)
	}
}

func increments(h harness) {
	h.commit(store.Inserting(&widget{Base: base("a"), Count: 31}))
	if won := h.race(20, func(int) []store.Write { return []store.Write{store.Incrementing(widgets, "a", "count", -2)} }); won != 15 {
		h.Errorf("%d took 2 of 31, want 15", won)
	}
	h.wantAll(widgets, &widget{Base: base("a"), Count: 1})
}

func uniqueNulls(h harness) {
	a, b, c := &widget{Base: base("a")}, &widget{Base: base("b")}, &widget{Base: base("c"), Code: "x"}
	h.commit(store.Inserting(a), store.Inserting(b), store.Inserting(c))
	heir := &widget{Base: base("d"), Code: "x"}
	c.Code = ""
	h.commit(store.Inserting(heir), store.Updating(c, widgets.Field("code")))
	h.wantAll(widgets, a, b, c, heir)
}

func laterDeclaration(h harness) {
	old := crate{Base: base("a"), Name: "old"}
	h.commit(store.Inserting(&old))
	later := h.reopen(schema.NewCatalog(laterCrates))
	added := &laterCrate{crate: crate{Base: base("b")}, Label: "new"}
	later.commit(store.Inserting(added))
	later.wantAll(laterCrates, &laterCrate{crate: old, Sealed: true}, added)
}

func wideRelated(h harness) {
	var writes []store.Write
	for i := range 1200 {
		writes = append(writes, store.Inserting(&crate{Base: base(fmt.Sprint(i)), Name: fmt.Sprint(i > 0)}))
	}
	for _, id := range []string{"", "0", "1", "1199", "gone"} {
		writes = append(writes, store.Inserting(&widget{Base: base("in " + id), CrateID: id}))
	}
	h.commit(writes...)
	for not, want := range map[bool]int64{false: 2, true: 3} {
		where := store.Related{Field: "crate_id", Kind: crates, Foreign: "id", Where: store.Eq("name", "true"), Not: not}
		if count, err := h.Count(h.Context(), store.Query{Kind: widgets, Where: where}); count != want {
			h.Errorf("with Not %v: got %d (%v), want %d", not, count, err, want)
		}
	}
}
