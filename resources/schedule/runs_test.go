package schedule

import "testing"

func TestDatesThatWaitForTheSameOpenDayMakeOneRun(t *testing.T) {
	// The 365 days after Thursday 3 June 2027 have 53 Fridays, and 52 of each other day.
	start := at("2027-06-03T09:00:00Z")
	for _, c := range []struct {
		story, frequency string
		calendar         Calendar
		runs, dates      int64
	}{
		{"every day is open", "daily", Calendar{}, 365, 365},
		{"only Fridays", "daily", Calendar{Weekdays: []string{"fri"}}, 53, 365},
		{"one day is closed", "daily", Calendar{Blackouts: []string{"2027-12-25"}}, 364, 365},
		{"a weekly date only waits", "weekly", Calendar{Weekdays: []string{"mon"}}, 52, 52},
		{"a date more than a year away still counts", "2 years", Calendar{Weekdays: []string{"mon"}}, 1, 1},
	} {
		t.Run(c.story, func(t *testing.T) {
			frequency, err := Parse(c.frequency)
			if err != nil {
				t.Fatal(err)
			}
			runs, dates := Schedule{Anchor: start, Frequency: frequency, Calendar: c.calendar}.Runs(start)
			if runs != c.runs || dates != c.dates {
				t.Errorf("got %d runs of %d dates, want %d of %d", runs, dates, c.runs, c.dates)
			}
		})
	}
}
