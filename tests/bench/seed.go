package main

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
)

// seeded names one subscription that seed has made.
type seeded struct{ id, customerID, email, sourceOrderID string }

// seed copies the template n times straight into the store, each with a
// customer, addresses, items and a card of its own. The source orders are not stored.
func (s *shop) seed(ctx context.Context, n int, dueAt func(i int) time.Time) error {
	st, err := s.openStore(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = st.Close() }()
	db := &unit.DB{Store: st, RealTime: time.Now}
	u := db.Begin(ctx)
	template := unit.Get[*resources.Subscription](u, s.template)
	if template == nil {
		return u.Result(fmt.Errorf("the template %s is gone", s.template))
	}
	items := unit.All[*resources.SubscriptionItem](u, "order_subscription_id", s.template)
	address, card := unit.Get[*resources.Address](u, template.ShippingAddressID), unit.Get[*resources.CustomerPaymentSource](u, template.WalletEntryID)

	copyTo := func(u *unit.Unit, i int) {
		customer := &resources.Customer{Email: fmt.Sprintf("customer%07d@example.com", i)}
		u.Insert(customer)
		sub := insertCopy(u, template)
		sub.Number, sub.CustomerID, sub.CustomerEmail, sub.SourceOrderID = fmt.Sprint(50_000_000+i), customer.ID, customer.Email, db.NewID()
		sub.Anchor, sub.NextRunAt, sub.NoticeFor = dueAt(i), dueAt(i), dueAt(i)
		for _, slot := range sub.Each() {
			own := insertCopy(u, address)
			own.SubscriptionID, *slot.ID = sub.ID, own.ID
		}
		for _, item := range items {
			insertCopy(u, item).SubscriptionID = sub.ID
		}
		if card != nil {
			own := insertCopy(u, card)
			own.CustomerID, sub.WalletEntryID = customer.ID, own.ID
		}
		s.seeded[i] = seeded{sub.ID, customer.ID, customer.Email, sub.SourceOrderID}
	}
	const batch = 500
	var writers errgroup.Group
	writers.SetLimit(2)
	s.seeded = make([]seeded, n)
	for from := 0; from < n; from += batch {
		writers.Go(func() error {
			return db.Run(ctx, func(u *unit.Unit) error {
				for i := from; i < min(from+batch, n); i++ {
					copyTo(u, i)
				}
				return nil
			})
		})
	}
	return u.Result(writers.Wait())
}

func insertCopy[T any, R interface {
	*T
	schema.Record
}](u *unit.Unit, original R) R {
	duplicate := R(new(*original))
	duplicate.Head().ID = ""
	u.Insert(duplicate)
	return duplicate
}

// allDue returns one instant that has just passed.
func allDue() func(int) time.Time {
	due := time.Now().UTC().Truncate(time.Minute)
	return func(int) time.Time { return due }
}
