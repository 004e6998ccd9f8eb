package customers

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
	"rondo/service/unit"
)

func TestASubscriptionKeepsItsOwnCopyOfEachAddress(t *testing.T) {
	shop := ct.NewShop(t)
	home := addHome(shop)
	s, _ := shop.Subscribe("sub")
	s.ShippingAddressID, s.BillingAddressID = "home", "home"
	c := shop.Begin()
	s = ct.In(c, s)
	CopyAddressesToSubscription(c, s)
	CopyAddressesToSubscription(c, s)
	ct.In(c, home).City = "Salem"
	ct.Want(t, "copies", len(unit.All[*resources.Address](c, "order_subscription_id", "sub")), 2)
	ct.Want(t, "ships to", unit.Get[*resources.Address](c, s.ShippingAddressID).City, "Boston")
	ct.Want(t, "bills to", unit.Get[*resources.Address](c, s.BillingAddressID).City, "Boston")
	ct.Want(t, "name", s.CustomerName, "Ada Lovelace")
}

func TestOnlyACartGetsItsAddressesBack(t *testing.T) {
	for _, row := range []struct {
		story, subscriptionID string
		restored              bool
	}{
		{"a declined cart", "", true},
		{"a declined renewal", "sub", false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			addHome(shop)
			o, _ := shop.Cart()
			o.ShippingAddressID, o.SubscriptionID = "home", row.subscriptionID
			c := shop.Begin()
			o = ct.In(c, o)
			CopyAddressesToOrder(c, o)
			RestoreAddresses(c, o)
			ct.Want(t, "ships to the original", o.ShippingAddressID == "home", row.restored)
		})
	}
}

func TestBillingToTheShippingCopyMakesAnotherCopy(t *testing.T) {
	shop := ct.NewShop(t)
	addHome(shop).SubscriptionID = "sub"
	s, _ := shop.Subscribe("sub")
	s.ShippingAddressID, s.BillingAddressID = "home", "home"
	c := shop.Begin()
	CopyAddressesToSubscription(c, s)
	ct.Want(t, "ships to", s.ShippingAddressID, "home")
	ct.Want(t, "bills to a copy of", unit.Get[*resources.Address](c, s.BillingAddressID).OriginalID, "home")
}
