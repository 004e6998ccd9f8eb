package privacy

import (
	"cmp"
	"context"
	"slices"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/store"
)

// keysAtOnce is the most ids in one query.
const keysAtOnce = 500

// file names every record that tells of one customer.
type file struct {
	ids map[*schema.Kind][]string
	// kinds has the wallet first, so that an erasure stops new charges first, and the customer last.
	kinds []*schema.Kind
}

// finder fills a file. After a failure it finds nothing more.
type finder struct {
	file
	find func(store.Query) ([]schema.Record, error)
	err  error
}

// reach is how far a file goes.
type reach bool

const (
	// surelyTheirs is all that is linked to the customer.
	surelyTheirs reach = false
	// sameEmail also has what a deleted customer with their email has left behind. As an email is not verified, that is erased but never handed out.
	sameEmail reach = true
)

// fileOf reads only ids, so it is small even for a customer of many years.
func fileOf(ctx context.Context, s store.Store, customer *resources.Customer, how reach) (file, error) {
	f := &finder{file: file{ids: map[*schema.Kind][]string{}}}
	f.find = func(q store.Query) ([]schema.Record, error) { return s.Find(ctx, q) }
	own := []string{customer.ID}
	f.add(resources.CustomerPaymentSources, "customer_id", own)
	f.add(resources.Memberships, "customer_id", own)
	f.add(resources.PaymentSessions, "customer_id", own)
	f.add(resources.CancellationOffers, "customer_id", own)
	f.add(resources.CustomerAddresses, "customer_id", own)
	f.add(resources.Addresses, "customer_id", own)
	f.add(resources.Orders, "customer_id", own)
	f.add(resources.Subscriptions, "customer_id", own)
	if how == sameEmail {
		f.addOrphans(customer)
	}
	deleted := f.followTraces(customer)
	orders := f.ids[resources.Orders]
	f.addPartsOfOrders(orders)
	subscriptions := slices.Concat(f.ids[resources.Subscriptions], deleted, f.values(resources.Orders, "id", orders, "order_subscription_id"))
	f.addPartsOfSubscriptions(subscriptions)
	f.addAddresses(customer, deleted)
	f.add(resources.Attachments, "attachable_id", slices.Concat(own, orders, f.ids[resources.Subscriptions]))
	f.add(resources.Files, "order_subscription_id", f.ids[resources.Subscriptions])
	f.add(resources.FileParts, "subscription_file_id", f.ids[resources.Files])
	f.addMessages(customer, slices.Concat(own, subscriptions))
	f.keep(resources.Customers, own)
	return f.file, f.err
}

// where returns what some fields hold in the records that match.
func (f *finder) where(kind *schema.Kind, cond store.Cond, fields ...string) (values []string) {
	if f.err != nil {
		return nil
	}
	var found []schema.Record
	found, f.err = f.find(store.Query{Kind: kind, Where: cond, Only: fields})
	for _, record := range found {
		for _, name := range fields {
			values = append(values, kind.Field(name).Text(record))
		}
	}
	return distinct(values)
}

// values is where for the records whose field holds one of some keys.
func (f *finder) values(kind *schema.Kind, field string, keys []string, fields ...string) (values []string) {
	for some := range slices.Chunk(distinct(keys), keysAtOnce) {
		values = append(values, f.where(kind, store.Eq(field, some...), fields...)...)
	}
	return values
}

func distinct(ids []string) []string {
	return slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(ids))), func(id string) bool { return id == "" })
}

func (f *finder) add(kind *schema.Kind, field string, keys []string) {
	f.keep(kind, f.values(kind, field, keys, "id"))
}

func (f *finder) keep(kind *schema.Kind, ids []string) {
	if !slices.Contains(f.kinds, kind) {
		f.kinds = append(f.kinds, kind)
	}
	f.ids[kind] = distinct(append(f.ids[kind], ids...))
}

// addOrphans finds the orders that a deleted customer with the same email has left behind.
func (f *finder) addOrphans(customer *resources.Customer) {
	for _, other := range f.where(resources.Orders, store.Eq("customer_email", customer.Email), "customer_id") {
		if f.values(resources.Customers, "id", []string{other}, "id") == nil {
			f.add(resources.Orders, "customer_id", []string{other})
			f.add(resources.Subscriptions, "customer_id", []string{other})
			f.add(resources.CancellationOffers, "customer_id", []string{other})
		}
	}
}

