package items

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestWhatAnItemBoughtAt1000CostsNowThatCoffeeIs1500(t *testing.T) {
	type item = resources.SubscriptionItem
	for _, row := range []struct {
		story, policy string
		arrange       func(*ct.Shop, *item)
		want          int64
	}{
		{"prices are locked", "locked", func(*ct.Shop, *item) {}, 1000},
		{"prices are current", "current", func(*ct.Shop, *item) {}, 1500},
		{"the merchant set the amount", "current", func(_ *ct.Shop, i *item) { i.FixedPrice = true }, 1000},
		{"it is no longer on sale", "current", func(_ *ct.Shop, i *item) { i.SKUID = "gone" }, 1000},
		{"its plan has gone up to 1200", "current", func(shop *ct.Shop, i *item) {
			plan := shop.Plan("plan", shop.Coffee, 1000)
			shop.PutOn(&i.Goods, plan)
			plan.Unit = new(int64(1200))
		}, 1200},
		{"its plan has been deleted", "current", func(_ *ct.Shop, i *item) { i.Terms = &resources.PlanTerms{Unit: 1000} }, 1000},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Model.PricePolicy = row.policy
			s, i := shop.Subscribe("sub")
			i.Unit = 1000
			row.arrange(shop, i)
			c := shop.Begin()
			FollowPrices(c, ct.In(c, s))
			ct.Want(t, "price", ct.In(c, i).Unit, row.want)
		})
	}
}
