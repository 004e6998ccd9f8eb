package subscriptions

import (
	"testing"

	"rondo/resources"
	"rondo/service/access"
	ct "rondo/service/internal/change/changetest"
)

func TestTermsThatAreRefused(t *testing.T) {
	shop := ct.NewShop(t)
	shop.Subscribe("sub")
	child, _ := shop.Subscribe("child")
	child.ParentID = "sub"
	ended, _ := shop.Subscribe("ended")
	ended.Status = resources.Cancelled
	ct.Add(shop, "bobs", &resources.CustomerPaymentSource{CustomerID: "bob", Token: "tok_bob"})
	for _, row := range []struct {
		story  string
		who    access.Caller
		values fields
		want   string
	}{
		{"an end in the past", ct.Merchant, fields{"cancel_at": ct.At("2027-04-20")}, "cancel_at - must be in the future"},
		{"resuming without a pause", ct.Merchant, fields{"resume_at": ct.At("2027-06-01")}, "resume_at - needs a pause to end"},
		{"a new start once it runs", ct.Merchant, fields{"starts_at": ct.At("2027-06-01")}, "starts_at - can only change while"},
		{"a frequency that customers are not offered", ct.Ada, fields{"frequency": "daily"}, `frequency - "daily" is not offered`},
		{"its own child as its parent", ct.Merchant, fields{"parent_subscription_id": "child"}, "parent_subscription - would make a loop"},
		{"a cancelled parent", ct.Merchant, fields{"parent_subscription_id": "ended"}, "parent_subscription - subscription ended is cancelled"},
		{"another customer's card", ct.Merchant, fields{"customer_payment_source_id": "bobs"}, "customer_payment_source - is not in the wallet"},
		{"no card while it is active", ct.Merchant, fields{"customer_payment_source_id": nil}, "payment_method - an active subscription needs a way to be paid"},
		{"an unknown discount", ct.Merchant, fields{"subscription_discount_ids": `["none"]`}, `subscription_discount_ids - "none" is not the id`},
	} {
		t.Run(row.story, func(t *testing.T) {
			_, err := patch(shop.BeginAs(row.who), row.values)
			ct.WantRefusal(t, err, row.want)
		})
	}
}
