package customers

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func addHome(shop *ct.Shop) *resources.Address {
	return ct.Add(shop, "home", &resources.Address{FirstName: "Ada", LastName: "Lovelace", Line1: "1 Main St", City: "Boston", CountryCode: "US", CustomerID: "ada"})
}

func TestOnlyAChangeOfPlaceIsNews(t *testing.T) {
	for _, row := range []struct {
		story string
		edit  func(*resources.Address)
		news  bool
	}{
		{"another city", func(a *resources.Address) { a.City = "Salem" }, true},
		{"another reference", func(a *resources.Address) { a.Reference = "crm-7" }, false},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			home := addHome(shop)
			c := shop.Begin()
			home = ct.In(c, home)
			row.edit(home)
			news, err := SaveAddress(c, home, change.NewEdit(resources.Addresses, "home", nil))
			ct.Must(t, err)
			ct.Want(t, "news", news != nil, row.news)
		})
	}
}

func TestACopyThatIsInUseCannotBeDeleted(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Cart()
	shop.Subscribe("live")
	ended, _ := shop.Subscribe("ended")
	ended.Status = resources.Cancelled
	for _, row := range []struct {
		story   string
		address *resources.Address
		want    string
	}{
		{"a customer's own", &resources.Address{CustomerID: "ada"}, ""},
		{"an order's", &resources.Address{OrderID: "cart"}, "it is the address that order 1001 keeps"},
		{"a live subscription's", &resources.Address{SubscriptionID: "live"}, "it is the address of subscription live"},
		{"a cancelled subscription's", &resources.Address{SubscriptionID: "ended"}, ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			ct.WantRefusal(t, CheckAddressDeletable(shop.Begin(), row.address), row.want)
		})
	}
}
