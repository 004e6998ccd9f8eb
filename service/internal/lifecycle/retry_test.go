package lifecycle

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/orders"
	"rondo/service/internal/payments"
	"rondo/service/unit"
)

func TestOnlyAPastDueSubscriptionCanBeRetried(t *testing.T) {
	shop := ct.NewShop(t)
	s, _ := shop.Subscribe("sub")
	ct.WantRefusal(t, RetryNow(shop.Begin(), s), "_retry - subscription sub is not past due")
}

func TestWhatHoldsBackARetryThatIsDue(t *testing.T) {
	for _, row := range []struct {
		story     string
		meanwhile func(*change.Change, *subscription)
		charged   bool
		next      string
	}{
		{"nothing", func(*change.Change, *subscription) {}, true, ""},
		{"the customer has just put a card on the order", func(c *change.Change, _ *subscription) {
			payments.NewSource(c, renewal(c), unit.Get[*resources.PaymentMethod](c, "card"), nil)
		}, false, "2027-05-02 09:15"},
		{"the customer's payment is in flight", func(c *change.Change, _ *subscription) { Follow(c, orders.Charge(c, renewal(c))) }, false, "2027-05-02 09:15"},
		{"the subscription has no card", func(_ *change.Change, s *subscription) { s.WalletEntryID = "" }, false, ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			c, s := renewing(t, shop, s)
			answer(c, ct.NoFunds)
			c.Now = ct.At("2027-05-02 09:00")
			row.meanwhile(c, s)
			before := renewal(c).AttemptID
			ct.Must(t, RetryOnSchedule(c, s))
			ct.Want(t, "charged with a new key", renewal(c).AttemptID != before, row.charged)
			ct.Want(t, "next retry", s.NextRetryAt, ct.At(row.next))
		})
	}
}
