package intake

import (
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"rondo/resources/money"
	"rondo/resources/schedule"
)

var (
	wordStart   = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	inBrackets  = regexp.MustCompile(`\s*[(\[]([^)\]]*)[)\]]\s*$`)
	namedZone   = regexp.MustCompile(`\b[A-Z][A-Za-z]+(/[A-Z][A-Za-z_+-]+)+`)
	offsetZone  = regexp.MustCompile(`(?i)(?:utc|gmt|[(\[]) ?([+-])(\d{1,2})(?::?(\d\d))?\b`)
	zoneLetters = regexp.MustCompile(`^([ECMP][SD]?T|A[KEWC][SD]T|[CEW]ES?T|NZ[SD]T|[ABHIJK]ST|ADT|SGT|HKT|MSK|BRT|SAST|MES?Z)$`)

	zoneWords   = strings.Fields("local pacific eastern central mountain atlantic")
	minorWords  = strings.Fields("cent cents centimes centavos minor pence pennies subunit subunits micros smallest")
	usualCodes  = strings.Fields("USD EUR GBP JPY CAD AUD NZD CHF SEK NOK DKK PLN CZK HUF INR CNY KRW SGD HKD MXN BRL ZAR")
	signInWords = map[string]string{"yen": "JPY", "euro": "EUR", "euros": "EUR", "pounds": "GBP", "dollars": "$"}
)

// wordsOf splits a header at what is no letter or digit, and where a capital follows a small letter.
func wordsOf(header string) []string {
	return strings.FieldsFunc(wordStart.ReplaceAllString(header, "$1 $2"), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func hasWord(header string, among []string) bool {
	return slices.ContainsFunc(wordsOf(header), func(word string) bool { return slices.Contains(among, strings.ToLower(word)) })
}

// withoutUnit returns a header without a zone or a currency in brackets at its end.
func withoutUnit(header string) string {
	unit := inBrackets.FindString(header)
	if unit == "" {
		return header
	}
	if zone, vague := zoneIn(unit); zone == nil && vague == "" && currencyIn(unit) == "" {
		return header
	}
	return strings.TrimSuffix(header, unit)
}

// zoneIn returns the time zone that a header names, or else the words that name one too vaguely.
func zoneIn(header string) (zone *time.Location, vague string) {
	if name := namedZone.FindString(header); name != "" {
		if zone, err := schedule.Zone(name); err == nil {
			return zone, ""
		}
	}
	if offset := offsetZone.FindStringSubmatch(header); offset != nil {
		return time.FixedZone("", number(offset[1]+"1")*(3600*number(offset[2])+60*number(offset[3]))), ""
	}
	if hasWord(header, []string{"utc", "gmt", "zulu"}) {
		return time.UTC, ""
	}
	for _, word := range wordsOf(header) {
		if zoneLetters.MatchString(strings.ToUpper(word)) || slices.Contains(zoneWords, strings.ToLower(word)) {
			return nil, word
		}
	}
	if unit := inBrackets.FindStringSubmatch(header); unit != nil && strings.HasSuffix(strings.ToLower(unit[1]), " time") {
		return nil, unit[1]
	}
	return nil, ""
}

// currencyIn returns the code or the sign of the currency that a header names. Many codes are words too, so a rare one counts only in brackets.
func currencyIn(header string) string {
	if unit := inBrackets.FindStringSubmatch(header); unit != nil && money.IsCurrency(strings.ToUpper(unit[1])) && !strings.EqualFold(unit[1], "all") {
		return strings.ToUpper(unit[1])
	}
	for _, word := range wordsOf(header) {
		if slices.Contains(usualCodes, strings.ToUpper(word)) {
			return strings.ToUpper(word)
		}
		if sign := signInWords[strings.ToLower(word)]; sign != "" {
			return sign
		}
	}
	for _, r := range header {
		if unicode.Is(unicode.Sc, r) {
			return string(r)
		}
	}
	return ""
}

func isInMinorUnits(header string) bool {
	return hasWord(header, minorWords) || strings.HasSuffix(fold(header), "cents")
}
