package lifecycle

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/ledger"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestAPaidRenewalCompletesItsRunAndPaysForAMonth(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c, s := renewing(t, shop, s)
	answer(c, ct.Yes)
	ct.Want(t, "run", runOf(c, s).Status, resources.RunCompleted)
	ct.Want(t, "paid through", s.PaidThroughAt, ct.At("2027-06-01 09:00"))
	ct.Want(t, "unpaid order", s.UnpaidOrderID, "")
	ct.WantEvents(t, c, "orders.place", "authorizations.succeeded", "orders.authorize", "recurring_order_copies.complete", "order_subscriptions.last_run_succeeded")
}

func TestASubscriptionEndsWithItsLastPaidRun(t *testing.T) {
	for _, row := range []struct {
		story          string
		runs, itemRuns *int64
		want           string
	}{
		{"it had two runs left", new(int64(2)), nil, "active"},
		{"it had one", new(int64(1)), nil, "cancelled completed"},
		{"its only item had one", nil, new(int64(1)), "cancelled completed"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, item := shop.Subscribe("sub")
			s.RunsRemaining, item.RunsRemaining = row.runs, row.itemRuns
			c, s := renewing(t, shop, s)
			answer(c, ct.Yes)
			ct.Want(t, "state", state(s), row.want)
		})
	}
}

func TestASharedOrderRenewsBothWithOneEmail(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("first")
	second, _ := shop.Subscribe("second")
	startRenewal(t, shop, "first", "second")
	shop.Do(func(c *change.Change) { answer(c, ct.Yes) })
	ct.Want(t, "the second's run", runOf(shop.Begin(), second).Status, resources.RunCompleted)
	ct.Want(t, "emails", shop.Emails(), []string{"renewed"})
}

func TestTheCardThatPaysAPastDueOrderBecomesTheSubscriptions(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c, s := renewing(t, shop, s)
	answer(c, ct.NoFunds)

	payments.NewSource(c, renewal(c), shop.ByCard, &resources.CustomerPaymentSource{Token: "tok_new"})
	Follow(c, orders.Charge(c, renewal(c)))
	answer(c, ct.Yes)
	Follow(c, orders.SaveCard(c, renewal(c)))
	ct.Want(t, "past due", s.PastDue, false)
	ct.Want(t, "card", unit.Get[*resources.CustomerPaymentSource](c, s.WalletEntryID).Token, "tok_new")
}

func TestAProratedChangeSwapsMembershipsAtOnce(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	silver, gold := shop.Plan("silver", shop.Coffee, 1500), shop.Plan("gold", shop.Coffee, 1500)
	silver.Group, gold.Group = "silver", "gold"
	shop.PutOn(&item.Goods, silver)
	shop.Paid(s, item)
	ct.Add(shop, "", &resources.Membership{Group: "silver", Status: "active", ExpiresAt: ct.At("2027-05-01 09:00"), CustomerID: "ada", SubscriptionID: "sub"})
	c := shop.Begin()
	shop.PutOn(&item.Goods, gold)
	p, err := ledger.Prorate(c, s, s, item, true)
	ct.Must(t, err)
	ApplyChange(c, ct.In(c, s), &resources.ItemChange{ItemID: item.ID, Quantity: 1, Terms: item.Terms, Holdings: &p.Holdings}, "")
	ct.WantEvents(t, c, "memberships.lapse", "memberships.create", "order_subscriptions.update")
}
