// Package money reads and writes amounts. An amount is an integer count of its
// currency's minor unit: JPY 80 is 80, and KWD 18.600 is 18600.
package money

import (
	"strings"

	"github.com/bojanz/currency"
	"github.com/shopspring/decimal"
)

// Max is the largest amount. With 15 digits it survives a JSON client that reads numbers as floats.
const Max = 999_999_999_999_999

// IsCurrency reports whether code is an ISO 4217 currency.
func IsCurrency(code string) bool { return code != "" && currency.IsValid(code) }

// Digits returns how many decimals a currency has. With no currency it is 2.
func Digits(code string) int32 {
	if digits, ok := currency.GetDigits(code); ok {
		return int32(digits)
	}
	return 2
}

// Major returns an amount in major units, as the text of a JSON number: 132.49, or 80.0.
func Major(amount int64, code string) string {
	text := decimal.New(amount, -Digits(code)).String()
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

var formatter = currency.NewFormatter(currency.NewLocale("en"))

// Format returns an amount for people to read: $132.49. With no currency it has no sign.
func Format(amount int64, code string) string {
	fixed := decimal.New(amount, -Digits(code)).StringFixed(Digits(code))
	value, err := currency.NewAmount(fixed, code)
	if err != nil {
		return fixed
	}
	return formatter.Format(value)
}
