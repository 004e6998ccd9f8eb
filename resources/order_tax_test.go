package resources

import (
	"fmt"
	"testing"
)

func TestTaxByRate(t *testing.T) {
	for want, o := range map[string]Order{
		"[]":                            {TotalWithTaxes: 1500, TaxRate: "0"},
		"[{0.0825 1800 149} {0 500 0}]": {TotalWithTaxes: 2449, Shipping: 500, Tax: 149, TaxRate: "0.0825"},
		"[{0.19 2000 380} {0 100 0}]":   {TotalWithTaxes: 2480, Shipping: 490, PaymentFee: 100, Tax: 380, TaxRate: "0.19", FreightTaxable: true},
		"[{0.1 1000 100}]":              {TotalWithTaxes: 1130, CarriedIn: 30, Tax: 100, TaxRate: "0.1"},
		"[{ 1700 77}]":                  {TotalWithTaxes: 1777, Shipping: 200, Tax: 77, TaxRate: "0.1", TotalFromGateway: true},
	} {
		if got := fmt.Sprint(o.TaxByRate()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
