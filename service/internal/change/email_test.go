package change_test

import (
	"testing"

	"rondo/resources"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func TestACustomerGetsOneEmailOfEachKindForASharedOrder(t *testing.T) {
	about := func(name, orderID string) resources.Email { return resources.Email{Letter: name, OrderID: orderID} }
	for _, row := range []struct {
		story         string
		first, second resources.Email
		want          []string
	}{
		{"two subscriptions renew in one order", about("renewed", "A"), about("renewed", "A"), []string{"renewed"}},
		{"they renew in two orders", about("renewed", "A"), about("renewed", "B"), []string{"renewed", "renewed"}},
		{"one order has two kinds of email", about("renewed", "A"), about("cancelled", "A"), []string{"renewed", "cancelled"}},
		{"two end without an order", about("cancelled", ""), about("cancelled", ""), []string{"cancelled", "cancelled"}},
		{"the merchant hears of each failed run", about("run_failed", "A"), about("run_failed", "A"), []string{"run_failed", "run_failed"}},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			first, _ := shop.Subscribe("first")
			second, _ := shop.Subscribe("second")
			shop.Do(func(c *change.Change) {
				c.EmailAbout(first, row.first)
				c.EmailAbout(second, row.second)
			})
			ct.Want(t, "emails", shop.Emails(), row.want)
		})
	}
}

func TestAShopWithoutAMailServerKeepsNoEmail(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Installation.Mails = false
	shop.Do(func(c *change.Change) { c.Email(resources.Email{Letter: "sign_in", To: "ada@example.com"}) })
	ct.Want(t, "emails", shop.Emails(), nil)
}
