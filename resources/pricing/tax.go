package pricing

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
)

var (
	placePattern = regexp.MustCompile(`^(\*|[A-Z]{2}(-[A-Z0-9]{1,3})?)$`)
	ratePattern  = regexp.MustCompile(`^(0(\.\d{1,10})?|1(\.0{1,10})?)$`)
)

// TaxRates maps a place (US-CA, DE or *) to a rate written as a decimal (0.0825).
type TaxRates map[string]string

// For returns the rate of the state, else of the country, else of *, else zero.
func (r TaxRates) For(country, state string) decimal.Decimal {
	for _, place := range []string{country + "-" + strings.ToUpper(strings.TrimSpace(state)), country, "*"} {
		if rate, err := decimal.NewFromString(r[place]); err == nil {
			return rate
		}
	}
	return decimal.Zero
}

// Check says what is wrong with the rates, if anything.
func (r TaxRates) Check() error {
	for _, place := range slices.Sorted(maps.Keys(r)) {
		if !placePattern.MatchString(place) {
			return fmt.Errorf("%.40q is not a place; write a country such as DE, a state such as US-CA, or *", place)
		}
		if !ratePattern.MatchString(r[place]) {
			return fmt.Errorf(`the rate of %s must be from "0" to "1", such as "0.19" for 19%%, not %.40q`, place, r[place])
		}
	}
	return nil
}
