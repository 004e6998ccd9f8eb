package transfer

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/internal/items"
	"rondo/service/unit"
)

func TestWhereAnAddedPlanGoes(t *testing.T) {
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *resources.SKU)
		want    []string
	}{
		{"in a new subscription, paid from the wallet", func(*ct.Shop, *resources.SKU) {}, []string{"active by card: TEA"}},
		{"or paid as her other one is", func(shop *ct.Shop, _ *resources.SKU) {
			s, _ := shop.Subscribe("1")
			s.PaymentMethodID, s.WalletEntryID = "wire", ""
		}, []string{"active by wire: COFFEE", "active by wire: TEA"}},
		{"an add-on beside the plan that offers it", func(shop *ct.Shop, _ *resources.SKU) {
			_, item := shop.Subscribe("1")
			parent := shop.Plan("parent", shop.Coffee, 1500)
			parent.AddOnIDs = []string{"plan"}
			shop.PutOn(&item.Goods, parent)
		}, []string{"active by card: COFFEE TEA"}},
		{"nowhere, if she has tea already", func(shop *ct.Shop, tea *resources.SKU) {
			s, _ := shop.Subscribe("1")
			shop.Item(s, tea, 900)
		}, []string{"active by card: COFFEE TEA"}},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			tea := shop.SKU("TEA", 900)
			shop.Plan("plan", tea, 800)
			row.arrange(shop, tea)
			c := shop.Begin()
			ct.Must(t, act(c, &operation{Action: "add_plan", PlanID: "plan"}, "ada"))
			var got []string
			for _, s := range unit.Every[*subscription](c) {
				line := state(s) + " by " + s.PaymentMethodID + ":"
				for _, item := range items.Of(c, s) {
					line += " " + item.SKUCode
				}
				got = append(got, line)
			}
			ct.Want(t, "Ada's subscriptions", got, row.want)
		})
	}
}
