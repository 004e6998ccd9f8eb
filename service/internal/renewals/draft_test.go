package renewals

import (
	"fmt"
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestAShippingMethodThatCannotDeliverGivesWay(t *testing.T) {
	for _, row := range []struct {
		story, disabled string
		fallback        bool
		want            string
	}{
		{"one that can is kept, though it costs more", "", true, "2400 by courier"},
		{"a disabled one gives way to the cheapest", "2027-04-30", true, "2000 by post"},
		{"without shipping_fallback the run fails", "2027-04-30", false, `the shipping method "Courier" is disabled`},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.ShippingFallback = row.fallback
			ct.Add(shop, "courier", &resources.ShippingMethod{Name: "Courier", Price: 900}).DisabledAt = ct.At(row.disabled)
			ct.Add(shop, "post", &resources.ShippingMethod{Name: "Post", Price: 500})
			s, _ := shop.Subscribe("sub")
			s.ShippingMethodID = "courier"
			_, d := decideOn1May(t, shop, s)
			got := fmt.Sprint(d.cycles[0].obstacle)
			if o := d.draft.Order; o != nil {
				got = fmt.Sprintf("%d by %s", o.TotalWithTaxes, o.ShippingMethodID)
			}
			ct.Want(t, "outcome", got, row.want)
		})
	}
}
