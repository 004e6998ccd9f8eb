package lifecycle

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/payments"
)

func TestWhatBecomesOfTheUnpaidOrderOfACancelledSubscription(t *testing.T) {
	sent := func(c *change.Change) { payments.AttemptOf(c, renewal(c)).Lease(c.Now) }
	nothing := func(*change.Change) {}
	paid := func(c *change.Change) { answer(c, ct.Yes) }
	declined := func(c *change.Change) { answer(c, ct.NoFunds) }
	for _, row := range []struct {
		story         string
		before, after func(*change.Change)
		order         resources.OrderStatus
		stock         int64
	}{
		{"a charge that was never sent is withdrawn", nothing, nothing, resources.OrderCancelled, 10},
		{"a declined order is given up", declined, nothing, resources.OrderCancelled, 10},
		{"a charge in flight is seen through", sent, paid, resources.OrderPlaced, 9},
		{"and is not retried if it is declined", sent, declined, resources.OrderCancelled, 10},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			c, s := renewing(t, shop, s)
			row.before(c)
			Cancel(c, s, resources.Requested)
			row.after(c)
			ct.Want(t, "order", renewal(c).Status, row.order)
			ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, row.stock)
			ct.Want(t, "next retry", s.NextRetryAt, ct.At(""))
		})
	}
}

func TestASubscriptionThatStopsTakesItsLinesOutOfASharedOrder(t *testing.T) {
	for _, row := range []struct {
		story    string
		declined bool
	}{
		{"while it is past due", true},
		{"before its charge is sent, which then starts again", false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			first, _ := shop.Subscribe("first")
			shop.Subscribe("second")
			startRenewal(t, shop, "first", "second")
			c := shop.Begin()
			if row.declined {
				answer(c, ct.NoFunds)
			}
			ct.Must(t, Deactivate(c, ct.In(c, first), resources.Paused, c.Now))
			o := renewal(c)
			ct.Want(t, "total", o.TotalWithTaxes, 1500)
			ct.Want(t, "whose it is", o.SubscriptionID, "second")
			ct.Want(t, "runs that wait", o.OpenRuns, []string{"second-run"})
			ct.Want(t, "being charged", o.Paying(), !row.declined)
			ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, 9)
		})
	}
}

func TestASubscriptionThatLeavesASharedOrderGetsItsUsageBack(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("first")
	second, item := shop.Subscribe("second")
	shop.Meter(item, 4)
	startRenewal(t, shop, "first", "second")
	c := shop.Begin()
	ct.Want(t, "unbilled while it is in the order", ct.In(c, item).Usage, 0)
	ct.Must(t, Deactivate(c, ct.In(c, second), resources.Paused, c.Now))
	ct.Want(t, "unbilled afterwards", ct.In(c, item).Usage, 4)
}
