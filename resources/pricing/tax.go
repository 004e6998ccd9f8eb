package pricing

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rondo/resources/place"
)

var (
	placePattern = regexp.MustCompile(`^(\*|[A-Z]{2}(-[A-Z0-9]{1,3})?)$`)
	ratePattern  = regexp.MustCompile(`^(0(\.\d{1,10})?|1(\.0{1,10})?)$`)
)

// TaxRates maps a place (US-CA, DE or *) to a rate written as a decimal (0.0825).
type TaxRates map[string]string

// For returns the rate of the state, else of the country, else of *, else zero.
// The state may be written in words.
func (r TaxRates) For(country, state string) decimal.Decimal {
	if r.byState(country) {
		state, _ = place.State(country, state)
	}
	for _, key := range []string{country + "-" + state, country, "*"} {
		if rate, err := decimal.NewFromString(r[key]); err == nil {
			return rate
		}
	}
	return decimal.Zero
}

func (r TaxRates) byState(country string) bool {
	for key := range r {
		if strings.HasPrefix(key, country+"-") {
			return true
		}
	}
	return false
}

// CheckState says why the rate of an address cannot be told: its country is taxed by state, and it names none that is known.
func (r TaxRates) CheckState(country, state string) error {
	if !r.byState(country) {
		return nil
	}
	code, known := place.State(country, state)
	switch {
	case known || r[country+"-"+code] != "":
		return nil
	case code == "":
		return fmt.Errorf("the address needs a state, because tax in %s goes by state", country)
	}
	return fmt.Errorf("%.40q is not a state of %s, where tax goes by state; give the state's code or its full name", state, country)
}

// Check says what is wrong with the rates, if anything.
func (r TaxRates) Check() error {
	for _, key := range slices.Sorted(maps.Keys(r)) {
		if !placePattern.MatchString(key) {
			return fmt.Errorf("%.40q is not a place; write a country such as DE, a state such as US-CA, or *", key)
		}
		if !ratePattern.MatchString(r[key]) {
			return fmt.Errorf(`the rate of %s must be from "0" to "1", such as "0.19" for 19%%, not %.40q`, key, r[key])
		}
	}
	return nil
}

// ByPlace reports whether the rate depends on an address.
func (r TaxRates) ByPlace() bool {
	_, everywhere := r["*"]
	return len(r) > 1 || len(r) == 1 && !everywhere
}
