package service

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"rondo/resources"
	"rondo/resources/analytics"
	"rondo/resources/schema"
	"rondo/service/internal/ledger"
	"rondo/store"
)

// keysAtOnce is the most ids in one query.
const keysAtOnce = 500

// batchesOf cuts a page of subscriptions by the length of their histories.
func batchesOf(page []schema.Record) (batches [][]*resources.Subscription) {
	var cycles int64
	for _, s := range schema.Typed[*resources.Subscription](page) {
		if batches == nil || cycles+s.Cycles > batchCycles {
			batches, cycles = append(batches, nil), 0
		}
		last := len(batches) - 1
		batches[last] = append(batches[last], s)
		cycles += s.Cycles
	}
	return batches
}

// readLedgers finds what ledger.Read does, for many subscriptions at once and with only the fields that the figures need.
func readLedgers(ctx context.Context, db store.Store, all []*resources.Subscription) ([]analytics.Ledger, error) {
	const owner = "order_subscription_id"
	ids := schema.IDsOf(all)
	runs, runsErr := findBy[*resources.Run](ctx, db, owner, ids, analytics.RunFields)
	amendments, amendmentsErr := findBy[*resources.Amendment](ctx, db, owner, ids, nil)
	items, itemsErr := findBy[*resources.SubscriptionItem](ctx, db, owner, ids, []string{"id", owner})
	offers, offersErr := findBy[*resources.CancellationOffer](ctx, db, owner, ids, analytics.OfferFields)
	orders, ordersErr := readOrders(ctx, db, all, runs)
	orderIDs := slices.Sorted(maps.Keys(orders))
	lines, linesErr := findBy[*resources.LineItem](ctx, db, "order_id", orderIDs, nil)
	if err := errors.Join(runsErr, amendmentsErr, itemsErr, offersErr, ordersErr, linesErr); err != nil {
		return nil, err
	}
	slices.SortFunc(runs, func(a, b *resources.Run) int { return cmp.Compare(a.Cycle, b.Cycle) })
	slices.SortFunc(amendments, func(a, b *resources.Amendment) int { return cmp.Compare(a.Number, b.Number) })
	runsOf := groupBy(runs, func(r *resources.Run) string { return r.SubscriptionID })
	amendmentsOf := groupBy(amendments, func(a *resources.Amendment) string { return a.SubscriptionID })
	itemsOf := groupBy(items, func(i *resources.SubscriptionItem) string { return i.SubscriptionID })
	offersOf := groupBy(offers, func(o *resources.CancellationOffer) string { return o.SubscriptionID })
	linesOf := groupBy(lines, (*resources.LineItem).Subscriber)

	var book ledger.Book // Editions only looks orders up, so one book's can be those of them all.
	for _, id := range orderIDs {
		book.Orders = append(book.Orders, orders[id])
	}
	ledgers := make([]analytics.Ledger, len(all))
	for i, s := range all {
		book.Lines, book.Amendments = linesOf[s.ID], amendmentsOf[s.ID]
		ledgers[i] = analytics.Ledger{
			Subscription: s, ItemIDs: schema.IDsOf(itemsOf[s.ID]), Editions: book.Editions(), Runs: runsOf[s.ID], Lines: book.Lines, Orders: orders,
			Offers: offersOf[s.ID],
		}
	}
	return ledgers, nil
}

// readOrders returns the subscriptions' own orders, their source orders and those that they share, by their ids.
func readOrders(ctx context.Context, db store.Store, all []*resources.Subscription, runs []*resources.Run) (map[string]*resources.Order, error) {
	own, ownErr := findBy[*resources.Order](ctx, db, "order_subscription_id", schema.IDsOf(all), analytics.OrderFields)
	orders := make(map[string]*resources.Order, len(own)+len(all))
	for _, o := range own {
		orders[o.ID] = o
	}
	var ids []string
	for _, s := range all {
		ids = append(ids, s.SourceOrderID)
	}
	for _, run := range runs {
		ids = append(ids, run.TargetOrderID)
	}
	ids = slices.DeleteFunc(ids, func(id string) bool { return id == "" || orders[id] != nil })
	others, err := findBy[*resources.Order](ctx, db, "id", ids, analytics.OrderFields)
	for _, o := range others {
		orders[o.ID] = o
	}
	return orders, errors.Join(ownErr, err)
}

// findBy returns the records whose field holds one of some keys. With only nil, they are whole.
func findBy[R schema.Record](ctx context.Context, db store.Store, field string, keys, only []string) (found []R, err error) {
	for some := range slices.Chunk(keys, keysAtOnce) {
		records, err := db.Find(ctx, store.Query{Kind: schema.KindOf[R](), Where: store.Eq(field, some...), Only: only})
		if err != nil {
			return nil, err
		}
		found = append(found, schema.Typed[R](records)...)
	}
	return found, nil
}

func groupBy[R any](records []R, key func(R) string) map[string][]R {
	groups := map[string][]R{}
	for _, record := range records {
		groups[key(record)] = append(groups[key(record)], record)
	}
	return groups
}
