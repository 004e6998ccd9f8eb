package resources

import (
	"testing"

	"rondo/resources/schema"
)

func TestAFilterReadsAsInAQueryString(t *testing.T) {
	for _, c := range []struct{ story, name, json, want string }{
		{"text loses its quotes", "status_eq", `"active"`, "active"},
		{"a number stays as written", "errors_count_gt", `2`, "2"},
		{"a list is joined by commas", "status_in", `["active","pending"]`, "active,pending"},
		{"a list to look for in JSON stays JSON", "metadata_jcont", `["gift"]`, `["gift"]`},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "values", Filters{c.name: []byte(c.json)}.Values(), map[string]string{c.name: c.want})
		})
	}
}

func TestWhereAnExportIsFetched(t *testing.T) {
	for _, c := range []struct {
		story  string
		export Export
		want   schema.Link
	}{
		{"all orders as CSV", Export{ResourceType: "orders", Format: "csv"}, "/api/exports/orders.csv"},
		{"placed orders as JSON", Export{ResourceType: "orders", Format: "json", Filters: Filters{"status_eq": []byte(`"placed"`)}},
			"/api/exports/orders.jsonl?filter%5Bq%5D%5Bstatus_eq%5D=placed"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "link", c.export.link(), c.want)
		})
	}
}

func TestOnlyWhatTheAPIServesCanBeExported(t *testing.T) {
	for _, c := range []struct{ story, typ, want string }{
		{"orders", "orders", ""},
		{"a slip gets a hint", "order", `resource_type - "order" is not a type; the nearest valid one is "orders"`},
		{"sign-ins are not served", "sessions", `resource_type - "sessions" is not a type`},
	} {
		t.Run(c.story, func(t *testing.T) {
			_, err := PublicKind(c.typ)
			wantRefusal(t, err, c.want)
		})
	}
}
