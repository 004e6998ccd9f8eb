package filter

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"rondo/resources"
	"rondo/resources/problem"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/store"
)

// A filter is refused in a few words, or is a condition that a store can run. No role may use one that an admin may not.
func FuzzFilter(f *testing.F) {
	kinds := resources.Catalog.Public()
	for i := range kinds {
		for _, seed := range [][2]string{
			{"id_in", "a,b"}, {"reference_or_reference_origin_i_cont_any", "a%,b"}, {"created_at_gteq", "2027-01-31T09:00:00 01:00"},
			{"metadata_jcont", `{"a":[1,2.50]}`}, {"order_customer_email_not_eq_or_null", "A@b.c"}, {"quantity_lt_all", "1,2.0"}, {"guest_true", "1"},
		} {
			f.Add(uint8(i), seed[0], seed[1])
		}
	}
	f.Fuzz(func(t *testing.T, n uint8, name, value string) {
		kind := kinds[int(n)%len(kinds)]
		_, refusedToAdmin := Parse(access.System, kind, name, value)
		for _, role := range []schema.Role{schema.Admin, schema.Reader, schema.Customer, schema.Guest} {
			cond, refusal := Parse(access.Caller{Role: role, CustomerID: "c", MarketID: "m"}, kind, name, value)
			switch {
			case refusal == nil && (refusedToAdmin != nil || cond == nil):
				t.Fatalf("%s got %#v, and an admin %v", role, cond, refusedToAdmin)
			case refusal == nil:
				wantRunnable(t, kind, cond)
			case refusal.Code != problem.FilterNotAllowed && refusal.Code != problem.Unauthorized, len(refusal.Detail) > 1500:
				t.Fatalf("refused with %s: %s", refusal.Code, refusal.Detail)
			}
		}
	})
}

// wantRunnable holds a condition to the contract of store.Cond: stored fields, and values of their types.
func wantRunnable(t *testing.T, kind *schema.Kind, cond store.Cond) {
	switch c := cond.(type) {
	case nil:
	case store.And:
		for _, part := range c {
			wantRunnable(t, kind, part)
		}
	case store.Or:
		wantRunnable(t, kind, store.And(c))
	case store.Related:
		wantValues(t, kind, c.Field)
		wantValues(t, c.Kind, c.Foreign)
		wantRunnable(t, c.Kind, c.Where)
	case store.Compare:
		wantValues(t, kind, c.Field, c.Value)
	case store.In:
		wantValues(t, kind, c.Field, c.Values...)
	case store.Match:
		wantValues(t, kind, c.Field, strings.Join(c.Parts, " "))
	case store.Null:
		wantValues(t, kind, c.Field)
	case store.Holds:
		if kind.Field(c.Field).Type != schema.JSON || len(c.Leaves) == 0 {
			t.Fatalf("%#v would match anything", c)
		}
	default:
		t.Fatalf("no store knows %#v", c)
	}
}

func wantValues(t *testing.T, kind *schema.Kind, name string, values ...any) {
	types := map[schema.Type]any{schema.String: "", schema.Int: int64(0), schema.Bool: false, schema.Time: time.Time{}}
	f := kind.Field(name)
	if !slices.Contains(kind.Fields, f) {
		t.Fatalf("%s stores no %s", kind.Type, name)
	}
	for _, value := range values {
		text, _ := value.(string)
		if reflect.TypeOf(value) != reflect.TypeOf(types[f.Type]) || !utf8.ValidString(text) || strings.Contains(text, "\x00") {
			t.Fatalf("%s.%s cannot hold %#v", kind.Type, name, value)
		}
	}
}
