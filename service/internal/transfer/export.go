package transfer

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
	"rondo/service/internal/change"
	"rondo/service/sheet"
	"rondo/store"
)

const exportPage = 200

// SaveExport checks the type and the filters of an export that is to be fetched later.
func SaveExport(e *resources.Export) error {
	kind, err := resources.PublicKind(e.ResourceType)
	if err != nil {
		return err
	}
	// Read-only integrations see the record, so it may hold no filter on a secret.
	_, err = filter.ParseAll(access.Caller{Role: schema.Reader}, kind, e.Filters.Values())
	return err
}

// Export writes the records of a query, a page at a time. Subscriptions go as an
// import reads them, and every other type as the attributes that the caller may read and the ids that it holds.
func Export(ctx context.Context, shop *change.Shop, who access.Caller, q store.Query, format string, out io.Writer) error {
	fields, names := exportedFields(who, q.Kind)
	if q.Kind == resources.Subscriptions {
		names = intake.Columns
	}
	w := sheet.NewWriter(out, format, names)
	q.Limit = exportPage
	for page, err := range store.Pages(ctx, shop.DB.Store, q) {
		if err != nil {
			return err
		}
		c := shop.Sketch(ctx, who)
		if q.Kind == resources.Subscriptions {
			exportSubscriptions(c, w, page)
		} else {
			exportRecords(w, who.Role, page, fields)
		}
		if err := cmp.Or(c.Result(nil), w.Flush()); err != nil {
			return err
		}
	}
	return w.Flush()
}

func exportedFields(who access.Caller, kind *schema.Kind) (fields []*schema.Field, names []string) {
	for _, f := range kind.Fields {
		if f.Name == "id" || f.Shown && f.Readers.Has(who.Role) || f.Relationship != nil {
			fields = append(fields, f)
			names = append(names, f.Name)
		}
	}
	return fields, names
}

func exportRecords(w *sheet.Writer, role schema.Role, page []schema.Record, fields []*schema.Field) {
	for _, record := range page {
		values := make([]json.RawMessage, len(fields))
		for i, f := range fields {
			values[i] = f.Encode(f.ShownTo(role, record))
		}
		w.Write(values)
	}
}
