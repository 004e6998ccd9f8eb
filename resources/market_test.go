package resources

import (
	"testing"

	"rondo/resources/pricing"
)

func TestWhatAMarketAccepts(t *testing.T) {
	for _, c := range []struct {
		story  string
		market Market
		want   string
	}{
		{"a code and rates", Market{Code: "us-west", TaxRates: pricing.TaxRates{"US-CA": "0.0825", "*": "0"}}, ""},
		{"a code with a space", Market{Code: "us west"}, "code - cannot hold a space"},
		{"a rate written as a percentage", Market{TaxRates: pricing.TaxRates{"DE": "19"}}, "tax_rates - the rate of DE must be"},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantRefusal(t, c.market.Validate(), c.want)
		})
	}
}
