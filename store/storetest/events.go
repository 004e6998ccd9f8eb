package storetest

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"pgregory.net/rapid"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
	"rondo/store/bundle"
)

var eventCatalog = schema.Catalog{resources.Events, resources.Deliveries, crates}

// history returns the events of some commits. Most can share rows, and some cannot for each reason there is.
func history() (events []*resources.Event) {
	var ids schema.IDs
	for commit := range 6 {
		var own []*resources.Event
		for i := range []int{1, 9, 40, 3, 12, 2}[commit] {
			n := len(events) + i
			typ := []string{"orders", "orders", "runs"}[n%3]
			e := &resources.Event{
				Name: typ + []string{".place", ".pay", ".place_again", ".a.b"}[n%4], ResourceType: typ, ResourceID: fmt.Sprint("c", n/3%5+n%2*commit),
				Actor: []string{"system", "customer:1"}[n/17%2], Message: []string{"a", "Order 1 was placed: at 09:00", "$name", "z"}[n%4],
			}
			e.Version, e.CreatedAt = 1, epoch.AddDate(0, 0, commit)
			switch n % 19 {
			case 5:
				e.Message = []string{"a|b", `"quoted"`, "é", ""}[n%4]
			case 11:
				e.Changes = resources.Changes{"name": {[]byte("1"), []byte("2")}}
			case 14:
				e.ResourceType = "other"
			}
			own = append(own, e)
		}
		bundle.Number(own, func() string { return ids.Next(epoch) })
		events = append(events, own...)
	}
	return events
}

func fillWithEvents(h harness) world {
	w := world{}
	for i, e := range history() {
		w[resources.Events] = append(w[resources.Events], e)
		if i%5 == 0 {
			w[resources.Deliveries] = append(w[resources.Deliveries], &resources.Delivery{Base: base(fmt.Sprintf("d%02d", i)), EventID: e.ID, Topic: e.Name})
		}
	}
	w[resources.Deliveries] = append(w[resources.Deliveries], &resources.Delivery{Base: base("none")}, &resources.Delivery{Base: base("short"), EventID: "B"})
	for i := range 12 {
		w[crates] = append(w[crates], &crate{Base: base(fmt.Sprint("c", i))})
	}
	var writes []store.Write
	for _, record := range slices.Concat(w[resources.Events], w[resources.Deliveries], w[crates]) {
		writes = append(writes, store.Inserting(record))
	}
	h.commit(writes...)
	if rows, err := h.Count(h.Context(), store.Query{Kind: bundle.Rows}); err != nil || int(rows) > len(w[resources.Events])/2 {
		h.Fatalf("%d events take %d rows (%v)", len(w[resources.Events]), rows, err)
	}
	return w
}

var eventFields = []string{"id", "name", "resource_type", "resource_id", "message", "actor", "created_at", "version"}

func (w world) drawEventCond(t *rapid.T, depth int) store.Cond {
	field, not := rapid.SampledFrom(eventFields).Draw(t, "field"), rapid.Bool().Draw(t, "not")
	value := rapid.Map(rapid.SampledFrom(w[resources.Events]), resources.Events.Field(field).Get).Filter(func(v any) bool { return v != nil })
	if field == "id" {
		value = rapid.Custom(func(t *rapid.T) any {
			id := rapid.SampledFrom(ids(w[resources.Events])).Draw(t, "id")
			return rapid.SampledFrom([]string{id, id, id + "z", id[:25], id[:24] + "é"}).Draw(t, "like it")
		})
	}
	members := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) store.Cond { return w.drawEventCond(t, depth-1) }), 0, 3)
	switch shape := rapid.IntRange(0, 8).Draw(t, "shape"); {
	case shape == 0 && depth > 0:
		return store.And(members.Draw(t, "members"))
	case shape == 1 && depth > 0:
		return store.Or(members.Draw(t, "members"))
	case shape == 2:
		return store.Related{Field: "id", Kind: resources.Deliveries, Foreign: "event_id", Where: store.Match{Field: "topic", Parts: []string{"orders", ""}}, Not: not}
	case shape == 3:
		return store.Null{Field: rapid.SampledFrom([]string{"message", "changes", "name"}).Draw(t, "nullable"), Not: not}
	case shape == 4:
		return store.Match{Field: rapid.SampledFrom(eventFields[:6]).Draw(t, "text"), Parts: []string{"", rapid.SampledFrom([]string{"a", "B", "place", "1"}).Draw(t, "part")}, Not: not}
	case shape == 5:
		op := rapid.SampledFrom([]store.Op{store.Less, store.AtMost, store.Greater, store.AtLeast}).Draw(t, "op")
		return store.Compare{Field: field, Op: op, Value: value.Draw(t, "value")}
	}
	return store.In{Field: field, Values: rapid.SliceOfN(value, 0, 3).Draw(t, "values"), Not: not && rapid.Bool().Draw(t, "really")}
}

