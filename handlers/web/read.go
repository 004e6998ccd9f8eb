package web

import (
	"strconv"

	"github.com/gorilla/mux"

	"rondo/resources/schema"
	"rondo/service"
	"rondo/store"
)

const (
	pageSize = 25
	// maxShown bounds a list that has no pages, such as the options of an input.
	maxShown = 500
)

var newestFirst = []store.Order{{Field: "id", Desc: true}}

func (v *visit) list(q store.Query) []schema.Record {
	if v.err != nil || v.who.ClosedTo(q.Kind) {
		return nil
	}
	records, _, err := v.site.Service.List(v.Context(), v.who, service.Listing{Query: q})
	v.fail(err)
	return records
}

// all returns the oldest records that the visitor may list.
func all[T schema.Record](v *visit, where store.Cond) []T {
	return schema.Typed[T](v.list(store.Query{Kind: schema.KindOf[T](), Where: where, Limit: maxShown}))
}

// byID returns the records that the visitor can list, of some ids.
func byID[T schema.Record](v *visit, ids ...string) map[string]T {
	found := map[string]T{}
	for _, record := range schema.Typed[T](v.list(store.Query{Kind: schema.KindOf[T](), Where: store.Eq("id", ids...)})) {
		found[record.Head().ID] = record
	}
	return found
}

// get returns a record that the visitor can reach, or nil.
func get[T schema.Record](v *visit, id string) (found T) {
	if id == "" || v.err != nil || v.who.ClosedTo(schema.KindOf[T]()) {
		return found
	}
	record, err := v.site.Service.Get(v.Context(), v.who, schema.KindOf[T](), id)
	if found, _ = record.(T); !isNotFound(err) {
		v.fail(err)
	}
	return found
}

func (v *visit) id() string { return mux.Vars(v.Request)["id"] }

// pager is the way to the pages before and after.
type pager struct {
	Previous, Next string
	// Count is set only for a list that was counted.
	Count int64
}

// paged is pageOf for a known type.
func paged[T schema.Record](v *visit, param string, l service.Listing, fetch func(service.Listing) ([]schema.Record, service.Totals, error)) ([]T, pager) {
	l.Kind = schema.KindOf[T]()
	records, p := pageOf(v, param, l, fetch)
	return schema.Typed[T](records), p
}

// pageOf returns the page that a parameter names. It reads one record more, to learn whether another page follows.
func pageOf(v *visit, param string, l service.Listing, fetch func(service.Listing) ([]schema.Record, service.Totals, error)) ([]schema.Record, pager) {
	number, _ := strconv.Atoi(v.param(param)) // Anything else is the first.
	number, size := min(max(number, 1), 1_000_000), max(l.Limit, pageSize)
	l.Offset, l.Limit = (number-1)*size, size+1
	records, totals, err := fetch(l)
	v.fail(err)
	p := pager{Count: totals.Count}
	if number > 1 {
		p.Previous = v.with(param, strconv.Itoa(number-1))
	}
	if len(records) > size {
		records, p.Next = records[:size], v.with(param, strconv.Itoa(number+1))
	}
	return records, p
}

func (v *visit) fetch(l service.Listing) ([]schema.Record, service.Totals, error) {
	return v.site.Service.List(v.Context(), v.who, l)
}

// newest is paged for the latest records first.
func newest[T schema.Record](v *visit, param string, where store.Cond) ([]T, pager) {
	return paged[T](v, param, service.Listing{Query: store.Query{Where: where, Sort: newestFirst}}, v.fetch)
}

func pluck[T any](records []T, text func(T) string) []string {
	texts := make([]string, len(records))
	for i, record := range records {
		texts[i] = text(record)
	}
	return texts
}
