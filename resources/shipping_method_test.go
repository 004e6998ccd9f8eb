package resources

import "testing"

func TestWhyAShippingMethodCannotDeliver(t *testing.T) {
	alps := []string{"IT", "AT"}
	for _, c := range []struct {
		story         string
		method        ShippingMethod
		country, want string
	}{
		{"it goes anywhere, even without an address", ShippingMethod{}, "", ""},
		{"it serves this market, currency and country", ShippingMethod{Offer: Offer{MarketID: "europe", CurrencyCode: "EUR"}, CountryCodes: alps}, "AT", ""},
		{"it is disabled", ShippingMethod{Switch: Switch{DisabledAt: at("2027-01-01 09:00")}}, "IT", `the shipping method "Post" is disabled`},
		{"it is another market's", ShippingMethod{Offer: Offer{MarketID: "america"}}, "IT", `the shipping method "Post" is for another market or currency`},
		{"it is priced in dollars", ShippingMethod{Offer: Offer{CurrencyCode: "USD"}}, "IT", `the shipping method "Post" is for another market or currency`},
		{"it must know the country", ShippingMethod{CountryCodes: alps}, "", `the shipping method "Post" needs a shipping address`},
		{"it does not go there", ShippingMethod{CountryCodes: alps}, "FR", `the shipping method "Post" does not deliver to FR`},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.method.Name = "Post"
			wantEqual(t, "refusal", c.method.Refuses(&Order{MarketID: "europe", CurrencyCode: "EUR", CountryCode: c.country}), c.want)
		})
	}
}

func TestWhatShippingCosts(t *testing.T) {
	post := &ShippingMethod{Price: 500, FreeOver: new(int64(5000))}
	for _, c := range []struct {
		story          string
		method         *ShippingMethod
		subtotal, want int64
	}{
		{"a cent short of free shipping", post, 4999, 500},
		{"enough for free shipping", post, 5000, 0},
		{"no method", nil, 100, 0},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "shipping", c.method.Terms().For(c.subtotal), c.want)
		})
	}
}

func TestAShippingMethodNamesRealCountries(t *testing.T) {
	m := &ShippingMethod{CountryCodes: []string{"IE", "GB"}}
	wantRefusal(t, m.Validate(), "")
	m.CountryCodes = []string{"IE", "UK"}
	wantRefusal(t, m.Validate(), `country_codes - "UK" is not a two-letter country code`)
}
