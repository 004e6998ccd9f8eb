package lifecycle

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/ledger"
	"rondo/service/internal/orders"
)

func TestARenewalOfFormat1ThatIsCancelledIsOwedAgain(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Now = ct.At("2027-05-02 09:00")
	s, coffee := shop.Subscribe("sub")
	s.Ledgered, s.Occurrencies, s.RunsRemaining, coffee.RunsRemaining = false, 1, new(int64(7)), new(int64(2))
	s.PaidThroughAt, s.NextRunAt, s.Period = ct.At("2027-06-01 09:00"), ct.At("2027-06-01 09:00"), 31*24*60*60
	tea := shop.Item(s, shop.SKU("TEA", 700), 700)
	tea.RunsRemaining, tea.FirstOrder = new(int64(5)), true
	ct.Add(shop, "renewal", &resources.Order{
		SubscriptionID: s.ID, Status: resources.OrderPlaced, PaymentStatus: resources.Authorized, PlacedAt: ct.At("2027-05-01 09:00"),
	})
	ct.Add(shop, "", &resources.LineItem{OrderID: "renewal", SubscriptionID: s.ID, Goods: coffee.Goods})
	c := shop.Begin()
	s, o := ct.In(c, s), renewal(c)
	ledger.Open(c, s, []*resources.Order{o}, nil)

	o.Status, o.PaymentStatus = resources.OrderCancelled, resources.Voided
	Follow(c, orders.Cancelled{Order: o})
	ct.Want(t, "the subscription's runs", *s.RunsRemaining, 8)
	ct.Want(t, "the item's runs", *ct.In(c, coffee).RunsRemaining, 3)
	ct.Want(t, "those of an item that was not in it", *ct.In(c, tea).RunsRemaining, 5)
	ct.Want(t, "the next installment", s.Installment(), 2)
	ct.Want(t, "paid through", s.PaidThroughAt, ct.At("2027-05-01 09:00"))
}
