package schedule

import (
	"strings"
	"testing"
	"time"
)

func TestLastDaysAndMixedSpans(t *testing.T) {
	for frequency, want := range map[string]string{
		"0 9 15,L * *":    "2028-01-31 2028-02-15 2028-02-29 2028-03-15 2028-03-31",
		"0 9 l * *":       "2028-01-31 2028-02-29 2028-03-31 2028-04-30",
		"0 9 L,30 * *":    "2028-01-31 2028-02-29 2028-03-30 2028-03-31 2028-04-30",
		"0 9 L 2 *":       "2028-02-29 2029-02-28",
		"0 9 L 2 1":       "2028-02-07 2028-02-14 2028-02-21 2028-02-28 2028-02-29 2029-02-05",
		"1 month 15 days": "2028-03-15 2028-04-30 2028-06-14",
		"1 year 2 weeks":  "2029-02-14 2030-02-28",
	} {
		parsed, err := Parse(frequency)
		if err != nil {
			t.Fatal(err)
		}
		date := time.Date(2028, 1, 31, 0, 0, 0, 0, time.UTC)
		dates := Schedule{Anchor: date, Frequency: parsed}
		for day := range strings.FieldsSeq(want) {
			date = dates.After(date)
			if got := date.Format(time.DateOnly); got != day {
				t.Errorf("%s runs on %s, want %s", frequency, got, day)
			}
		}
	}
	for _, bad := range []string{"0 9 L-2 * *", "0 9 L,32 * *", "0 9 * L *", "15 days 1 month", "1 week 2 days", "1 month 2 hours", "1 month 0 days"} {
		if _, err := Parse(bad); err == nil {
			t.Errorf("%q is taken for a frequency", bad)
		}
	}
	if Same("0 9 L * *", "0 9 28-31 * *") || !Same("0 9 L,15 * *", "0 9 15,L * *") || !MoreOften("1 month 15 days", "2 months") || !MoreOften("monthly", "1 month 1 day") {
		t.Error("frequencies are compared wrongly")
	}
}

func TestDaysOfTheMonthInWords(t *testing.T) {
	for frequency, want := range map[string]string{
		"0 9 L,15 * *":    "on the 15th and the last day of every month",
		"30 0 22 * *":     "on the 22nd of every month",
		"0 9 31 * *":      "on a custom schedule (0 9 31 * *)",
		"0 9 1,2,3 * *":   "on a custom schedule (0 9 1,2,3 * *)",
		"1 month 15 days": "every 1 month and 15 days",
	} {
		if got := InWords(frequency); got != want {
			t.Errorf("%s is %q, want %q", frequency, got, want)
		}
	}
}
