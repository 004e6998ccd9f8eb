package upgrade

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestOlderDataLearnsWhoHasNeverPaid(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Installation.Format = 4
	began := func(id string, total int64, s *resources.Subscription) *resources.Subscription {
		ct.Add(shop, id, &resources.Order{Number: id, Status: resources.OrderPlaced, PlacedAt: ct.At("2027-01-01 09:00")})
		ct.Add(shop, "", &resources.LineItem{OrderID: id, Goods: resources.Goods{Total: total}, Entry: &resources.Entry{SubscriptionID: "of " + id}})
		s.Number, s.SourceOrderID = id, id
		return ct.Add(shop, "of "+id, s)
	}
	want := map[*resources.Subscription]bool{
		began("paid", 900, &resources.Subscription{ActivateBySourceOrder: true}):                      false,
		began("free", 0, &resources.Subscription{ActivateBySourceOrder: true}):                        false,
		began("paid trial", 100, &resources.Subscription{ActivateBySourceOrder: true, InTrial: true}): false,
		began("free trial", 0, &resources.Subscription{ActivateBySourceOrder: true, InTrial: true}):   true,
		began("only a pattern", 900, &resources.Subscription{}):                                       true,
		ct.Add(shop, "imported", &resources.Subscription{Number: "1", ImportKey: "a", Carried: 3}):    false,
		ct.Add(shop, "by hand", &resources.Subscription{Number: "2"}):                                 true,
	}
	model := ct.Add(shop, "shifting", &resources.SubscriptionModel{Calendar: resources.Calendar{ShiftAnchor: true}})
	shop.Store()

	ct.Must(t, Run(t.Context(), shop.Shop))
	c := shop.Begin()
	for s, awaits := range want {
		ct.Want(t, s.ID+" awaits its first payment", ct.In(c, s).AwaitingFirstPayment, awaits)
	}
	ct.Want(t, "shift_anchor", ct.In(c, model).AnchorShift, resources.ShiftOnBlackout)
}
