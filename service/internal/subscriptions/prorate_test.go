package subscriptions

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/lifecycle"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
)

// twoSeats adds a subscription to two seats at 1500 each, of which 10 of 30 days are left.
func twoSeats(shop *ct.Shop) (*subscription, *resources.SubscriptionItem) {
	s, item := shop.Subscribe("sub")
	item.Quantity, item.Total, item.DoNotShip, s.Subtotal = 2, 3000, true, 3000
	return s, item
}

func TestMoreIsChargedAtOnceAndAppliesWhenItIsPaid(t *testing.T) {
	for _, row := range []struct {
		story   string
		verdict resources.Verdict
		seats   int64
	}{
		{"the card pays", ct.Yes, 4},
		{"the card is declined", ct.NoFunds, 2},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Paid(twoSeats(shop))
			c := shop.BeginAs(ct.Ada)
			item, err := patchItem(c, "sub-coffee", fields{"quantity": int64(4), "_prorate": true})
			ct.Must(t, err)
			attempt := payments.AttemptOf(c, c.Paying)
			ct.Want(t, "charged", attempt.Amount, 1000)
			ct.Want(t, "seats meanwhile", item.Quantity, 2)
			lifecycle.Follow(c, orders.TakeAnswer(c, c.Paying, payments.Answer{Attempt: attempt, Verdict: row.verdict}))
			ct.Want(t, "seats", item.Quantity, row.seats)
		})
	}
}

func TestLessBecomesCredit(t *testing.T) {
	shop := ct.NewShop(t)
	s, seats := twoSeats(shop)
	shop.Paid(s, seats)
	c := shop.BeginAs(ct.Ada)
	item, err := patchItem(c, "sub-coffee", fields{"quantity": int64(1), "_prorate": true})
	ct.Must(t, err)
	ct.Want(t, "seats", item.Quantity, 1)
	ct.Want(t, "credit", ct.In(c, s).Credit, 500)
}

func TestWhatACustomerCannotProrate(t *testing.T) {
	type item = resources.SubscriptionItem
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *subscription, *item)
		want    string
	}{
		{"goods that were shipped", func(_ *ct.Shop, _ *subscription, i *item) { i.DoNotShip = false }, "_prorate - only the shop can give credit"},
		{"a paused subscription", func(_ *ct.Shop, s *subscription, _ *item) { s.Status = resources.Inactive }, "_prorate - needs an active subscription"},
		{"one with an unpaid order", func(_ *ct.Shop, s *subscription, _ *item) { s.UnpaidOrderID = "renewal" }, "_prorate - needs an active subscription"},
		{"a metered plan", func(shop *ct.Shop, _ *subscription, i *item) { shop.Meter(i, 0) }, "_prorate - cannot be used with a metered"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, i := twoSeats(shop)
			row.arrange(shop, s, i)
			shop.Paid(s, i)
			_, err := patchItem(shop.BeginAs(ct.Ada), "sub-coffee", fields{"quantity": int64(1), "_prorate": true})
			ct.WantRefusal(t, err, row.want)
		})
	}
}
