package renewals

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestWhoJoinsASharedOrder(t *testing.T) {
	both, alone := []string{"first", "second"}, []string{"first"}
	for _, row := range []struct {
		story   string
		arrange func(shop *ct.Shop, second *subscription)
		want    []string
	}{
		{"one that is due at the same time", func(*ct.Shop, *subscription) {}, both},
		{"one that is due that evening", func(_ *ct.Shop, s *subscription) { s.NextRunAt = ct.At("2027-05-01 20:00") }, both},
		{"not one that is due tomorrow", func(_ *ct.Shop, s *subscription) { s.NextRunAt = ct.At("2027-05-02 09:00") }, alone},
		{"nobody, without group_same_day", func(shop *ct.Shop, _ *subscription) { shop.Model.GroupSameDay = false }, alone},
		{"not another customer's", func(_ *ct.Shop, s *subscription) { s.CustomerID = "bob" }, alone},
		{"not one that is paid another way", func(_ *ct.Shop, s *subscription) { s.PaymentMethodID = "wire" }, alone},
		{"not one that goes elsewhere", func(shop *ct.Shop, s *subscription) {
			s.ShippingAddressID = ct.Add(shop, "office", &resources.Address{City: "Salem"}).ID
		}, alone},
		{"not one whose parent ends before its own time", func(shop *ct.Shop, s *subscription) {
			parent, _ := shop.Subscribe("parent")
			parent.CustomerID, parent.CancelAt = "bob", ct.At("2027-05-01 12:00")
			s.ParentID, s.NextRunAt = "parent", ct.At("2027-05-01 20:00")
		}, alone},
		{"one for which no coffee is left drops out", func(shop *ct.Shop, _ *subscription) { shop.Stock.Quantity = 1 }, alone},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.GroupSameDay = true
			first, _ := shop.Subscribe("first")
			second, _ := shop.Subscribe("second")
			row.arrange(shop, second)
			_, d := decideOn1May(t, shop, first)
			var got []string
			for _, line := range d.draft.Lines {
				got = append(got, line.SubscriptionID)
			}
			ct.Want(t, "lines of", got, row.want)
		})
	}
}

func TestASharedOrderHasOneShippingFeeAndOneChargeButTwoRuns(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Model.GroupSameDay = true
	shop.Market.DefaultShippingMethodID = ct.Add(shop, "post", &resources.ShippingMethod{Price: 500}).ID
	shop.Subscribe("first")
	shop.Subscribe("second")
	c := beginOn(shop, "2027-05-01 09:00")
	ct.Must(t, Advance(c, []string{"first", "second"}))
	ct.Want(t, "records", records(c), map[string]int{"recurring_order_copies": 2, "orders": 1, "line_items": 2, "external_payments": 1, "payment_attempts": 1})
	ct.Want(t, "charged", unit.Every[*resources.PaymentAttempt](c)[0].Amount, 3500)
}

func TestARunThatIsBroughtForwardIsStillAnnounced(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Model.GroupSameDay = true
	first, _ := shop.Subscribe("first")
	second, _ := shop.Subscribe("second")
	second.NextRunAt = ct.At("2027-05-01 20:00")
	c, d := decideOn1May(t, shop, first)
	ct.Must(t, apply(c, d))
	ct.WantEvents(t, c,
		"recurring_order_copies.create", "recurring_order_copies.start",
		"order_subscriptions.renewal", "recurring_order_copies.create", "recurring_order_copies.start",
		"orders.create")
}
