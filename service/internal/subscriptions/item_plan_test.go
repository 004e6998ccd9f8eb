package subscriptions

import (
	"testing"

	"rondo/resources"
	"rondo/service/access"
	ct "rondo/service/internal/change/changetest"
)

// addIntroductoryOffer sells tea at 300 for two months, and then at 800.
func addIntroductoryOffer(shop *ct.Shop) *resources.SKU {
	tea := shop.SKU("TEA", 900)
	intro := shop.Plan("intro", tea, 300)
	intro.Length, intro.NextID = new(int64(2)), "regular"
	shop.Plan("regular", tea, 800)
	return tea
}

func TestASubscriberGetsAnIntroductoryOfferOnlyFromTheMerchant(t *testing.T) {
	for _, row := range []struct {
		story string
		who   access.Caller
		want  string
	}{
		{"Ada adds tea", ct.Ada, "regular"},
		{"the merchant adds it for her", ct.Merchant, "intro"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			addIntroductoryOffer(shop)
			shop.Subscribe("sub")
			item, err := patchItem(shop.BeginAs(row.who), "", fields{"order_subscription_id": "sub", "sku_code": "TEA", "quantity": int64(1)})
			ct.Must(t, err)
			ct.Want(t, "plan", item.PlanID, row.want)
		})
	}
}

func TestPlansThatACustomerCannotAdd(t *testing.T) {
	shop := ct.NewShop(t)
	tea := addIntroductoryOffer(shop)
	shop.Plan("weekly", tea, 250).Frequency = "weekly"
	shop.Plan("add-on", tea, 100)
	shop.Plan("box", shop.SKU("BOX", 3000), 3000).AddOnIDs = []string{"add-on"}
	shop.Subscribe("sub")
	for _, row := range []struct{ story, plan, want string }{
		{"an introductory offer", "intro", "subscription_plan - is an introductory offer"},
		{"a weekly plan beside monthly coffee", "weekly", "subscription_plan - is weekly, and the subscription's other items are monthly"},
		{"an add-on of something else", "add-on", "subscription_plan - TEA is an add-on"},
	} {
		t.Run(row.story, func(t *testing.T) {
			_, err := patchItem(shop.BeginAs(ct.Ada), "", fields{"order_subscription_id": "sub", "subscription_plan_id": row.plan, "quantity": int64(1)})
			ct.WantRefusal(t, err, row.want)
		})
	}
}

func TestTheOnlyItemsNewPlanSetsTheFrequency(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Plan("weekly", shop.Coffee, 400).Frequency = "weekly"
	s, item := shop.Subscribe("sub")
	c := shop.Begin()
	_, err := patchItem(c, item.ID, fields{"subscription_plan_id": "weekly"})
	ct.Must(t, err)
	ct.Want(t, "frequency", ct.In(c, s).Frequency, "weekly")
}
