package schedule

import (
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func inZone(t interface{ Fatal(...any) }, name string) Calendar {
	zone, err := Zone(name)
	if err != nil {
		t.Fatal(err)
	}
	return Calendar{Zone: zone}
}

func TestDatesInAZone(t *testing.T) {
	for _, c := range []struct{ zone, frequency, from, want string }{
		{"America/New_York", "daily", "2027-03-12T13:00", "2027-03-13T13:00 2027-03-14T12:00 2027-03-15T12:00"},
		{"America/New_York", "daily", "2027-03-13T07:30", "2027-03-14T07:30 2027-03-15T06:30"},
		{"America/New_York", "daily", "2027-11-06T05:30", "2027-11-07T05:30 2027-11-08T06:30"},
		{"America/New_York", "30 2 * * *", "2027-03-13T07:30", "2027-03-14T07:30 2027-03-15T06:30"},
		{"America/New_York", "30 1 * * *", "2027-11-06T05:30", "2027-11-07T05:30 2027-11-08T06:30"},
		{"America/New_York", "30 2,3 * * *", "2027-03-13T08:30", "2027-03-14T07:30 2027-03-15T06:30"},
		{"America/New_York", "hourly", "2027-11-07T04:30", "2027-11-07T05:30 2027-11-07T06:30 2027-11-07T07:30"},
		{"Europe/Rome", "0 9 1,15 * *", "2021-03-01T08:00", "2021-03-15T08:00 2021-04-01T07:00"},
		{"Asia/Tokyo", "monthly", "2021-01-30T20:00", "2021-02-27T20:00 2021-03-30T20:00"},
		{"Pacific/Apia", "daily", "2011-12-29T18:00", "2011-12-30T18:00 2011-12-31T18:00"},
	} {
		frequency, _ := Parse(c.frequency)
		next := at(c.from + ":00Z")
		schedule := Schedule{Anchor: next, Frequency: frequency, Calendar: inZone(t, c.zone)}
		for want := range strings.FieldsSeq(c.want) {
			if next = schedule.After(next); !next.Equal(at(want + ":00Z")) {
				t.Errorf("%s in %s from %s: got %s, want %s", c.frequency, c.zone, c.from, next, want)
			}
		}
	}
}

func TestWhatIsNotAZone(t *testing.T) {
	for _, name := range []string{"Local", "localtime", "Mars/Olympus", "../etc/passwd", "+02:00"} {
		if _, err := Zone(name); err == nil {
			t.Errorf("%q is taken as a zone", name)
		}
	}
}

func TestRunsIncreaseNeverDriftAndKeepOffClosedDays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSchedule(t)
		s.Calendar = inZone(t, rapid.SampledFrom([]string{"UTC", "America/New_York", "Australia/Lord_Howe", "America/Nuuk", "Asia/Kolkata"}).Draw(t, "zone"))
		always := s
		s.Weekdays = rapid.SliceOfN(rapid.SampledFrom(Weekdays), 1, 7).Draw(t, "weekdays")
		if rapid.Bool().Draw(t, "some days") {
			s.MonthDays = rapid.SliceOfN(rapid.Int64Range(1, 31), 5, 20).Draw(t, "days")
		}
		for _, days := range rapid.SliceOf(rapid.IntRange(0, 200)).Draw(t, "blackouts") {
			s.Blackouts = append(s.Blackouts, s.Anchor.AddDate(0, 0, days).Format(time.DateOnly))
		}
		for last, i := s.Anchor, 0; i < 30; i++ {
			date := s.After(last)
			run, _ := s.Open(date)
			local := run.In(s.Zone)
			switch {
			case !date.After(last) || run.Before(date):
				t.Fatalf("after %s comes %s, run at %s", last, date, run)
			case !always.Latest(date).Equal(date):
				t.Fatalf("%s has drifted off the anchor's dates", date)
			case !allows(s.Weekdays, strings.ToLower(local.Format("Mon"))) || !allows(s.MonthDays, int64(local.Day())) ||
				s.Blackouts != nil && allows(s.Blackouts, local.Format(time.DateOnly)):
				t.Fatalf("%s is a closed day", local)
			}
			last = run
		}
	})
}
