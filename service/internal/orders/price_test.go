package orders

import (
	"testing"

	"rondo/resources"
	ct "rondo/service/internal/change/changetest"
)

func TestTaxGoesByTheShippingAddressElseTheBillingAddress(t *testing.T) {
	for _, row := range []struct {
		story, shipping, billing string
		tax                      int64
	}{
		{"sent to California and billed in France", "california", "france", 150},
		{"only billed in France", "", "france", 300},
		{"no address", "", "", 0},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			ct.Must(t, resources.Markets.Field("tax_rates").Set(shop.Market, `{"US-CA":"0.1","FR":"0.2"}`))
			ct.Add(shop, "california", &resources.Address{CountryCode: "US", StateCode: "CA"})
			ct.Add(shop, "france", &resources.Address{CountryCode: "FR"})
			o, _ := shop.Cart()
			o.ShippingAddressID, o.BillingAddressID = row.shipping, row.billing
			c := shop.Begin()
			o = ct.In(c, o)
			ct.Must(t, Reprice(c, o))
			ct.Want(t, "tax", o.Tax, row.tax)
		})
	}
}

func TestARenewalKeepsTheDiscountAndCreditThatItWasDraftedWith(t *testing.T) {
	shop := ct.NewShop(t)
	o, line := shop.Cart()
	o.SubscriptionID = "sub"
	line.Discount, line.Credit = -150, 200
	c := shop.Begin()
	o = ct.In(c, o)
	ct.Must(t, Reprice(c, o))
	ct.Want(t, "total", o.TotalWithTaxes, 1150)
}
