package subscriptions

import (
	"cmp"
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestAnEditedItemCountsFromTheNextRun(t *testing.T) {
	for _, row := range []struct {
		story, id string
		values    fields
		subtotal  int64
	}{
		{"two coffees", "sub-coffee", fields{"quantity": int64(2)}, 3000},
		{"tea instead, at today's price", "sub-coffee", fields{"sku_code": "TEA"}, 900},
		{"tea as well", "", fields{"order_subscription_id": "sub", "sku_code": "TEA", "quantity": int64(1)}, 2400},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.SKU("TEA", 900)
			s, _ := shop.Subscribe("sub")
			c := shop.BeginAs(ct.Ada)
			_, err := patchItem(c, row.id, row.values)
			ct.Must(t, err)
			ct.Want(t, "subtotal", ct.In(c, s).Subtotal, row.subtotal)
			ct.WantEvents(t, c, "order_subscriptions.update")
		})
	}
}

func TestWhenACustomerMayRemoveTheCoffee(t *testing.T) {
	for _, row := range []struct {
		story   string
		arrange func(*ct.Shop, *subscription)
		want    string
	}{
		{"tea is left", func(shop *ct.Shop, s *subscription) { shop.Item(s, shop.SKU("TEA", 900), 900) }, ""},
		{"nothing is left", func(*ct.Shop, *subscription) {}, "it is the last item of subscription sub"},
		{"only a gift is left", func(shop *ct.Shop, s *subscription) { shop.Item(s, shop.SKU("MUG", 900), 0).FixedPrice = true }, "that would leave only what the shop has given"},
		{"only a one-off is left, and she may not cancel", func(shop *ct.Shop, s *subscription) {
			shop.Model.CustomerActions = []string{"edit_items"}
			shop.Item(s, shop.SKU("MUG", 900), 900).RunsRemaining = new(int64(1))
		}, "that would end the subscription sooner"},
		{"she may not edit items", func(shop *ct.Shop, _ *subscription) { shop.Model.CustomerActions = []string{"cancel"} },
			"order_subscription - the shop's customer_actions do not include edit_items"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			s, coffee := shop.Subscribe("sub")
			row.arrange(shop, s)
			c := shop.BeginAs(ct.Ada)
			coffee = ct.In(c, coffee)
			c.Delete(coffee)
			ct.WantRefusal(t, cmp.Or(DeleteItem(c, coffee), Guard(c, coffee)), row.want)
		})
	}
}
