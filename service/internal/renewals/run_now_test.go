package renewals

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestRunningNowTakesTheNextCycleAndKeepsTheAnchor(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c := shop.Begin()
	s = ct.In(c, s)
	ct.Must(t, RunNow(c, s))
	ct.Want(t, "runs", runs(c), []string{"2027-05-01 in_progress"})
	ct.Want(t, "next run", s.NextRunAt, ct.At("2027-06-01 09:00"))
}

func TestWhyACustomerCannotRunNow(t *testing.T) {
	type item = resources.SubscriptionItem
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *item)
		want    string
	}{
		{"coffee has sold out", func(shop *ct.Shop, _ *item) { shop.Stock.Quantity = 0 }, "_run_now - COFFEE is out of stock"},
		{"the item is metered", func(shop *ct.Shop, i *item) { shop.Meter(i, 3) }, "_run_now - only the shop can bill usage early"},
		{"the shop was restored", func(shop *ct.Shop, _ *item) { shop.Installation.Held = true }, "runs are held"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, i := shop.Subscribe("sub")
			row.arrange(shop, i)
			c := shop.BeginAs(ct.Ada)
			ct.WantRefusal(t, RunNow(c, ct.In(c, s)), row.want)
		})
	}
}
