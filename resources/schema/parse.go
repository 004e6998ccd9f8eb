package schema

import (
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"rondo/resources/problem"
)

// TimeLayout is how the API writes a time.
const TimeLayout = "2006-01-02T15:04:05.000Z"

// Parse reads a value of the field from text. The error completes a sentence
// that starts with the field's name.
func (f *Field) Parse(text string) (any, error) {
	switch f.Type {
	case Int:
		return parseInt(text)
	case Bool:
		return ParseBool(text)
	case Time:
		return ParseTime(text)
	case JSON:
		if !json.Valid([]byte(text)) {
			return nil, errors.New("must be valid JSON")
		}
	}
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return nil, errors.New("must be UTF-8 text without a NUL character")
	}
	return f.Tidy(text), nil
}

func parseInt(text string) (int64, error) {
	digits := text
	if whole, fraction, ok := strings.Cut(text, "."); ok && strings.Trim(fraction, "0") == "" {
		digits = whole
	}
	n, err := strconv.ParseInt(digits, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("is out of range: %s", problem.Clip(text))
	case err != nil:
		return 0, fmt.Errorf("must be a whole number in plain digits, not %s", problem.Clip(text))
	}
	return n, nil
}

// ParseBool reads true or false, or 1 or 0.
func ParseBool(text string) (bool, error) {
	b, err := strconv.ParseBool(text)
	if err != nil {
		return false, fmt.Errorf("must be true or false, not %q", problem.Clip(text))
	}
	return b, nil
}

// ParseTime reads an RFC 3339 time with any offset, or a date, which means its start in UTC.
func ParseTime(text string) (time.Time, error) {
	t, err := time.Parse(time.RFC3339Nano, strings.ToUpper(text))
	if err != nil {
		t, err = time.Parse(time.DateOnly, text)
	}
	if err != nil {
		return time.Time{}, fmt.Errorf("must be a time such as 2027-01-31T09:00:00Z or a date such as 2027-01-31, not %q", problem.Clip(text))
	}
	if t = t.UTC(); t.Year() < 1900 || t.Year() > 9999 {
		return time.Time{}, errors.New("must be in the years 1900 to 9999")
	}
	return t.Truncate(time.Millisecond), nil
}

// FormatTime writes a time as the API does.
func FormatTime(t time.Time) string { return t.UTC().Format(TimeLayout) }

// Encode returns a value of the field as JSON.
func (f *Field) Encode(value any) json.RawMessage {
	switch v := value.(type) {
	case time.Time:
		value = FormatTime(v)
	case string:
		if f.Type == JSON {
			return json.RawMessage(v)
		}
	}
	text, _ := json.Marshal(value) // A string, number, boolean or nil cannot fail.
	return text
}
