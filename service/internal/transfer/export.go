package transfer

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/filter"
	"rondo/service/intake"
	"rondo/service/internal/change"
	"rondo/service/internal/ledger"
	"rondo/service/memory"
	"rondo/service/sheet"
	"rondo/service/unit"
	"rondo/store"
)

// A page has at most so many records, and fewer if they and their parts are larger than exportPageBytes.
const (
	exportPage      = 200
	exportPageBytes = memory.StreamBytes
)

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
	for where := q.Where; ; {
		memory.Of(ctx).NextPage()
		c, page, err := readPage(ctx, shop, who, q)
		if errors.Is(err, memory.ErrOverCap) {
			q.Limit = max(q.Limit/4, 1)
			continue
		}
		if err != nil || len(page) == 0 {
			return cmp.Or(err, w.Flush())
		}
		after := store.After(q.Orders(), sortValues(q, page[len(page)-1]))
		if q.Kind == resources.Memberships && who.Limited() {
			hideForeignSubscriptions(c, page)
		}
		if q.Kind == resources.Subscriptions {
			exportSubscriptions(c, w, page)
		} else {
			exportRecords(w, who.Role, page, fields)
		}
		if err := cmp.Or(c.Result(nil), w.Flush()); err != nil || len(page) < q.Limit {
			return err
		}
		q.Where = store.And{where, after}
		q.Limit = min(q.Limit+q.Limit/4+1, exportPage)
	}
}

// readPage reads a page and its parts. Unless that is one record, it fails with memory.ErrOverCap if they are too large.
func readPage(ctx context.Context, shop *change.Shop, who access.Caller, q store.Query) (*change.Change, []schema.Record, error) {
	capped, spend := q.Limit > 1, store.BudgetOf(memory.Capped(ctx, exportPageBytes))
	c := shop.Sketch(store.WithBudget(ctx, func(record schema.Record) error {
		if !capped {
			return nil
		}
		return spend(record)
	}), who)
	page := c.Query(q)
	if q.Kind == resources.Subscriptions {
		c.Preload(page, "order_subscription_items", "shipping_address", "billing_address", "customer_payment_source")
		ledger.Fetch(c.Unit, schema.Typed[*resources.Subscription](page))
	}
	// What is read from here on is small, and comes when rows have been written.
	capped = false
	return c, page, c.Result(nil)
}

// hideForeignSubscriptions takes from shared memberships the id of a subscription outside the caller's limit.
func hideForeignSubscriptions(c *change.Change, memberships []schema.Record) {
	c.Preload(memberships, "order_subscription")
	for _, m := range schema.Typed[*resources.Membership](memberships) {
		if s := unit.Get[*resources.Subscription](c, m.SubscriptionID); s == nil || !c.Who.Markets.Allows(s.MarketID) {
			m.SubscriptionID = ""
		}
	}
}

func sortValues(q store.Query, record schema.Record) []any {
	var values []any
	for _, order := range q.Orders() {
		values = append(values, q.Kind.Field(order.Field).Get(record))
	}
	return values
}

func exportedFields(who access.Caller, kind *schema.Kind) (fields []*schema.Field, names []string) {
	for _, f := range kind.Fields {
		if f.Name == "id" || f.Shown && f.Readers.Has(who.Role) && !who.Conceals(kind, f) || f.Relationship != nil {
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
