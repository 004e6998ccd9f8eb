package lifecycle

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/orders"
)

func TestCancellingASharedOrderWritesTheCycleOffForEach(t *testing.T) {
	shop := ct.NewShop(t)
	first, _ := shop.Subscribe("first")
	second, _ := shop.Subscribe("second")
	startRenewal(t, shop, "first", "second")
	c := shop.Begin()
	answer(c, ct.NoFunds)
	news, err := orders.Cancel(c, renewal(c))
	ct.Must(t, err)
	Follow(c, news)
	for _, s := range []*subscription{ct.In(c, first), ct.In(c, second)} {
		ct.Want(t, s.ID+" state", state(s), "active")
		ct.Want(t, s.ID+" past due", s.PastDue, false)
		ct.Want(t, s.ID+" next retry", s.NextRetryAt, ct.At(""))
		ct.Want(t, s.ID+" next run", s.NextRunAt, ct.At("2027-06-01 09:00"))
	}
}

func TestAnOrderThatIsGivenUpUnpaidGivesBackItsCredit(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	s.Credit = 500
	c, s := renewing(t, shop, s)
	answer(c, ct.NoFunds)
	ct.Want(t, "credit while it is unpaid", s.Credit, 0)
	Follow(c, orders.GiveUp(c, renewal(c)))
	ct.Want(t, "credit afterwards", s.Credit, 500)
}

func TestWhetherASubscriptionEndsWithItsSourceOrder(t *testing.T) {
	for _, row := range []struct {
		story                 string
		autoCancel, onRequest bool
		want                  string
	}{
		{"not by default", false, true, "active"},
		{"with auto_cancel", true, true, "cancelled source_order_cancelled"},
		{"only if the merchant asked", true, false, "active"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.AutoCancel = row.autoCancel
			o, _ := shop.Cart()
			s, _ := shop.Subscribe("sub")
			s.SourceOrderID = o.ID
			c := shop.Begin()
			Follow(c, orders.Cancelled{Order: ct.In(c, o), OnRequest: row.onRequest})
			ct.Want(t, "state", state(ct.In(c, s)), row.want)
		})
	}
}
