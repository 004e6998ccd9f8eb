package lifecycle

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/orders"
)

func TestADeclinedRenewalIsPastDueAndKeepsItsOrder(t *testing.T) {
	for _, row := range []struct{ story, code, retry string }{
		{"no funds are tried again in a day", "insufficient_funds", "2027-05-02 09:00"},
		{"a stolen card is not tried again", "stolen_card", ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			c, s := renewing(t, shop, s)
			answer(c, resources.Verdict{Outcome: resources.Declined, Code: row.code})
			ct.Want(t, "state", state(s), "active")
			ct.Want(t, "past due", s.PastDue, true)
			ct.Want(t, "next retry", s.NextRetryAt, ct.At(row.retry))
			ct.Want(t, "order", renewal(c).Status, resources.OrderPending)
			ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, 9)
			ct.WantEvents(t, c, "authorizations.failed", "recurring_order_copies.fail", "order_subscriptions.last_run_failed")
		})
	}
}

func TestADeclineIsToldToTheMerchantAndTheCustomer(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("sub")
	startRenewal(t, shop, "sub")
	shop.Do(func(c *change.Change) { answer(c, ct.NoFunds) })
	ct.Want(t, "emails", shop.Emails(), []string{"run_failed", "payment_failed"})
}

func TestAfterTheLastRetryTheOrderIsGivenUp(t *testing.T) {
	for _, row := range []struct {
		story  string
		ending resources.Ending
		want   string
	}{
		{"the shop deactivates", resources.EndByDeactivating, "inactive payment_failed"},
		{"the shop cancels", resources.EndByCancelling, "cancelled payment_failed"},
		{"the shop waits for the next cycle", resources.EndBySkipping, "active"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.RetryDelays, shop.Model.AfterLastRetry = []int64{24}, row.ending
			s, _ := shop.Subscribe("sub")
			c, s := renewing(t, shop, s)
			answer(c, ct.NoFunds)
			ct.Must(t, RetryOnSchedule(c, s))
			answer(c, ct.NoFunds)
			ct.Want(t, "state", state(s), row.want)
			ct.Want(t, "past due", s.PastDue, false)
			ct.Want(t, "order", renewal(c).Status, resources.OrderCancelled)
			ct.Want(t, "stock", ct.In(c, shop.Stock).Quantity, 10)
		})
	}
}

func TestACustomersOwnFailedPaymentUsesUpNoRetry(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	c, s := renewing(t, shop, s)
	answer(c, ct.NoFunds)
	Follow(c, orders.Charge(c, renewal(c)))
	answer(c, ct.NoFunds)
	ct.Want(t, "next retry", s.NextRetryAt, ct.At("2027-05-02 09:00"))
	ct.Want(t, "order", renewal(c).Status, resources.OrderPending)
}

func TestADeclineEndsTheMembershipThatWaitedForIt(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	m := ct.Add(shop, "gold", &resources.Membership{Status: "active", ExpiresAt: ct.At("2027-05-01 09:00"), SubscriptionID: "sub"})
	c, _ := renewing(t, shop, s)
	answer(c, ct.NoFunds)
	ct.Want(t, "membership", ct.In(c, m).Status, "lapsed")
}
