package privacy

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	"rondo/service/unit"
	"rondo/store"
)

// lookAgain is how long an erasure waits before it looks by itself. The payment that it waits for wakes it sooner.
const lookAgain = time.Hour

const mostRounds = 10

// errWaiting ends an erasure for now.
var errWaiting = errors.New("a payment is in flight")

// Erase anonymizes a customer, a few records in each commit. It keeps no place: after a crash it starts again,
// and passes over what is done. It goes round until it finds nothing more, as a payment or a webhook may add a record meanwhile.
func Erase(ctx context.Context, shop *change.Shop, customerID string) error {
	c := shop.Look(ctx)
	customer := unit.Get[*resources.Customer](c, customerID)
	if customer == nil || !resources.Reached(customer.DueAt, c.Now) {
		return c.Result(nil)
	}
	e := &eraser{customer.ID, customer.Email}
	for round, changed := 0, true; changed; round++ {
		if round == mostRounds {
			return fmt.Errorf("the records of customer %s keep changing, so their anonymization starts again", customerID)
		}
		var err error
		changed, err = e.round(ctx, shop)
		if errors.Is(err, errWaiting) {
			return nil
		} else if err != nil {
			return err
		}
	}
	if err := store.Scrub(ctx, shop.DB.Store, false); err != nil {
		return err
	}
	return shop.Commit(ctx, access.System, func(c *change.Change) error {
		if customer := unit.Get[*resources.Customer](c, customerID); customer != nil && !customer.DueAt.IsZero() {
			customer.CompleteAnonymization(c.Now)
			c.Emit(customer, "anonymize")
		}
		return nil
	})
}

// round erases all that it finds, and reports whether that changed anything.
func (e *eraser) round(ctx context.Context, shop *change.Shop) (changed bool, err error) {
	customer, err := awaitPayments(ctx, shop, e.customerID)
	if err != nil {
		return false, err
	}
	f, err := fileOf(ctx, shop.DB.Store, customer, sameEmail)
	if err == nil {
		f, err = e.withMentions(ctx, shop.DB.Store, f)
	}
	for _, kind := range f.kinds {
		for ids := range slices.Chunk(f.ids[kind], pageOf(kind)) {
			if err != nil {
				return false, err
			}
			err = shop.Commit(ctx, access.System, func(c *change.Change) error {
				for _, record := range c.Find(kind, "id", ids...) {
					if inFlight(c, record) {
						changed = true // The next round waits for it.
					} else if e.erase(c, record) {
						changed = true
					}
				}
				return nil
			})
		}
	}
	return changed, err
}

// pageOf is how many records of a kind are held at once.
func pageOf(kind *schema.Kind) int {
	if kind == resources.Deliveries || kind == resources.FileParts {
		return 4
	}
	return 100
}

// awaitPayments returns errWaiting while a charge may still need the customer's card: one that is in flight, or a last bill in a held shop.
func awaitPayments(ctx context.Context, shop *change.Shop, customerID string) (customer *resources.Customer, err error) {
	var waits bool
	err = shop.Commit(ctx, access.System, func(c *change.Change) error {
		customer = unit.Get[*resources.Customer](c, customerID)
		if customer == nil {
			return change.NotFound(resources.Customers, customerID)
		}
		cancelAll(c, customer) // One may have been made while the request committed.
		own := store.Eq("customer_id", customerID)
		paying := unit.Where[*resources.Order](c, store.And{own, store.Null{Field: "attempt_id", Not: true}})
		for _, o := range paying {
			o.HoldsErasure = true
			c.Touch(o)
		}
		billed := func(s *resources.Subscription) bool { return s.Debts != nil }
		unasked := func(s *resources.Subscription) bool { return len(s.UsageQuestions) > 0 && s.UsageTries == 0 } // A usage_url gets one chance.
		theirs := unit.All[*resources.Subscription](c, "customer_id", customerID)
		waits = len(paying) > 0 || c.Held() && slices.ContainsFunc(theirs, billed) || slices.ContainsFunc(theirs, unasked)
		if waits {
			customer.DueAt = c.Now.Add(lookAgain)
		}
		return nil
	})
	if err == nil && waits {
		err = errWaiting
	}
	return customer, err
}

// inFlight reports whether a record is a payment source that is being charged. If it is not, no charge of it can start before the commit.
func inFlight(c *change.Change, record schema.Record) bool {
	source, isCard := record.(resources.CardSource)
	if !isCard || source.Card().Token == "" || source.Card().Token == resources.Anonymized {
		return false
	}
	o := unit.Get[*resources.Order](c, source.Payment().OrderID)
	if o == nil {
		return false
	}
	c.Touch(o)
	return o.Paying() && o.CustomerID != "" && unit.Get[*resources.Customer](c, o.CustomerID) != nil
}

// withMentions adds the shop's own records that quote the customer's email, and the stored answers to requests about them.
func (e *eraser) withMentions(ctx context.Context, s store.Store, own file) (file, error) {
	f := &finder{file: own, find: func(q store.Query) ([]schema.Record, error) { return s.Find(ctx, q) }}
	quotes := func(field string) store.Cond {
		return store.Match{Field: field, Parts: []string{"", e.email, ""}, Fold: true}
	}
	f.keep(resources.IdempotencyKeys, f.where(resources.IdempotencyKeys, store.Eq("record_id", requested(own)...), "id"))
	f.keep(resources.Imports, f.where(resources.Imports, store.Or{quotes("errors_log"), quotes("warnings")}, "id"))
	f.keep(resources.Exports, f.where(resources.Exports, quotes("filters"), "id"))
	f.keep(resources.BulkOperations, f.where(resources.BulkOperations, store.Or{quotes("filters"), quotes("errors_log")}, "id"))
	f.kinds = append(slices.DeleteFunc(f.kinds, func(kind *schema.Kind) bool { return kind == resources.Customers }), resources.Customers)
	return f.file, f.err
}

// requested returns the ids of the records that a request could have written, and been answered with something personal.
func requested(f file) (ids []string) {
	for _, kind := range f.kinds {
		if kind.Ops.Has(schema.Create|schema.Update) && kind != resources.Events && kind != resources.UsageRecords {
			ids = append(ids, f.ids[kind]...)
		}
	}
	return ids
}
