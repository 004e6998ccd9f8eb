package orders

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestWhichFrequenciesALineCanHave(t *testing.T) {
	for _, row := range []struct{ story, frequency, want string }{
		{"one that the model offers", "weekly", ""},
		{"one that only a plan offers", "yearly", ""},
		{"one that neither does", "daily", `frequency - "daily" is not offered`},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Cart()
			shop.Plan("plan", shop.Coffee, 15000).Frequency = "yearly"
			fields := change.Fields{"order_id": "cart", "sku_code": "COFFEE", "quantity": int64(1), "frequency": row.frequency}
			_, err := change.Save(shop.Begin(), change.NewEdit(resources.LineItems, "", fields), SaveLine)
			ct.WantRefusal(t, err, row.want)
		})
	}
}

func TestTheLinesOfAnUnpaidRenewalCannotChange(t *testing.T) {
	shop := ct.NewShop(t)
	o, line := shop.Cart()
	o.OpenRuns = []string{"run"}
	_, err := change.Save(shop.Begin(), change.NewEdit(resources.LineItems, line.ID, change.Fields{"quantity": int64(2)}), SaveLine)
	ct.WantRefusal(t, err, "quantity - order 1001 is an unpaid renewal")
}
