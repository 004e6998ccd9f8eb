package renewals

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestApplyingRecordsTheRunTakesStockAndAsksForTheMoney(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c, d := decideOn1May(t, shop, s)
	ct.Must(t, apply(c, d))
	ct.Want(t, "records", records(c), map[string]int{"recurring_order_copies": 1, "orders": 1, "line_items": 1, "external_payments": 1, "payment_attempts": 1})
	ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, 9)
	ct.WantEvents(t, c, "recurring_order_copies.create", "recurring_order_copies.start", "orders.create")
}

func TestHowARunStandsOnceItIsApplied(t *testing.T) {
	for _, row := range []struct {
		story, method string
		places        bool
		run           resources.RunStatus
		order         resources.OrderStatus
		stock         int64
	}{
		{"by card it waits for the gateway", "card", true, resources.RunInProgress, resources.OrderPending, 9},
		{"by wire it is complete", "wire", true, resources.RunCompleted, resources.OrderPlaced, 9},
		{"without place_target_order it leaves a cart", "card", false, resources.RunCompleted, resources.OrderPending, 10},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			s.PaymentMethodID, s.PlaceTargetOrder = row.method, row.places
			c, d := decideOn1May(t, shop, s)
			ct.Must(t, apply(c, d))
			ct.Want(t, "run", d.cycles[0].run.Status, row.run)
			ct.Want(t, "order", d.draft.Order.Status, row.order)
			ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, row.stock)
		})
	}
}

func TestARunThatCannotBeFilledFailsAndStopsItsSubscription(t *testing.T) {
	for _, row := range []struct {
		story, card string
		stock       int64
		why         string
	}{
		{"coffee has sold out", "visa", 0, "COFFEE is out of stock: 1 wanted, 0 left"},
		{"the card is gone", "", 10, "the subscription has no way to be paid"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Stock.Quantity = row.stock
			s, _ := shop.Subscribe("sub")
			s.WalletEntryID = row.card
			c, d := decideOn1May(t, shop, s)
			ct.Must(t, apply(c, d))
			ct.Want(t, "records", records(c), map[string]int{"recurring_order_copies": 1})
			ct.Want(t, "log", d.cycles[0].run.ErrorsLog, map[string][]string{"unfulfillable": {row.why}})
			ct.Want(t, "reason", ct.In(c, s).StatusReason, resources.Unfulfillable)
		})
	}
}