// followTraces finds the events that a cart had before it passed to another. It returns the ids of the customer's deleted records.
func (f *finder) followTraces(customer *resources.Customer) (deleted []string) {
	traces, err := f.find(store.Query{Kind: resources.Traces, Where: store.Eq("customer_id", customer.ID)})
	f.err = cmp.Or(f.err, err)
	for _, trace := range schema.Typed[*resources.Trace](traces) {
		if !trace.PassedOn {
			deleted = append(deleted, trace.RecordID)
			continue
		}
		before := store.And{store.Eq("resource_id", trace.RecordID), store.Compare{Field: "id", Op: store.Less, Value: trace.ID}}
		f.keep(resources.Events, f.where(resources.Events, before, "id"))
	}
	return deleted
}

func (f *finder) addPartsOfOrders(orders []string) {
	for _, kind := range []*schema.Kind{
		resources.LineItems, resources.WireTransfers, resources.ExternalPayments, resources.StripePayments, resources.PaymentSessions,
		resources.Authorizations, resources.Captures, resources.Voids, resources.Refunds, resources.Disputes,
	} {
		f.add(kind, "order_id", orders)
	}
}

func (f *finder) addPartsOfSubscriptions(subscriptions []string) {
	for _, kind := range []*schema.Kind{resources.SubscriptionItems, resources.Runs, resources.CreditMovements} {
		f.add(kind, "order_subscription_id", subscriptions)
	}
	billed := f.values(resources.LineItems, "id", f.ids[resources.LineItems], "meter_id")
	f.add(resources.UsageRecords, "order_subscription_item_id", append(billed, f.ids[resources.SubscriptionItems]...))
}

// addAddresses follows each copy to what it was copied from. It leaves out an address in another customer's book, or of another's order or subscription.
func (f *finder) addAddresses(customer *resources.Customer, deleted []string) {
	slots := []string{"shipping_address_id", "billing_address_id"}
	orders, subscriptions := f.ids[resources.Orders], f.ids[resources.Subscriptions]
	next := slices.Concat(f.values(resources.Orders, "id", orders, slots...), f.values(resources.Subscriptions, "id", subscriptions, slots...),
		f.values(resources.Addresses, "cart_id", slices.Concat(orders, deleted), "id"))
	owners, seen := distinct(slices.Concat(orders, subscriptions, []string{customer.ID})), map[string]bool{}
	for len(next) > 0 && f.err == nil {
		var theirs, originals []string
		for some := range slices.Chunk(distinct(next), keysAtOnce) {
			found, err := f.find(store.Query{Kind: resources.Addresses, Where: store.Eq("id", some...), Only: []string{"id", "customer_id", "order_id", "order_subscription_id", "original_id"}})
			f.err = cmp.Or(f.err, err)
			for _, a := range schema.Typed[*resources.Address](found) {
				owner := cmp.Or(a.CustomerID, a.OrderID, a.SubscriptionID, customer.ID)
				if _, isTheirs := slices.BinarySearch(owners, owner); isTheirs && !seen[a.ID] {
					seen[a.ID] = true
					theirs, originals = append(theirs, a.ID), append(originals, a.OriginalID)
				}
			}
		}
		f.keep(resources.Addresses, theirs)
		next = originals
	}
}

// addMessages finds the events of the records so far and of some others, with their deliveries, and the emails.
func (f *finder) addMessages(customer *resources.Customer, subjects []string) {
	subscriptions := slices.Clone(subjects)
	for _, kind := range f.kinds {
		if resources.HasEvents(kind) {
			subjects = append(subjects, f.ids[kind]...)
		}
	}
	f.add(resources.Events, "resource_id", subjects)
	f.add(resources.Deliveries, "event_id", f.ids[resources.Events])
	f.keep(resources.Emails, f.where(resources.Emails, store.Or{
		store.Eq("customer_id", customer.ID),
		store.Eq("order_subscription_id", subscriptions...), store.Eq("order_id", f.ids[resources.Orders]...),
	}, "id"))
}
