package schedule

import (
	"strings"
	"testing"
	"time"
	"unicode/utf8"
)

// Whatever is taken as a frequency gives dates that go on and upward, and at most hourly.
func FuzzFrequency(f *testing.F) {
	for i, text := range []string{
		"hourly", "monthly", "two-month", "2 weeks", "999 years", "0 9 * * 1-5", "30 2 29 feb *", "0 */6 1,15 * ?", "* * * * *", "0 0 31 4 *", "TZ=UTC 0 * * *",
		"0 0 * * " + strings.Repeat("x", 1000), "0 0 31 " + strings.Repeat("4,", 1000) + "4 *",
	} {
		f.Add(text, uint32(1_800_000_000+i*3_000_000), uint8(i))
	}
	var zones []*time.Location
	for _, name := range []string{"UTC", "Europe/Rome", "America/Santiago", "Australia/Lord_Howe", "Pacific/Apia"} {
		zone, err := time.LoadLocation(name)
		if err != nil {
			f.Fatal(err)
		}
		zones = append(zones, zone)
	}
	f.Fuzz(func(t *testing.T, text string, anchor uint32, zone uint8) {
		frequency, err := Parse(text)
		if err != nil {
			if utf8.RuneCountInString(err.Error()) > 1000 {
				t.Fatalf("the refusal echoes %d bytes", len(err.Error()))
			}
			return
		}
		if !IsCron(text) && !Same(text, wordsAsSpan(InWords(text))) {
			t.Fatalf("%q is said as %q", text, InWords(text))
		}
		s := Schedule{Anchor: time.Unix(int64(anchor), 0).UTC(), Frequency: frequency, Calendar: Calendar{Zone: zones[int(zone)%len(zones)]}}
		last := s.Anchor
		for n := range 5 {
			date := s.After(last)
			// Lord Howe moves its clocks by half an hour.
			if !date.After(last) || n > 0 && date.Sub(last) < 30*time.Minute {
				t.Fatalf("%q: %s follows %s", text, date, last)
			}
			if again := s.After(date.Add(-time.Second)); !again.Equal(date) {
				t.Fatalf("%q: the date after %s is %s, but a second before that it is %s", text, last, date, again)
			}
			if latest := s.Latest(date); !latest.Equal(date) {
				t.Fatalf("%q: the latest date at %s is %s", text, date, latest)
			}
			last = date
		}
	})
}

func wordsAsSpan(words string) string {
	span := strings.TrimPrefix(words, "every ")
	if !strings.Contains(span, " ") {
		return strings.Replace("1 "+span, "1 hour", "hourly", 1)
	}
	return span
}
