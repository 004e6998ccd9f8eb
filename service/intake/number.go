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

// percent stands in place of a currency for a rate.
const percent = "%"

// shapeOf returns the decimals of a currency, and the error for a text that is no such number. With no currency it is a whole number.
func shapeOf(currency string) (places int32, wrong func() error) {
	switch currency {
	case "":
		return 0, func() error { return errors.New("must be a whole number such as 2") }
	case percent:
		return 3, func() error { return errors.New("must be a percentage such as 8.25") }
	}
	return money.Digits(currency), func() error { return fmt.Errorf("must be an amount such as %s", money.Major(1995, currency)) }
}

// parseNumber returns minor units. With no currency it takes only a whole number. marks are the decimal marks that the file has shown.
func parseNumber(text, currency string, marks map[byte]bool) (int64, error) {
	places, wrong := shapeOf(currency)
	value, err := parseDecimal(text, currency, marks)
	switch {
	case err != nil:
		return 0, err
	case !value.Shift(places).IsInteger():
		return 0, fmt.Errorf("has too many decimals; it %w", wrong())
	}
	return value.Shift(places).IntPart(), nil
}

// parseSigned is parseDecimal for a number that may be negative.
func parseSigned(text, currency string, marks map[byte]bool) (decimal.Decimal, error) {
	if currency == percent {
		text = strings.TrimSuffix(text, percent)
	}
	unsigned := strings.Replace(text, "-", "", 1)
	if !strings.HasPrefix(strings.TrimPrefix(text, exact), "-") {
		return parseDecimal(text, currency, marks)
	}
	value, err := parseDecimal(unsigned, currency, marks)
	return value.Neg(), err
}

// parseDecimal returns major units, with any decimals.
func parseDecimal(text, currency string, marks map[byte]bool) (value decimal.Decimal, err error) {
	places, wrong := shapeOf(currency)
	if len(text) > maxValue {
		return value, wrong()
	}
	plain, isExact := strings.CutPrefix(text, exact)
	if isShortAndPlain(plain, isExact) {
		return decimal.NewFromString(plain)
	}
	if !isExact {
		digits, sign := parts(text)
		isMoney := currency != "" && currency != percent
		switch {
		case digits == "", sign != "" && (!isMoney || strings.ContainsAny(sign, "-−(")):
			return value, wrong()
		case sign != "" && !money.IsSign(sign, currency):
			return value, fmt.Errorf("is not in the market's currency, %s; write the number alone", currency)
		}
		mark, err := decimalMark(digits, places, marks)
		if err != nil {
			return value, err
		}
		whole, fraction, _ := strings.Cut(digits, string(mark))
		if !groupedPattern.MatchString(whole) {
			return value, wrong()
		}
		plain = "0" + ungrouped.Replace(whole) + "." + fraction + "0"
	}
	value, err = decimal.NewFromString(plain)
	if err != nil || len(plain) > 40 || max(value.Exponent(), -value.Exponent()) > 40 || value.IsNegative() || value.Shift(places).GreaterThan(decimal.NewFromInt(money.Max)) {
		return decimal.Zero, wrong()
	}
	return value, nil
}

// isShortAndPlain reports whether a number is only a few digits, with a point that can be nothing but its decimal mark. Nearly all are.
func isShortAndPlain(text string, isExact bool) bool {
	const fewDigits = 10
	whole, fraction, _ := strings.Cut(text, ".")
	isDigits := func(part string) bool { return strings.Trim(part, "0123456789") == "" }
	return whole != "" && len(whole) < fewDigits && isDigits(whole) && isDigits(fraction) && !strings.HasSuffix(text, ".") && (len(fraction) < 3 || isExact && len(fraction) < fewDigits)
}

var ungrouped = strings.NewReplacer(",", "", ".", "")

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
