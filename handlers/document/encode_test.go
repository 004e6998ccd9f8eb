package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service"
	"rondo/service/graph"
)

// filled returns a record with a value in each plain field, and texts that need every kind of escape.
func filled(kind *schema.Kind, id string) schema.Record {
	record := kind.New()
	for i, f := range kind.Fields {
		texts := []any{"plain", "a \"quote\" \\ <b> & \u2028", "é\n\x01\xff", nil}
		_ = f.Set(record, map[schema.Type]any{
			schema.String: texts[i%len(texts)], schema.Int: int64(i*1234 - 9000), schema.Bool: i%2 == 0, schema.Time: time.UnixMilli(1_800_000_000_123).UTC(),
		}[f.Type])
	}
	record.Head().ID, record.Head().Metadata = id, `{"a": ["<", 1.50]}`
	if o, ok := record.(*resources.Order); ok {
		o.TaxRate = "0.0825"
	}
	if d, ok := record.(*resources.Delivery); ok {
		d.Body = `{"data": null}`
	}
	return record
}

func TestADocumentIsWhatTheLibraryWouldWrite(t *testing.T) {
	site := service.Site{URL: "https://shop.test/a&b", OrganizationID: "org", TestMode: true}
	for _, kind := range slices.Concat(resources.Served, resources.Reports) {
		var include []string
		for _, r := range kind.Followable() {
			include = append(include, r.Name)
		}
		found := 0
		g, _ := graph.Load([]schema.Record{filled(kind, "one")}, graph.NewInclude(include), func(r *schema.Relationship, target *schema.Kind, keys []string) ([]schema.Record, error) {
			if found++; found%3 == 0 {
				return nil, nil
			}
			related := filled(target, fmt.Sprint("related", found))
			return []schema.Record{related}, target.Field(r.Foreign).Set(related, keys[0])
		})
		for _, w := range []Writer{
			{Site: site, Role: schema.Admin}, {Site: site, Role: schema.Reader}, {Site: site, Role: schema.Guest},
			{Role: schema.Admin, Fields: map[string][]string{kind.Type: {"created_at"}}}, {Role: schema.Admin, Fields: map[string][]string{kind.Type: {"order"}}},
		} {
			for many, payload := range map[bool]any{false: w.One(g), true: w.Many(g)} {
				var got bytes.Buffer
				want, err := json.Marshal(payload)
				if err := errors.Join(err, w.Stream(&got, g, Frame{Many: many})); err != nil || got.String() != string(want) {
					t.Fatalf("%s for %v (%v):\n got %s\nwant %s", kind.Type, w.Role, err, &got, want)
				}
			}
		}
	}
}

func TestAShoppersTokenGoesToNoGateway(t *testing.T) {
	for _, url := range []string{"https://shop.test/cart?accessToken=SECRET", "https://shop.test/cart#accessToken=SECRET"} {
		order := &resources.Order{Checkout: resources.Checkout{CartURL: url}}
		sent, err := Render(service.Site{}, schema.Admin, &graph.Graph{Primary: []schema.Record{order}})
		if err != nil || bytes.Contains(sent, []byte("SECRET")) || !bytes.Contains(sent, []byte("https://shop.test/cart")) {
			t.Errorf("%s is sent as %s (%v)", url, sent, err)
		}
	}
}
