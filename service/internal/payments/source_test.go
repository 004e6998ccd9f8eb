package payments

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestWhetherASubscriptionCanBeChargedWithoutItsCustomer(t *testing.T) {
	for _, row := range []struct {
		story, method, card string
		subtotal            int64
		metered, want       bool
	}{
		{"it has a card", "card", "visa", 1500, false, true},
		{"it has none yet", "card", "", 1500, false, false},
		{"a wire transfer needs none", "wire", "", 1500, false, true},
		{"it has no payment method", "", "visa", 1500, false, false},
		{"it is free, and needs none", "", "", 0, false, true},
		{"it is free until something is used", "", "", 0, true, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, item := shop.Subscribe("sub")
			s.PaymentMethodID, s.WalletEntryID, s.Subtotal = row.method, row.card, row.subtotal
			if row.metered {
				shop.Meter(item, 0)
			}
			ct.Want(t, "chargeable", Chargeable(shop.Begin(), s), row.want)
		})
	}
}
