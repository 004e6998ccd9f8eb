// Package audit checks that a database keeps Rondo's promises. It only reads.
package audit

import (
	"context"
	"fmt"
	"slices"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/unit"
	"rondo/store"
)

const (
	pageSize = 200
	// looks is how often a breach must be seen. One look is several reads, and a running shop can commit between them.
	looks = 3
)

// Report is what an audit found.
type Report struct {
	// Checked counts the records of each type.
	Checked  map[string]int
	Breaches []string
	// Unknown are the payments whose outcome is still open.
	Unknown []Payment
}

// Payment is an open attempt, and the number of its order.
type Payment struct {
	*resources.PaymentAttempt
	OrderNumber string
}

// inspection is one look at a page of records.
type inspection struct {
	*unit.Unit
	breaches []string
}

func (in *inspection) require(holds bool, subject schema.Record, format string, args ...any) {
	if !holds {
		in.breaches = append(in.breaches, subject.Kind().Type+"/"+subject.Head().ID+": "+fmt.Sprintf(format, args...))
	}
}

// Run audits a store a page at a time, so its memory does not grow with the shop.
func Run(ctx context.Context, s store.Store, now func() time.Time) (Report, error) {
	ctx = store.Patiently(ctx)
	db, report := &unit.DB{Store: s, RealTime: now}, Report{Checked: map[string]int{}}
	for _, part := range []struct {
		kind  *schema.Kind
		check func(*inspection, []string)
	}{
		{resources.Subscriptions, (*inspection).subscriptions},
		{resources.Memberships, (*inspection).memberships},
		{resources.CancellationOffers, (*inspection).offers},
		{resources.Customers, (*inspection).erasures},
		{resources.Emails, (*inspection).emails},
		{resources.CustomerAddresses, (*inspection).addressBooks},
		{resources.Prices, (*inspection).prices},
		{resources.Runs, (*inspection).runs},
		{resources.Orders, (*inspection).orders},
		{resources.PaymentAttempts, (*inspection).attempts},
		{resources.PaymentSessions, (*inspection).sessions},
	} {
		for ids, err := range store.IDs(ctx, s, part.kind, nil, pageSize) {
			if err != nil {
				return report, err
			}
			found, err := lasting(ctx, db, ids, part.check)
			if err != nil {
				return report, err
			}
			report.Checked[part.kind.Type] += len(ids)
			report.Breaches = append(report.Breaches, found...)
		}
	}
	exposed, err := exposedSecrets(ctx, s)
	if err != nil {
		return report, err
	}
	report.Breaches = append(report.Breaches, exposed...)
	u := db.Begin(ctx)
	for _, a := range unit.Where[*resources.PaymentAttempt](u, store.Compare{Field: "sent", Op: store.Greater, Value: int64(0)}) {
		if order := unit.Get[*resources.Order](u, a.OrderID); order != nil {
			report.Unknown = append(report.Unknown, Payment{a, order.Number})
		}
	}
	return report, u.Result(nil)
}

// lasting returns the breaches that every look sees.
func lasting(ctx context.Context, db *unit.DB, ids []string, check func(*inspection, []string)) (breaches []string, err error) {
	for look := 0; look == 0 || look < looks && len(breaches) > 0; look++ {
		in := &inspection{Unit: db.Begin(ctx)}
		if check(in, ids); in.Result(nil) != nil {
			return nil, in.Result(nil)
		}
		breaches = slices.DeleteFunc(in.breaches, func(b string) bool { return look > 0 && !slices.Contains(breaches, b) })
	}
	return breaches, nil
}

func (in *inspection) announced(subject schema.Record, verb string) {
	name, count := subject.Kind().Type+"."+verb, 0
	for _, event := range unit.All[*resources.Event](in, "resource_id", subject.Head().ID) {
		if event.Name == name {
			count++
		}
	}
	installation := unit.Get[*resources.Installation](in, resources.InstallationID)
	mayBeGone := installation != nil && resources.Reached(subject.Head().CreatedAt, installation.EventsGoneUntil)
	in.require(count == 1 || count == 0 && mayBeGone, subject, "has %d %s events, not 1", count, name)
}
