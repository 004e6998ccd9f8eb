package renewals

import (
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/internal/catalogue"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestMain(m *testing.M) { ct.Main(m) }

type subscription = resources.Subscription

// beginOn moves the clock, and begins a change.
func beginOn(shop *ct.Shop, now string) *change.Change {
	shop.Now = ct.At(now)
	return shop.Begin()
}

// decideOn1May decides the first renewal of a subscription.
func decideOn1May(t *testing.T, shop *ct.Shop, s *subscription) (*change.Change, decision) {
	t.Helper()
	c := beginOn(shop, "2027-05-01 09:00")
	d, err := decide(c, ct.In(c, s), catalogue.CheckStock)
	ct.Must(t, err)
	return c, d
}

// records counts what a run makes, by type.
func records(c *change.Change) map[string]int {
	counts := map[string]int{}
	for _, kind := range []*schema.Kind{resources.Runs, resources.Orders, resources.LineItems, resources.ExternalPayments, resources.PaymentAttempts} {
		for range c.Whole(kind) {
			counts[kind.Type]++
		}
	}
	return counts
}

func TestDecidingMakesNoRecordOrEventAndTakesNoStock(t *testing.T) {
	for _, row := range []struct {
		story  string
		stock  int64
		filled int
	}{
		{"a run that can be filled", 10, 1},
		{"one that cannot", 0, 0},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Stock.Quantity = row.stock
			s, _ := shop.Subscribe("sub")
			c, d := decideOn1May(t, shop, s)
			ct.Want(t, "cycles in the order", len(d.filled), row.filled)
			ct.Want(t, "records", records(c), map[string]int{})
			ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, row.stock)
			ct.Want(t, "status", ct.In(c, s).Status, resources.Active)
			ct.WantEvents(t, c)
		})
	}
}

func TestARenewalTakesItsDiscountAndThenItsCredit(t *testing.T) {
	for _, row := range []struct {
		story               string
		credit, total, left int64
	}{
		{"1500 less 10%", 0, 1350, 0},
		{"and less a credit of 500", 500, 850, 0},
		{"a larger credit lasts for another order", 2000, 0, 650},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ct.Add(shop, "", &resources.Discount{Percentage: new(int64(10))})
			s, _ := shop.Subscribe("sub")
			s.Credit = row.credit
			c, d := decideOn1May(t, shop, s)
			ct.Want(t, "total", d.draft.Order.TotalWithTaxes, row.total)
			ct.Want(t, "credit left", ct.In(c, s).Credit, row.left)
		})
	}
}
