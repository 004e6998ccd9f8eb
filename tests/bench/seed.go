package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"time"
)

// seeded names one subscription that seed has made.
type seeded struct{ id, customerID, email, sourceOrderID string }

// original is one of the template's records, and its table.
type original struct {
	table string
	row   row
}

// seed copies the template n times straight into the database, each with a
// customer, addresses, items and a card of its own. The source orders are not stored.
func (s *shop) seed(ctx context.Context, n int, dueAt func(i int) time.Time) error {
	return s.use(func(db database) error {
		originals, err := s.readTemplate(ctx, db)
		const batch = 500
		for from := 0; err == nil && from < n; from += batch {
			bulks := make([]bulk, len(originals))
			for i := from; i < min(from+batch, n); i++ {
				for k, duplicate := range s.copyOf(originals, i, db.timeOf(dueAt(i))) {
					bulks[k].table = originals[k].table
					bulks[k].rows = append(bulks[k].rows, duplicate)
				}
			}
			err = db.commit(ctx, byTable(bulks)...)
		}
		return err
	})
}

// byTable interleaves the bulks of one table again, so that its rows go in by their ids, as Rondo's own would.
func byTable(bulks []bulk) (joined []bulk) {
	for len(bulks) > 0 {
		width := 1
		for width < len(bulks) && bulks[width].table == bulks[0].table {
			width++
		}
		one := bulk{table: bulks[0].table}
		for i := range len(bulks[0].rows) * width {
			one.rows = append(one.rows, bulks[i%width].rows[i/width])
		}
		joined = append(joined, one)
		bulks = bulks[width:]
	}
	return joined
}

// readTemplate returns the subscription first.
func (s *shop) readTemplate(ctx context.Context, db database) (originals []original, err error) {
	add := func(table, column string, value any) {
		found, failure := db.find(ctx, table, column, value)
		err = errors.Join(err, failure)
		for _, r := range found {
			originals = append(originals, original{table, r})
		}
	}
	add("order_subscriptions", "id", s.template)
	if len(originals) == 0 {
		return nil, errors.Join(err, fmt.Errorf("the template %s is gone", s.template))
	}
	add("customers", "id", originals[0].row["customer_id"])
	add("addresses", "order_subscription_id", s.template)
	add("order_subscription_items", "order_subscription_id", s.template)
	add("customer_payment_sources", "id", originals[0].row["customer_payment_source_id"])
	return originals, err
}

// copyOf returns the i-th copy of each original, and notes the subscription.
func (s *shop) copyOf(originals []original, i int, due any) []row {
	template, email := originals[0].row, fmt.Sprintf("customer%07d@example.com", i)
	swap := map[string]string{fmt.Sprint(template["customer_email"]): email, fmt.Sprint(template["source_order_id"]): idAt(i * 100)}
	for k, o := range originals {
		swap[fmt.Sprint(o.row["id"])] = idAt(i*100 + k + 1)
	}
	copies := make([]row, len(originals))
	for k, o := range originals {
		copies[k] = maps.Clone(o.row)
		for name, value := range o.row {
			if text, _ := value.(string); swap[text] != "" {
				copies[k][name] = swap[text]
			}
		}
	}
	sub := copies[0]
	sub["number"] = fmt.Sprint(50_000_000 + i)
	for _, name := range []string{"anchor", "next_run_at", "paid_through_at", "notice_for", "due_at"} {
		sub[name] = due
	}
	if s.hooked {
		sub["ask_at"] = due
		delete(sub, "due_at")
	}
	s.seeded = append(s.seeded, seeded{fmt.Sprint(sub["id"]), fmt.Sprint(sub["customer_id"]), email, fmt.Sprint(sub["source_order_id"])})
	return copies
}

// allDue returns one instant that has just passed.
func allDue() func(int) time.Time {
	due := time.Now().UTC().Truncate(time.Minute)
	return func(int) time.Time { return due }
}
