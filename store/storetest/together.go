package storetest

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"rondo/resources/schema"
	"rondo/store"
)

func alikeWrites(h harness) {
	var all []*widget
	var writes []store.Write
	for i := range 45 {
		all = append(all, &widget{Base: base(fmt.Sprintf("w%02d", i)), Name: []string{"", "a"}[i%2], Count: int64(i % 3), Tags: []string{"same"}})
		writes = append(writes, store.Inserting(all[i]))
	}
	records := func() (records []schema.Record) {
		for _, w := range all {
			records = append(records, w)
		}
		return records
	}
	each := func(write func(*widget) store.Write) (writes []store.Write) {
		for _, w := range all {
			writes = append(writes, write(new(*w)))
		}
		return writes
	}
	polish := func(w *widget) store.Write {
		w.Shiny = true
		return store.Updating(w, widgets.Field("shiny"))
	}
	remove := func(w *widget) store.Write { return store.Deleting(w) }
	h.commit(writes...)
	h.wantAll(widgets, records()...)

	polishing, removing := each(polish), each(remove)
	h.commit(store.Updating(all[30]))
	again := each(func(w *widget) store.Write {
		w.ID = strings.Replace(w.ID, "w0", "v0", 1)
		return store.Inserting(w)
	})
	for name, stale := range map[string][]store.Write{"updates": polishing, "deletions": removing, "inserts": again} {
		if err := h.Commit(h.Context(), stale); !errors.Is(err, store.ErrConflict) {
			h.Errorf("%s of which some are stale: got %v, want a conflict", name, err)
		}
	}
	h.wantAll(widgets, records()...)

	h.commit(each(polish)...)
	for _, w := range all {
		polish(w)
	}
	h.wantAll(widgets, records()...)
	h.commit(each(remove)...)
	h.wantAll(widgets)
}

// commitsTogether has every third commit conflict, after its first write.
func commitsTogether(h harness) {
	const commits = 60
	h.commit(store.Inserting(&widget{Base: base("taken"), Code: "taken"}))
	won := h.race(commits, func(i int) []store.Write {
		code := []string{"taken", "", ""}[i%3]
		return []store.Write{store.Inserting(&crate{Base: base(fmt.Sprintf("%02d", i))}), store.Inserting(&widget{Base: base(fmt.Sprint(i)), Code: code})}
	})
	var want []schema.Record
	for i := range commits {
		if i%3 != 0 {
			want = append(want, &crate{Base: base(fmt.Sprintf("%02d", i))})
		}
	}
	h.wantAll(crates, want...)
	if int(won) != len(want) {
		h.Errorf("%d commits said that they were made, and %d were", won, len(want))
	}
}

// readsAfterCommits has many ask for the same record, each just after it has added to it.
func readsAfterCommits(h harness) {
	h.commit(store.Inserting(&widget{Base: base("a")}))
	var committed atomic.Int64
	var readers sync.WaitGroup
	for i := range 12 {
		readers.Go(func() {
			for range 25 {
				if i == 0 && h.Commit(h.Context(), []store.Write{store.Incrementing(widgets, "a", "count", 1)}) == nil {
					committed.Add(1)
				}
				least := committed.Load()
				found, err := h.Find(h.Context(), store.Query{Kind: widgets, Where: store.Eq("id", "a")})
				if err != nil || len(found) != 1 || schema.Typed[*widget](found)[0].Count < least {
					h.Errorf("after %d commits: got %+v (%v)", least, found, err)
				}
			}
		})
	}
	readers.Wait()
	if committed.Load() != 25 {
		h.Errorf("%d of 25 commits were made", committed.Load())
	}
}
