package payments

import (
	"testing"

	ct "rondo/service/internal/change/changetest"
)

func TestAGuestNeverGetsTheStripeCustomerOfTheEmailThatTheyTyped(t *testing.T) {
	for _, row := range []struct {
		story string
		guest bool
		want  string
	}{
		{"Ada has signed in", false, "cus_ada"},
		{"someone has typed her email", true, ""},
	} {
		t.Run(row.story, func(t *testing.T) {
			shop := ct.NewShop(t)
			shop.Visa.CustomerToken = "cus_ada"
			o, _ := shop.Cart()
			o.Guest = row.guest
			ct.Want(t, "Stripe customer", stripeCustomerOf(shop.Begin(), o), row.want)
		})
	}
}
