package subscriptions

import (
	"testing"

	"rondo/resources"
	"rondo/service/access"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestOnlyTheMerchantCanMakeAnOldPriceRecur(t *testing.T) {
	for _, row := range []struct {
		story string
		who   access.Caller
		want  int64
	}{
		{"the merchant keeps the sale price", ct.Merchant, 1000},
		{"Ada pays today's", ct.Ada, 1500},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			_, line := placedOrder(shop)
			line.Unit = 1000
			s, err := change.Save(shop.BeginAs(row.who), change.NewEdit(resources.Subscriptions, "", fields{"source_order_id": "cart", "frequency": "weekly"}), Save)
			ct.Must(t, err)
			ct.Want(t, "subtotal", s.Subtotal, row.want)
		})
	}
}
