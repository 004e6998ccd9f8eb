package tests

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"rondo/mongo"
	"rondo/resources"
	"rondo/service/unit"
	"rondo/sqlite"
	"rondo/store"
)

func (s *site) openStore() (db store.Store) {
	var err error
	if s.onMongo {
		db, err = mongo.Open(s.t.Context(), s.flags[1], resources.Catalog)
	} else {
		db, err = sqlite.Open(s.t.Context(), filepath.Join(s.dir, "rondo-data", "rondo.db"), resources.Catalog)
	}
	must(s.t, err)
	s.t.Cleanup(func() { _ = db.Close() })
	return db
}

// tamper changes the site's database behind the service's back.
func (s *site) tamper(change func(*unit.Unit)) {
	must(s.t, (&unit.DB{Store: s.openStore(), RealTime: time.Now}).Run(s.t.Context(), func(u *unit.Unit) error { change(u); return nil }))
}

// setStoredClock lets time pass while no worker runs.
func (s *site) setStoredClock(now string) {
	at, err := time.Parse(time.RFC3339, now)
	must(s.t, err)
	s.tamper(func(u *unit.Unit) { unit.Get[*resources.Clock](u, resources.ClockID).Now = at })
}

func TestVerifyFindsEachKindOfBreach(t *testing.T) {
	onBothSites(t, func(t *testing.T, site *site) {
		output, code := site.run("verify")
		equal(t, "exit code without a database", code, 1)
		mentions(t, output, "no Rondo database")
		left, _ := os.ReadDir(site.dir)
		equal(t, "files that it made", len(left), 0)

		s := openShop(site, "2027-01-01")
		sub := s.subscribe(coffee)
		s.advanceTo("2027-06-01")
		mentions(t, s.verified(), "Checked 1 subscriptions, 5 runs and 6 orders")

		s.tamper(func(u *unit.Unit) {
			orders := unit.All[*resources.Order](u, "order_subscription_id", sub.ID)
			u.Insert(resources.Ledgers[resources.Authorizing].Record(orders[0], resources.Verdict{Outcome: resources.Succeeded}))
			orders[1].Status = resources.OrderCancelled
			orders[2].TotalWithTaxes++
			orders[0].Tax, orders[3].ExpiresAt = 7, orders[3].PlacedAt
			u.Insert(&resources.CustomerAddress{CustomerID: orders[0].CustomerID, AddressID: orders[0].ShippingAddressID})
			u.Delete(unit.All[*resources.Event](u, "resource_id", orders[3].ID)[1])
			u.Delete(unit.All[*resources.Run](u, "order_subscription_id", sub.ID)[4])
		})
		output, code = s.run("verify")
		equal(t, "exit code", code, 1)
		for _, breach := range []string{
			"with 2 successful authorizations", "is authorized, but cancelled", "totals 1501", "has 0 orders.place events",
			"has 4 runs for 5 cycles", "is a target order without a run",
			"has 7 of tax on its lines", "was placed after it had expired", "is not its customer's", "Breaches: 10",
		} {
			mentions(t, output, breach)
		}
	})
}
