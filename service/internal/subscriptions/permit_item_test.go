package subscriptions

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestACustomerCannotAddToWhatTheShopHasGiven(t *testing.T) {
	for _, row := range []struct {
		story  string
		price  int64
		runs   *int64
		values fields
		want   string
	}{
		{"more of a gift", 0, nil, fields{"quantity": int64(3)}, "quantity - only the shop can add"},
		{"less of a gift", 0, nil, fields{"quantity": int64(1)}, ""},
		{"more at a lasting special price", 500, nil, fields{"quantity": int64(3)}, ""},
		{"more at a price for two runs", 500, new(int64(2)), fields{"quantity": int64(3)}, "quantity - only the shop can add"},
		{"more runs at that price", 500, new(int64(2)), fields{"runs_remaining": int64(9)}, "runs_remaining - the shop has set"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, _ := shop.Subscribe("sub")
			mugs := shop.Item(s, shop.SKU("MUG", 900), row.price)
			mugs.Quantity, mugs.FixedPrice, mugs.RunsRemaining = 2, true, row.runs
			_, err := patchItem(shop.BeginAs(ct.Ada), mugs.ID, row.values)
			ct.WantRefusal(t, err, row.want)
		})
	}
}
