package service

import (
	"cmp"
	"context"
	"encoding/json"
	"io"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/filter"
	"rondo/service/intake"
	"rondo/service/sheet"
	"rondo/store"
)

const exportPage = 200

func (c *change) saveExport(e *resources.Export) error {
	kind, err := resources.PublicKind(e.ResourceType)
	if err == nil {
		// Read-only integrations see the record, so it may hold no filter on a secret.
		_, err = filter.ParseAll(access.Caller{Role: schema.Reader}, kind, e.Filters.Values())
	}
	return err
}

// Export writes the records of a query that the caller may list, a page at a time. Subscriptions
// go as an import reads them, and every other type as its attributes and the ids that it holds.
func (s *Service) Export(ctx context.Context, who access.Caller, q store.Query, format string, out io.Writer) error {
	if err := cmp.Or(who.May(schema.Read, resources.Exports), who.May(schema.List, q.Kind)); err != nil {
		return err
	}
	columns, names := exportedFields(who, q.Kind)
	if q.Kind == resources.Subscriptions {
		names = intake.Columns
	}
	w := sheet.NewWriter(out, format, names)
	q.Limit = exportPage
	for page, err := range store.Pages(ctx, s.db.Store, q) {
		if err != nil {
			return err
		}
		c := s.begin(s.db.Sketch(ctx), who)
		if q.Kind == resources.Subscriptions {
			c.exportSubscriptions(w, page)
		} else {
			for _, record := range page {
				values := make([]json.RawMessage, len(columns))
				for i, f := range columns {
					values[i] = f.Encode(f.Get(record))
				}
				w.Write(values)
			}
		}
		if err := cmp.Or(c.Result(nil), w.Flush()); err != nil {
			return err
		}
	}
	return w.Flush()
}

func exportedFields(who access.Caller, kind *schema.Kind) (columns []*schema.Field, names []string) {
	for _, f := range kind.Fields {
		if f.Name == "id" || f.Shown && f.Readers.Has(who.Role) || f.Relationship != nil {
			columns, names = append(columns, f), append(names, f.Name)
		}
	}
	return columns, names
}
