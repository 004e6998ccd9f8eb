package schedule

import (
	"flag"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func at(text string) time.Time {
	t, err := time.Parse(time.RFC3339, text)
	if err != nil {
		panic(err)
	}
	return t
}

func TestDates(t *testing.T) {
	for _, c := range []struct{ frequency, from, want string }{
		{"monthly", "2027-01-31T09:00:38Z", "2027-02-28T09:00 2027-03-31T09:00 2027-04-30T09:00"},
		{"weekly", "2023-03-22T17:56:38Z", "2023-03-29T17:56 2023-04-05T17:56"},
		{"hourly", "2027-01-01T23:30:59Z", "2027-01-02T00:30 2027-01-02T01:30"},
		{"three-month", "2027-11-30T00:00:00Z", "2028-02-29T00:00 2028-05-30T00:00"},
		{"yearly", "2028-02-29T00:00:00Z", "2029-02-28T00:00 2030-02-28T00:00 2031-02-28T00:00 2032-02-29T00:00"},
		{"2 weeks", "2021-01-01T00:00:00Z", "2021-01-15T00:00 2021-01-29T00:00 2021-02-12T00:00"},
		{"1 day", "2021-02-28T12:00:00Z", "2021-03-01T12:00"},
		{"0 9 1,15 * *", "2021-01-01T09:00:00Z", "2021-01-15T09:00 2021-02-01T09:00"},
		{"0 0 29 2 *", "2096-02-29T00:00:00Z", "2104-02-29T00:00"},
	} {
		frequency, err := Parse(c.frequency)
		if err != nil {
			t.Fatal(err)
		}
		schedule, next := Schedule{Anchor: at(c.from), Frequency: frequency}, at(c.from)
		for want := range strings.FieldsSeq(c.want) {
			if next = schedule.After(next); !next.Equal(at(want + ":00Z")) {
				t.Errorf("%s from %s: got %s, want %s", c.frequency, c.from, next, want)
			}
		}
	}
}

func TestWhatIsNotAFrequency(t *testing.T) {
	for text, want := range map[string]string{
		"": "not a frequency", "fortnightly": "not a frequency", "0 days": "not a frequency", "-1 weeks": "not a frequency",
		"1000 years": "not a frequency", "@daily": "not a frequency", "TZ=UTC 0 9 * *": "not a frequency",
		"* * * * *": "at most hourly", "0,30 * * * *": "at most hourly", "0 25 * * *": "not valid cron", "0 0 30 2 *": "never comes",
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func drawSchedule(t *rapid.T) Schedule {
	text := rapid.SampledFrom([]string{"hourly", "daily", "weekly", "monthly", "two-month", "yearly", "45 days", "7 months", "30 6 * * 1"}).Draw(t, "frequency")
	frequency, _ := Parse(text)
	return Schedule{Anchor: time.Unix(rapid.Int64Range(1.6e9, 2e9).Draw(t, "anchor"), 0).UTC(), Frequency: frequency}
}

func TestBeforeUndoesAfter(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSchedule(t)
		date := s.After(s.Anchor.AddDate(0, 0, rapid.IntRange(0, 900).Draw(t, "days")))
		if got := s.Before(s.After(date)); !got.Equal(date) {
			t.Fatalf("the date before the one after %v is %v", date, got)
		}
	})
}

func TestRunningLateNeverMovesTheSchedule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		schedule := drawSchedule(t)
		for date, i := schedule.Anchor, 0; i < 60; i++ {
			next := schedule.After(date)
			if !next.After(date) || next.Second() != 0 {
				t.Fatalf("after %s comes %s", date, next)
			}
			late := date.Add(time.Duration(rapid.Int64Range(0, int64(next.Sub(date))-1).Draw(t, "lateness")))
			if got := schedule.After(late); !got.Equal(next) {
				t.Fatalf("from %s the next is %s, but from %s it is %s", date, next, late, got)
			}
			if got := schedule.Latest(late); !got.Equal(date) {
				t.Fatalf("the latest date at %s is %s, not %s", late, got, date)
			}
			date = next
		}
	})
}

func TestMoreOften(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"weekly", "monthly"}: true, {"monthly", "weekly"}: false, {"monthly", "monthly"}: false,
		{"0 9 * * 1", "monthly"}: true, {"nonsense", "monthly"}: false,
	} {
		if got := MoreOften(pair[0], pair[1]); got != want {
			t.Errorf("MoreOften(%q, %q) = %t", pair[0], pair[1], got)
		}
	}
}