func bundledQueries(h harness) {
	h = h.reopen(eventCatalog)
	w := fillWithEvents(h)
	h.wantAll(resources.Events, w[resources.Events]...)
	seedOnce()
	rapid.Check(h.T, func(t *rapid.T) {
		q := store.Query{Kind: resources.Events, Where: w.drawEventCond(t, 2)}
		for _, field := range rapid.SliceOfNDistinct(rapid.SampledFrom(eventFields), 0, 2, rapid.ID).Draw(t, "sort") {
			q.Sort = append(q.Sort, store.Order{Field: field, Desc: rapid.Bool().Draw(t, "desc")})
		}
		w.check(t, h, q)

		through := store.Related{Field: "id", Kind: resources.Events, Foreign: "resource_id", Where: q.Where, Not: rapid.Bool().Draw(t, "none")}
		owners := crates
		if rapid.Bool().Draw(t, "by id") {
			owners, through.Field, through.Foreign = resources.Deliveries, "event_id", "id"
		}
		where := store.And{through}
		// Beside a list of ids, MongoDB joins.
		if rapid.Bool().Draw(t, "joined") {
			where = append(where, store.Eq("id", ids(w[owners])...))
		}
		w.check(t, h, store.Query{Kind: owners, Where: where})
	})
}

func bundledChanges(h harness) {
	h = h.reopen(eventCatalog)
	events := fillWithEvents(h)[resources.Events]
	note := func(e schema.Record, text string) store.Write {
		e.Head().Reference = text
		return store.Updating(e, resources.Events.Field("reference"))
	}
	copyOf := func(i int) schema.Record { return new(*schema.Typed[*resources.Event](events)[i]) }

	stale := copyOf(3)
	stale.Head().Version = 2
	if err := h.Commit(h.Context(), []store.Write{note(copyOf(2), "lost"), note(stale, "lost")}); !errors.Is(err, store.ErrConflict) {
		h.Errorf("a stale update: got %v, want a conflict", err)
	}
	h.wantAll(resources.Events, events...)

	// Each racer takes another event of the same row, and tries until it is through.
	var racers sync.WaitGroup
	for i := 1; i <= 4; i++ {
		write := note(events[i], fmt.Sprint("note ", i))
		racers.Go(func() {
			err := store.ErrConflict
			for try := 0; try < 10 && errors.Is(err, store.ErrConflict); try++ {
				err = h.Commit(h.Context(), []store.Write{write})
			}
			if err != nil {
				h.Error(err)
			}
		})
	}
	racers.Wait()
	h.wantAll(resources.Events, events...)

	var left []schema.Record
	var writes []store.Write
	for i, e := range events {
		if i < 14 || i%7 == 0 {
			writes = append(writes, store.Deleting(e))
			continue
		}
		left = append(left, e)
		if i%9 == 0 {
			writes = append(writes, note(e, "kept"))
		}
	}
	h.commit(writes...)
	h.wantAll(resources.Events, left...)
}

func squeezedBodies(h harness) {
	h = h.reopen(eventCatalog)
	d := &resources.Delivery{Base: base("a"), Body: `{"data":{"links":{"self":"https://shop.test/api/orders/1"}},"é":"https://shop.test/api/orders/1/x"}`}
	empty := &resources.Delivery{Base: base("b")}
	h.commit(store.Inserting(d), store.Inserting(empty))
	h.wantAll(resources.Deliveries, d, empty)
	d.Body, empty.Body = "", "{}"
	h.commit(store.Updating(d, resources.Deliveries.Field("body")), store.Updating(empty, resources.Deliveries.Field("body")))
	h.wantAll(resources.Deliveries, d, empty)
}
