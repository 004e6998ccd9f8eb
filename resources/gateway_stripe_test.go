package resources

import "testing"

func TestStripeKeysByTheirLook(t *testing.T) {
	for _, c := range []struct {
		login, publishable string
		testShop           bool
		want               string
	}{
		{"sk_test_1", "pk_test_1", true, ""},
		{"rk_live_1", "", false, ""},
		{"sk_test_1", "", false, ""},
		{"sk_live_1", "", true, "login - is a live key"},
		{"sk_test_1", "pk_live_1", true, "publishable_key - is a live key"},
		{"pk_test_1", "", true, "login - must be Stripe's secret key"},
		{"sk_test_1\n", "", true, "login - holds a space"},
		{"sk_test_1", "sk_test_1", true, "publishable_key - must start with pk_"},
		{"sk_live_1", "pk_test_1", false, "publishable_key - must be a test key if login is one"},
	} {
		t.Run(c.login+" "+c.publishable, func(t *testing.T) {
			wantRefusal(t, (&StripeGateway{Login: c.login, PublishableKey: c.publishable}).CheckKeys(c.testShop), c.want)
		})
	}
}
