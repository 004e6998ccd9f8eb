package schema

import (
	"testing"
	"time"
)

func TestTextIsReadAsAFieldsValue(t *testing.T) {
	nine := time.Date(2027, 1, 31, 9, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		story, field, text string
		want               any
	}{
		{"a negative number", "count", "-42", int64(-42)},
		{"a whole number from a spreadsheet", "count", "100.00", int64(100)},
		{"true", "fragile", "true", true},
		{"0 for false", "fragile", "0", false},
		{"a time in UTC", "sent_at", "2027-01-31T09:00:00Z", nine},
		{"a time with an offset", "sent_at", "2027-01-31T10:00:00+01:00", nine},
		{"a time in lower case", "sent_at", "2027-01-31t09:00:00z", nine},
		{"a time is cut to the millisecond", "sent_at", "2027-01-31T09:00:00.1239Z", time.Date(2027, 1, 31, 9, 0, 0, 123_000_000, time.UTC)},
		{"a date is its start in UTC", "sent_at", "1900-01-01", time.Date(1900, 1, 1, 0, 0, 0, 0, time.UTC)},
		{"JSON stays as written", "tags", `[ "a" ]`, `[ "a" ]`},
		{"text stays as written", "note", " Ring Twice ", " Ring Twice "},
		{"a URL keeps its case", "tracking_url", "https://example.com/AbC", "https://example.com/AbC"},
		{"an email is trimmed and in lower case", "email", " Ada@Example.com ", "ada@example.com"},
		{"a currency is trimmed and in capitals", "currency_code", " usd", "USD"},
		{"a country is in capitals", "country_code", "it", "IT"},
	} {
		t.Run(c.story, func(t *testing.T) {
			got, err := parcels.Field(c.field).Parse(c.text)
			wantEqual(t, "error", err, nil)
			wantEqual(t, "value", got, c.want)
		})
	}
}

func TestTextThatCannotBeRead(t *testing.T) {
	for _, c := range []struct{ story, field, text, want string }{
		{"a fraction is not rounded", "count", "1.50", "must be a whole number in plain digits, not 1.50"},
		{"an exponent", "count", "1e3", "must be a whole number in plain digits, not 1e3"},
		{"a number beyond 64 bits", "count", "9223372036854775808", "is out of range: 9223372036854775808"},
		{"yes for true", "fragile", "yes", `must be true or false, not "yes"`},
		{"a time without a zone", "sent_at", "2027-01-31T09:00:00", `must be a time such as 2027-01-31T09:00:00Z or a date such as 2027-01-31, not "2027-01-31T09:00:00"`},
		{"a day that does not exist", "sent_at", "2027-02-29", `must be a time such as 2027-01-31T09:00:00Z or a date such as 2027-01-31, not "2027-02-29"`},
		{"a date before 1900", "sent_at", "1899-12-31", "must be in the years 1900 to 9999"},
		{"an offset that leads past 9999", "sent_at", "9999-12-31T23:00:00-02:00", "must be in the years 1900 to 9999"},
		{"broken JSON", "tags", `["a"`, "must be valid JSON"},
		{"a NUL character", "note", "a\x00b", "must be UTF-8 text without a NUL character"},
		{"Latin-1", "note", "caf\xe9", "must be UTF-8 text without a NUL character"},
	} {
		t.Run(c.story, func(t *testing.T) {
			_, err := parcels.Field(c.field).Parse(c.text)
			if err == nil {
				t.Fatal("it was read")
			}
			wantEqual(t, "error", err.Error(), c.want)
		})
	}
}

func TestAValueIsWrittenAsJSON(t *testing.T) {
	for _, c := range []struct {
		story, field string
		value        any
		want         string
	}{
		{"null", "note", nil, `null`},
		{"text is quoted, even if it reads as JSON", "note", `["a"]`, `"[\"a\"]"`},
		{"JSON is not", "tags", `["a"]`, `["a"]`},
		{"a number", "count", int64(3), `3`},
		{"a time is in UTC, with milliseconds", "sent_at", time.Date(2027, 1, 31, 10, 0, 0, 0, time.FixedZone("CET", 3600)), `"2027-01-31T09:00:00.000Z"`},
	} {
		t.Run(c.story, func(t *testing.T) {
			wantEqual(t, "JSON", string(parcels.Field(c.field).Encode(c.value)), c.want)
		})
	}
}
