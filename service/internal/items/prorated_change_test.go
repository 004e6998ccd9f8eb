package items

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestAProratedChangeSwapsMembershipsAtOnce(t *testing.T) {
	shop := ct.NewShop(t)
	s, item := shop.Subscribe("sub")
	silver, gold := shop.Plan("silver", shop.Coffee, 1500), shop.Plan("gold", shop.Coffee, 3000)
	silver.Group, gold.Group = "silver", "gold"
	shop.PutOn(&item.Goods, silver)
	ct.Add(shop, "", &resources.Membership{Group: "silver", Status: "active", ExpiresAt: ct.At("2027-05-01 09:00"), CustomerID: "ada", SubscriptionID: "sub"})
	c := shop.Begin()
	ApplyChange(c, ct.In(c, s), &resources.ItemChange{ItemID: item.ID, Quantity: 1, Terms: gold.Terms(shop.Coffee, 3000)})
	ct.WantEvents(t, c, "memberships.lapse", "memberships.create", "order_subscriptions.update")
}
