// Package changetest gives the rooms' tests a small shop on a real SQLite store.
// They import it as ct. A test arranges records, begins a change, calls a rule, and looks at the result:
//
//	shop := ct.NewShop(t)
//	s, _ := shop.Subscribe("sub")
//	s.Credit = 500
//	c := shop.Begin()
//	s = ct.In(c, s)
//
// The shops of a package take turns at one store, so their tests cannot be parallel.
package changetest

import (
	"log/slog"
	"testing"
	"time"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/graph"
	"rondo/service/internal/change"
	"rondo/service/metrics"
	"rondo/service/unit"
)

// The callers of a change. Merchant is an application, so that it can be told from the workers.
var (
	Merchant = access.Caller{Role: schema.Admin, ApplicationID: "till"}
	Ada      = access.Caller{Role: schema.Customer, CustomerID: "ada", MarketID: "us"}
)

var sharedMetrics = metrics.New(nil)

// Shop sells in dollars, in the market "us". Its customer "ada" has the card "visa",
// which pays by the method "card" at the external gateway "bank". The method "wire" is offline.
type Shop struct {
	*change.Shop
	// Now is the clock, which moves only when it is set. It starts at 09:00 on 21 April 2027, with 10 of that month's 30 days left.
	Now time.Time

	// These can be edited until the first Store, as can every record that has been added.
	Installation *resources.Installation
	Market       *resources.Market
	Model        *resources.SubscriptionModel
	Gateway      *resources.ExternalGateway
	ByCard       *resources.PaymentMethod
	Visa         *resources.CustomerPaymentSource
	// Coffee costs 1500, and has 10 in Stock.
	Coffee *resources.SKU
	Stock  *resources.StockItem

	t     *testing.T
	added []schema.Record
}

// NewShop returns a shop that lasts until the test ends.
func NewShop(t *testing.T) *Shop {
	s := &Shop{t: t, Now: At("2027-04-21 09:00")}
	s.Shop = &change.Shop{
		DB:      &unit.DB{Store: shared, RealTime: func() time.Time { return s.Now }},
		Log:     slog.New(slog.DiscardHandler),
		Metrics: sharedMetrics,
		// Documents belong to the handlers.
		Render:      func(schema.Role, *graph.Graph) ([]byte, error) { return []byte("{}"), nil },
		WakeWorkers: func() {},
	}
	t.Cleanup(func() { Must(t, shared.empty()) })
	s.furnish()
	return s
}

// Add gives a record an id, and keeps it for the next Store. With "" it makes an id that is later than all it has made.
func Add[R schema.Record](s *Shop, id string, record R) R {
	if id == "" {
		id = s.DB.NewID()
	}
	record.Head().ID = id
	s.added = append(s.added, record)
	return record
}

// Store commits the records that have been added, as they are now. No rule checks them.
func (s *Shop) Store() {
	s.t.Helper()
	Must(s.t, s.DB.Run(s.t.Context(), func(u *unit.Unit) error {
		for _, record := range s.added {
			u.Insert(record)
		}
		return nil
	}))
	s.added = nil
}

// Begin stores what has been added, and returns a change of the workers that is never committed.
func (s *Shop) Begin() *change.Change { return s.BeginAs(access.System) }

// BeginAs is Begin for another caller. The test fails if the change does.
func (s *Shop) BeginAs(who access.Caller) *change.Change {
	s.Store()
	c := s.Trial(s.t.Context(), who)
	s.t.Cleanup(func() { Must(s.t, c.Result(nil)) })
	return c
}

// Do is Begin for a change that is committed.
func (s *Shop) Do(work func(*change.Change)) {
	s.t.Helper()
	s.Store()
	Must(s.t, s.Commit(s.t.Context(), access.System, func(c *change.Change) error {
		work(c)
		return nil
	}))
}

// In returns a change's own copy of a stored record, or nil if it has been deleted.
func In[R schema.Record](c *change.Change, record R) R { return unit.Get[R](c, record.Head().ID) }
