// Package money reads and writes amounts. An amount is an integer count of its
// currency's minor unit: JPY 80 is 80, and KWD 18.600 is 18600.
package money

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/bojanz/currency"
	textcurrency "golang.org/x/text/currency"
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

// split returns the digits of an amount before and after its decimal point, and its sign.
func split(amount int64, code string) (sign, whole, fraction string) {
	text, negative := strings.CutPrefix(strconv.FormatInt(amount, 10), "-")
	if negative {
		sign = "-"
	}
	digits := int(Digits(code))
	text = strings.Repeat("0", max(digits+1-len(text), 0)) + text
	return sign, text[:len(text)-digits], text[len(text)-digits:]
}

// Major returns an amount in major units, as the text of a JSON number: 132.49, or 80.0.
func Major(amount int64, code string) string {
	sign, whole, fraction := split(amount, code)
	return sign + whole + "." + cmp.Or(strings.TrimRight(fraction, "0"), "0")
}

// Plain returns an amount in major units with all of the currency's decimals, and nothing else: 1132.40.
func Plain(amount int64, code string) string {
	sign, whole, fraction := split(amount, code)
	return strings.TrimSuffix(sign+whole+"."+fraction, ".")
}

var plainPattern = regexp.MustCompile(`^(-?\d{1,15})(?:\.(\d+))?$`)

// ParsePlain reads what Plain writes. It never rounds.
func ParsePlain(text, code string) (int64, error) {
	match, digits := plainPattern.FindStringSubmatch(text), int(Digits(code))
	if match != nil {
		if fraction := strings.TrimRight(match[2], "0"); len(fraction) <= digits {
			if amount, err := strconv.ParseInt(match[1]+fraction+strings.Repeat("0", digits-len(fraction)), 10, 64); err == nil {
				return amount, nil
			}
		}
	}
	return 0, fmt.Errorf("must be an amount such as %s", Plain(1250, code))
}

var formatter = currency.NewFormatter(currency.NewLocale("en"))

// symbols has what goes before each currency's digits. The formatter is too slow to ask for every amount.
var symbols = sync.OnceValue(func() map[string]string {
	all := map[string]string{}
	for _, code := range currency.GetCurrencyCodes() {
		if zero, err := currency.NewAmount("0", code); err == nil {
			text := formatter.Format(zero)
			all[code] = text[:strings.IndexByte(text, '0')]
		}
	}
	return all
})

// Format returns an amount for people to read: $1,132.49. With no currency it has no symbol.
func Format(amount int64, code string) string {
	sign, text, fraction := split(amount, code)
	symbol, known := symbols()[code]
	for i := len(text) - 3; known && i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	if fraction != "" {
		text += "." + fraction
	}
	return sign + symbol + text
}

// IsSign reports whether people write a currency with this sign or code, as $, US$ and usd are for USD.
func IsSign(sign, code string) bool {
	if code == "" {
		return false
	}
	symbol := strings.TrimSpace(symbols()[code])
	unit, err := textcurrency.ParseISO(code)
	sign = strings.TrimPrefix(strings.ReplaceAll(strings.ToUpper(sign), code, ""), code[:2])
	return sign == "" || strings.EqualFold(sign, symbol) || err == nil && strings.EqualFold(sign, fmt.Sprint(textcurrency.NarrowSymbol(unit)))
}
