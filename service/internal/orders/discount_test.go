package orders

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestWhichDiscountsACartOf1500Takes(t *testing.T) {
	ten := new(int64(10))
	for _, row := range []struct {
		story, frequency, coupon string
		discount                 *resources.Discount
		total                    int64
		claimed                  []string
	}{
		{"one without a code applies by itself", "monthly", "", &resources.Discount{Percentage: ten}, 1350, nil},
		{"but not to a line that is bought once", "", "", &resources.Discount{Percentage: ten}, 1500, nil},
		{"nor once it has expired", "monthly", "", &resources.Discount{Percentage: ten, ExpiresAt: ct.At("2027-04-21 09:00")}, 1500, nil},
		{"a coupon needs its code", "monthly", "", &resources.Discount{Percentage: ten, Code: "HELLO"}, 1500, nil},
		{"in any letter case", "monthly", "hello", &resources.Discount{Percentage: ten, Code: "HELLO"}, 1350, []string{"offer"}},
		{"one for later orders is claimed now", "monthly", "HELLO", &resources.Discount{Percentage: ten, Code: "HELLO", From: new(int64(2))}, 1500, []string{"offer"}},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ct.Add(shop, "offer", row.discount)
			o, line := shop.Cart()
			o.CouponCode, line.Frequency = row.coupon, row.frequency
			c := shop.Begin()
			o = ct.In(c, o)
			ct.Must(t, Reprice(c, o))
			ct.Want(t, "total", o.TotalWithTaxes, row.total)
			ct.Want(t, "claimed", o.DiscountIDs, row.claimed)
		})
	}
}
