// Package money reads and writes amounts. An amount is an integer count of its
// currency's minor unit: JPY 80 is 80, and KWD 18.600 is 18600.
package money

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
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
	if style, known := styles()[code]; known {
		return style.digits
	}
	return 2
}

// split returns the digits of an amount before and after its decimal point, and its sign. It writes them into room.
func split(room []byte, amount int64, digits int32) (sign string, whole, fraction []byte) {
	text := strconv.AppendInt(room, amount, 10)
	if amount < 0 {
		sign, text = "-", text[1:]
	}
	for len(text) <= int(digits) {
		text = slices.Insert(text, 0, '0')
	}
	return sign, text[:len(text)-int(digits)], text[len(text)-int(digits):]
}

// Major returns an amount in major units, as the text of a JSON number: 132.49, or 80.0.
func Major(amount int64, code string) string { return string(AppendMajor(nil, amount, code)) }

// AppendMajor is Major for a text in the making.
func AppendMajor(text []byte, amount int64, code string) []byte {
	sign, whole, fraction := split(make([]byte, 0, 24), amount, Digits(code))
	text = append(append(append(text, sign...), whole...), '.')
	if fraction = bytes.TrimRight(fraction, "0"); len(fraction) == 0 {
		return append(text, '0')
	}
	return append(text, fraction...)
}

// Plain returns an amount in major units with all of the currency's decimals, and nothing else: 1132.40.
func Plain(amount int64, code string) string {
	sign, whole, fraction := split(nil, amount, Digits(code))
	return strings.TrimSuffix(sign+string(whole)+"."+string(fraction), ".")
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

// style is how a currency is written.
type style struct {
	symbol string
	digits int32
}

// styles has that of each currency. The library is too slow to ask for every amount.
var styles = sync.OnceValue(func() map[string]style {
	all := map[string]style{}
	for _, code := range currency.GetCurrencyCodes() {
		if zero, err := currency.NewAmount("0", code); err == nil {
			text := formatter.Format(zero)
			digits, _ := currency.GetDigits(code)
			all[code] = style{text[:strings.IndexByte(text, '0')], int32(digits)}
		}
	}
	return all
})

// Format returns an amount for people to read: $1,132.49. With no currency it has no symbol.
func Format(amount int64, code string) string { return string(AppendFormat(nil, amount, code)) }

// AppendFormat is Format for a text in the making. It writes nothing that JSON would have to escape.
func AppendFormat(text []byte, amount int64, code string) []byte {
	style, known := styles()[code]
	if !known {
		style.digits = 2
	}
	sign, whole, fraction := split(make([]byte, 0, 24), amount, style.digits)
	text = append(append(text, sign...), style.symbol...)
	for i, digit := range whole {
		if known && i > 0 && (len(whole)-i)%3 == 0 {
			text = append(text, ',')
		}
		text = append(text, digit)
	}
	if len(fraction) > 0 {
		text = append(append(text, '.'), fraction...)
	}
	return text
}

// IsSign reports whether people write a currency with this sign or code, as $, US$ and usd are for USD.
func IsSign(sign, code string) bool {
	if code == "" {
		return false
	}
	symbol := strings.TrimSpace(styles()[code].symbol)
	unit, err := textcurrency.ParseISO(code)
	sign = strings.TrimPrefix(strings.ReplaceAll(strings.ToUpper(sign), code, ""), code[:2])
	return sign == "" || strings.EqualFold(sign, symbol) || err == nil && strings.EqualFold(sign, fmt.Sprint(textcurrency.NarrowSymbol(unit)))
}
