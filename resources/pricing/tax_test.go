package pricing

import (
	"strings"
	"testing"

	"github.com/shopspring/decimal"
)

func TestShippingIsTaxedWhereFreightIsTaxable(t *testing.T) {
	for _, c := range []struct {
		story    string
		terms    Terms
		tax, due int64
	}{
		{"not by default", Terms{TaxIncluded: true}, 250, 2200},
		{"within the price", Terms{FreightTaxable: true, TaxIncluded: true}, 367, 2200},
		{"on top", Terms{FreightTaxable: true}, 440, 2640},
		{"never the payment fee", Terms{FreightTaxable: true, PaymentFee: 100}, 440, 2740},
		{"not when it is free", Terms{FreightTaxable: true, Shipping: Shipping{FreeOver: new(int64(1500))}}, 300, 1800},
	} {
		t.Run(c.story, func(t *testing.T) {
			c.terms.TaxRate, c.terms.Shipping.Price = decimal.RequireFromString("0.2"), 700
			quote, err := Price([]Line{of(1, 1500)}, c.terms)
			if err != nil || quote.Tax != c.tax || quote.Due != c.due {
				t.Errorf("got tax %d of %d (%v), want %d of %d", quote.Tax, quote.Due, err, c.tax, c.due)
			}
		})
	}
}

func TestAStateInWordsHasTheRateOfItsCode(t *testing.T) {
	rates := TaxRates{"US-MA": "0.0625", "US-XQ": "0.03", "US": "0.01", "CA-QC": "0.14975", "FR": "0.2"}
	for _, c := range []struct{ country, state, rate, refusal string }{
		{"US", "Massachusetts", "0.0625", ""},
		{"US", "us-ma", "0.0625", ""},
		{"US", "Oregon", "0.01", ""},
		{"US", "xq", "0.03", ""}, // The merchant's own code.
		{"CA", "Quebec", "0.14975", ""},
		{"CA", "Alberta", "0", ""},
		{"FR", "Anywhere", "0.2", ""},
		{"FR", "", "0.2", ""},
		{"US", "Masachusets", "0.01", `"Masachusets" is not a state of US`},
		{"US", "Quebec", "0.01", `"Quebec" is not a state of US`},
		{"US", " ", "0.01", "needs a state"},
	} {
		t.Run(c.country+" "+c.state, func(t *testing.T) {
			if got := rates.For(c.country, c.state).String(); got != c.rate {
				t.Errorf("the rate is %s, want %s", got, c.rate)
			}
			err := rates.CheckState(c.country, c.state)
			if (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("got %v, want the refusal %q", err, c.refusal)
			}
		})
	}
}
