package intake

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"

	"github.com/shopspring/decimal"

	"rondo/resources/money"
)

var (
	numberPattern  = regexp.MustCompile(`^([^\d.,]*)([\d.,]*\d)([^\d.,]*)$`)
	groupedPattern = regexp.MustCompile(`^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3}|[1-9]\d{0,2}(\.\d{3})+)$`)
)

// parts returns a number without its spaces and apostrophes, and the currency sign around it.
func parts(text string) (digits, sign string) {
	match := numberPattern.FindStringSubmatch(strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '\'' || r == '’' {
			return -1
		}
		return r
	}, text))
	if match == nil {
		return "", ""
	}
	return match[2], match[1] + match[3]
}

// plainDecimalMark returns the mark of a number that can be read only one way, or 0.
func plainDecimalMark(text string) byte {
	digits, _ := parts(text)
	last := strings.LastIndexAny(digits, ".,")
	if last < 0 || strings.Count(digits, digits[last:last+1]) > 1 {
		return 0
	}
	if whole := digits[:last]; len(digits)-last-1 != 3 || len(whole) > 3 || strings.Trim(whole, "0") == "" {
		return digits[last]
	}
	return 0
}

// parseNumber returns minor units. With no currency it takes only a whole number. marks are the decimal marks that the file has shown.
func parseNumber(text, currency string, marks map[byte]bool) (int64, error) {
	places, example := int32(0), "a whole number such as 2"
	if currency != "" {
		places, example = money.Digits(currency), "an amount such as "+money.Major(1995, currency)
	}
	if len(text) > maxValue {
		return 0, fmt.Errorf("must be %s", example)
	}
	plain, isExact := strings.CutPrefix(text, exact)
	if !isExact {
		digits, sign := parts(text)
		if digits != "" && sign != "" && currency != "" && !strings.ContainsAny(sign, "-−(") && !money.IsSign(sign, currency) {
			return 0, fmt.Errorf("is not in the market's currency, %s; write the number alone", currency)
		} else if digits == "" || sign != "" && !money.IsSign(sign, currency) {
			return 0, fmt.Errorf("must be %s", example)
		}
		mark, err := decimalMark(digits, places, marks)
		if err != nil {
			return 0, err
		}
		whole, fraction, _ := strings.Cut(digits, string(mark))
		if !groupedPattern.MatchString(whole) {
			return 0, fmt.Errorf("must be %s", example)
		}
		plain = "0" + strings.NewReplacer(",", "", ".", "").Replace(whole) + "." + fraction + "0"
	}
	value, err := decimal.NewFromString(plain)
	if err != nil || len(plain) > 40 || max(value.Exponent(), -value.Exponent()) > 40 || value.IsNegative() || value.Shift(places).GreaterThan(decimal.NewFromInt(money.Max)) {
		return 0, fmt.Errorf("must be %s", example)
	} else if !value.Shift(places).IsInteger() {
		return 0, fmt.Errorf("has too many decimals; it must be %s", example)
	}
	return value.Shift(places).IntPart(), nil
}

// decimalMark decides what 1,500 is: by the file's other numbers, else by the currency's decimals.
func decimalMark(digits string, places int32, marks map[byte]bool) (byte, error) {
	last := strings.LastIndexAny(digits, ".,")
	if mark := plainDecimalMark(digits); mark != 0 || last < 0 {
		return max(mark, ','), nil
	}
	used := digits[last]
	other := '.' + ',' - used
	switch {
	case strings.Count(digits, string(used)) > 1 || marks[other] && !marks[used]:
		return other, nil
	case marks[used] && !marks[other] || places == 3:
		return used, nil
	case places == 0 && used == ',':
		return other, nil
	}
	return 0, errors.New("could hold thousands or decimals; write it without a thousands separator, and with at most the currency's decimals")
}
