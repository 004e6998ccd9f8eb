package schema

import (
	"strings"
	"testing"
)

func TestWhichValuesAFieldAccepts(t *testing.T) {
	for _, c := range []struct {
		story, field string
		value        any
		want         string
	}{
		{"an optional field is null", "note", nil, ""},
		{"a required field is null", "name", nil, "name - can't be blank"},
		{"a required field holds only spaces", "name", "   ", "name - can't be blank"},
		{"a missing relationship is blamed by its own name", "box_id", nil, "box - can't be blank"},

		{"the shortest text", "name", "Al", ""},
		{"a letter too few", "name", "A", "name - is too short: it needs 2 characters"},
		{"the longest text, in characters and not bytes", "name", "ééééé", ""},
		{"a letter too many", "name", "Adaeze", "name - is too long: the limit is 5 characters"},
		{"text stops at 255 by default", "note", strings.Repeat("a", 256), "note - is too long: the limit is 255 characters"},
		{"one of the choices", "size", "large", ""},
		{"a choice in another case", "size", "Large", `size - must be one of small, large, not "Large"`},

		{"the smallest number", "count", int64(1), ""},
		{"the largest number", "count", int64(10), ""},
		{"one too few", "count", int64(0), "count - must be between 1 and 10, not 0"},
		{"one too many", "count", int64(11), "count - must be between 1 and 10, not 11"},
		{"a number is not negative by default", "weight", int64(-1), "weight - must be between 0 and 2147483647, not -1"},
		{"an amount has up to fifteen digits", "value_cents", int64(1_000_000_000_000_000), "value_cents - must be between 0 and 999999999999999, not 1000000000000000"},

		{"the longest JSON", "tags", `["12345678"]`, ""},
		{"JSON is counted in bytes", "tags", `["1234567é"]`, "tags - is 13 bytes of JSON; the limit is 12"},

		{"an email address", "email", "ada+shop@example.com", ""},
		{"an address without a domain", "email", "ada", `email - "ada" is not an email address`},
		{"an address with a name", "email", "Ada <ada@example.com>", `email - "Ada <ada@example.com>" is not an email address`},
		{"a URL may be longer than other text", "tracking_url", "https://example.com/" + strings.Repeat("a", 2028), ""},
		{"a plain http URL", "tracking_url", "http://example.com", ""},
		{"a URL of another scheme", "tracking_url", "ftp://example.com", "tracking_url - must be a URL that starts with http:// or https://"},
		{"a URL without a host", "tracking_url", "https:///track", "tracking_url - must be a URL that starts with http:// or https://"},
		{"a currency", "currency_code", "JPY", ""},
		{"a made-up currency", "currency_code", "ABC", `currency_code - "ABC" is not an ISO 4217 currency code such as USD`},
		{"a country", "country_code", "IT", ""},
		{"a country in three letters", "country_code", "ITA", `country_code - "ITA" is not a two-letter country code such as US`},
	} {
		t.Run(c.story, func(t *testing.T) {
			got := ""
			refusal := parcels.Field(c.field).Check(c.value)
			if refusal != nil {
				got = refusal.Error()
			}
			wantEqual(t, "refusal", got, c.want)
		})
	}
}

func TestOnlyTodaysCountryCodesCount(t *testing.T) {
	for _, c := range []struct {
		story, code string
		want        bool
	}{
		{"Great Britain", "GB", true},
		{"its everyday name", "UK", false},
		{"East Germany", "DD", false},
		{"the European Union", "EU", false},
		{"lower case", "gb", false},
		{"nothing", "", false},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "is a country", IsCountry(c.code), c.want)
		})
	}
}
