package change_test

import (
	"testing"

	"rondo/resources"
	"rondo/resources/schema"
	"rondo/service/access"
	"rondo/service/internal/change"
	ct "rondo/service/internal/change/changetest"
)

func noRules(*change.Change, schema.Record, change.Edit) error { return nil }

func TestWhatIsRefusedOfAnyRecord(t *testing.T) {
	for _, row := range []struct {
		story string
		who   access.Caller
		edit  change.Edit
		want  string
	}{
		{"a new code is fine", ct.Merchant, change.NewEdit(resources.SKUs, "", change.Fields{"code": "TEA", "name": "Tea"}), ""},
		{"a required field is left out", ct.Merchant, change.NewEdit(resources.SKUs, "", change.Fields{"code": "TEA"}), "name - can't be blank"},
		{"a code is taken", ct.Merchant, change.NewEdit(resources.SKUs, "", change.Fields{"code": "COFFEE", "name": "More"}), "code - has already been taken"},
		{"a price list changes its currency", ct.Merchant, change.NewEdit(resources.PriceLists, "dollars", change.Fields{"currency_code": "EUR"}), "currency_code - cannot be changed"},
		{"Ada edits Bob's card", ct.Ada, change.NewEdit(resources.CustomerPaymentSources, "bobs", change.Fields{"name": "Mine"}), "there is no record"},
		{"Ada names Bob's card for her subscription", ct.Ada,
			change.NewEdit(resources.Subscriptions, "sub", change.Fields{"customer_payment_source_id": "bobs"}), "customer_payment_source - there is no record"},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Subscribe("sub")
			ct.Add(shop, "bobs", &resources.CustomerPaymentSource{CustomerID: "bob"})
			_, err := change.Save(shop.BeginAs(row.who), row.edit, noRules)
			ct.WantRefusal(t, err, row.want)
		})
	}
}

func TestACustomersNewOrderIsTheirsAndInTheirMarket(t *testing.T) {
	c := ct.NewShop(t).BeginAs(ct.Ada)
	o, err := change.Save(c, change.NewEdit(resources.Orders, "", nil), func(*change.Change, *resources.Order, change.Edit) error { return nil })
	ct.Must(t, err)
	ct.Want(t, "customer", o.CustomerID, "ada")
	ct.Want(t, "market", o.MarketID, "us")
}
