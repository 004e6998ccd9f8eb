package storetest

import (
	"cmp"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"pgregory.net/rapid"

	"rondo/resources/schema"
	"rondo/store"
)

// The texts mean something to a regular expression, to GLOB, to LIKE or to MongoDB, and must mean nothing here.
var (
	texts     = []string{"a", "A", "ab", "a.b", ".*", "a+b@x.test", "%", "_", "[a]", "a*", "?", `\`, "a\nb", `{"$ne":1}`, "$name", "É", "é", "z"}
	documents = []string{`{"a":1}`, `{"a":1.0,"b":"1"}`, `{"a":{"b":[1,2]}}`, `{"a":{"b":[2]}}`, `{"a.b":[2]}`, `{"$ne":null}`}
	epoch     = time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)
	values    = map[string][]any{
		"name":    store.Eq("", texts...).Values,
		"weight":  {int64(-1), int64(0), int64(2), int64(10)},
		"count":   {int64(-1), int64(0), int64(1 << 40)},
		"shiny":   {true, false},
		"made_at": {epoch, epoch.Add(time.Millisecond), epoch.AddDate(-100, 0, 0)},
	}
	sortable = []string{"name", "weight", "count", "shiny", "made_at"}
)

type world map[*schema.Kind][]schema.Record

func fill(h harness) world {
	w := world{}
	for i, name := range []string{"a", "", "ab", "z"} {
		w[crates] = append(w[crates], &crate{Base: base(fmt.Sprint("c", i)), Name: name})
	}
	for i := range 60 {
		record := &widget{Base: base(fmt.Sprintf("w%02d", i)), CrateID: []string{"", "c0", "c1", "c2", "gone", "c0", "c2"}[i%7]}
		for field, choices := range values {
			if choice := i % (len(choices) + 1); choice < len(choices) {
				_ = widgets.Field(field).Set(record, choices[choice])
			}
		}
		if i%11 < len(documents) {
			record.Metadata = schema.Object(documents[i%11])
		}
		w[widgets] = append(w[widgets], record)
	}
	var writes []store.Write
	for _, record := range slices.Concat(w[widgets], w[crates]) {
		writes = append(writes, store.Inserting(record))
	}
	h.commit(writes...)
	return w
}

// seedOnce gives the property tests a seed, unless the command line has.
var seedOnce = sync.OnceFunc(func() {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		_ = seed.Value.Set("1")
		_ = flag.Set("rapid.checks", "400")
	}
})

func queries(h harness) {
	w := fill(h)
	seedOnce()
	rapid.Check(h.T, func(t *rapid.T) {
		q := store.Query{Kind: widgets, Where: drawCond(t, widgets, 3)}
		for _, field := range rapid.SliceOfNDistinct(rapid.SampledFrom(sortable), 0, 2, rapid.ID).Draw(t, "sort") {
			q.Sort = append(q.Sort, store.Order{Field: field, Desc: rapid.Bool().Draw(t, "desc")})
		}
		var weight int64
		for _, record := range w.find(q) {
			n, _ := widgets.Field("weight").Get(record).(int64)
			weight += n
		}
		if sum, err := h.Sum(t.Context(), q, "weight"); err != nil || sum != weight {
			t.Fatalf("%+v: weighed %d (%v), want %d", q.Where, sum, err, weight)
		}
		w.check(t, h, q)
	})
}

// check compares a store's count, list and pages with the plain reading of a query.
func (w world) check(t *rapid.T, h harness, q store.Query) {
	want := w.find(q)
	if count, err := h.Count(t.Context(), q); err != nil || int(count) != len(want) {
		t.Fatalf("%+v: counted %d (%v), want %d", q.Where, count, err, len(want))
	}
	check := func(how string, page store.Query, want []schema.Record) {
		got, err := h.Find(t.Context(), page)
		if err != nil || !slices.Equal(ids(got), ids(want)) {
			t.Fatalf("%s of %+v by %v: got %v (%v), want %v", how, q.Where, q.Sort, ids(got), err, ids(want))
		}
	}
	check("all", q, want)
	unsorted := q
	unsorted.AnyOrder = true
	if got, err := h.Find(t.Context(), unsorted); err != nil || !slices.Equal(slices.Sorted(slices.Values(ids(got))), slices.Sorted(slices.Values(ids(want)))) {
		t.Fatalf("%+v in any order: got %v (%v), want %v", q.Where, ids(got), err, ids(want))
	}
	if len(want) == 0 {
		return
	}
	skip := rapid.IntRange(1, len(want)).Draw(t, "skip")
	page := q
	page.Offset, page.Limit = skip, 5
	check("a numbered page", page, want[skip:min(skip+5, len(want))])

	var last []any
	for _, order := range q.Orders() {
		last = append(last, q.Kind.Field(order.Field).Get(want[skip-1]))
	}
	page = q
	page.Where = store.And{q.Where, store.After(q.Orders(), last)}
	check("the rest", page, want[skip:])
}

func ids(records []schema.Record) []string {
	var ids []string
	for _, record := range records {
		ids = append(ids, record.Head().ID)
	}
	return ids
}

func drawCond(t *rapid.T, kind *schema.Kind, depth int) store.Cond {
	field := "name"
	if kind == widgets {
		field = rapid.SampledFrom(sortable).Draw(t, "field")
	}
	value, not := rapid.SampledFrom(values[field]), rapid.Bool().Draw(t, "not")
	members := func() []store.Cond {
		return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) store.Cond { return drawCond(t, kind, depth-1) }), 0, 3).Draw(t, "members")
	}
	switch shape := rapid.IntRange(0, 9).Draw(t, "shape"); {
	case shape == 0 && depth > 0:
		return store.And(members())
	case shape == 1 && depth > 0:
		return store.Or(members())
	case shape == 2 && depth > 0 && kind == widgets:
		return store.Related{Field: "crate_id", Kind: crates, Foreign: "id", Where: drawCond(t, crates, depth-1), Not: not}
	case shape == 2 && depth > 0:
		return store.Related{Field: "id", Kind: widgets, Foreign: "crate_id", Where: drawCond(t, widgets, depth-1), Not: not}
	case shape == 3 && depth > 0 && kind == widgets:
		return store.And{store.Eq("id", "w01", "w02", "w03", "w04", "w07"), drawCond(t, kind, depth)}
	case shape == 4:
		return store.Null{Field: field, Not: not}
	case shape == 5:
		return store.In{Field: field, Values: rapid.SliceOfN(value, 0, 3).Draw(t, "values"), Not: not}
	case shape == 6:
		op := rapid.SampledFrom([]store.Op{store.Less, store.AtMost, store.Greater, store.AtLeast}).Draw(t, "op")
		return store.Compare{Field: field, Op: op, Value: value.Draw(t, "value")}
	case shape == 7:
		return store.Holds{Field: "metadata", Leaves: store.Leaves(rapid.SampledFrom(documents).Draw(t, "document"))}
	default:
		parts := rapid.SliceOfN(rapid.OneOf(rapid.Just(""), rapid.SampledFrom(texts)), 1, 3).Draw(t, "parts")
		return store.Match{Field: "name", Parts: parts, Fold: rapid.Bool().Draw(t, "fold"), Not: not}
	}
}

// find is the plain reading of a query that the stores must agree with.
func (w world) find(q store.Query) []schema.Record {
	found := slices.DeleteFunc(slices.Clone(w[q.Kind]), func(r schema.Record) bool { return !w.holds(q.Where, r) })
	slices.SortFunc(found, func(a, b schema.Record) int {
		for _, order := range q.Orders() {
			f := q.Kind.Field(order.Field)
			if c := compare(f.Get(a), f.Get(b)); c != 0 && order.Desc {
				return -c
			} else if c != 0 {
				return c
			}
		}
		return 0
	})
	return found
}

func (w world) holds(cond store.Cond, r schema.Record) bool {
	get := func(field string) any { return r.Kind().Field(field).Get(r) }
	switch c := cond.(type) {
	case store.And:
		return !slices.ContainsFunc(c, func(member store.Cond) bool { return !w.holds(member, r) })
	case store.Or:
		return slices.ContainsFunc(c, func(member store.Cond) bool { return w.holds(member, r) })
	case store.Null:
		return (get(c.Field) == nil) != c.Not
	case store.In:
		return get(c.Field) != nil && slices.Contains(c.Values, get(c.Field)) != c.Not
	case store.Compare:
		sign := []string{"<", "=", ">"}[compare(get(c.Field), c.Value)+1]
		return get(c.Field) != nil && strings.Contains(string(c.Op), sign)
	case store.Match:
		pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(strings.Join(c.Parts, "\x00")), "\x00", ".*") + "$"
		if c.Fold {
			pattern = "(?i)" + pattern
		}
		text, set := get(c.Field).(string)
		return set && regexp.MustCompile(pattern).MatchString(text) != c.Not
	case store.Holds:
		has := store.Leaves(string(r.Head().Metadata))
		return !slices.ContainsFunc(c.Leaves, func(leaf string) bool { return !slices.Contains(has, leaf) })
	case store.Related:
		return c.Not != slices.ContainsFunc(w[c.Kind], func(other schema.Record) bool {
			return get(c.Field) != nil && c.Kind.Field(c.Foreign).Get(other) == get(c.Field) && w.holds(c.Where, other)
		})
	}
	return true
}

func compare(a, b any) int {
	rank := func(value any) (set int, number int64, text string) {
		switch v := value.(type) {
		case string:
			return 1, 0, v
		case int64:
			return 1, v, ""
		case time.Time:
			return 1, v.UnixMilli(), ""
		case bool:
			return 1, 0, fmt.Sprint(v)
		}
		return 0, 0, ""
	}
	setA, numberA, textA := rank(a)
	setB, numberB, textB := rank(b)
	return cmp.Or(cmp.Compare(setA, setB), cmp.Compare(numberA, numberB), cmp.Compare(textA, textB))
}
