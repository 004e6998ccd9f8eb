package resources

import "testing"

func TestWhichCalendarsAModelAccepts(t *testing.T) {
	for _, c := range []struct {
		story    string
		calendar Calendar
		want     string
	}{
		{"no restriction", Calendar{}, ""},
		{"two weekdays in Rome, but not at Christmas", Calendar{TimeZone: "Europe/Rome", RunWeekdays: []string{"mon", "thu"}, BlackoutDates: []string{"2027-12-25"}}, ""},
		{"only New Year's Eve", Calendar{RunMonthDays: []int64{31}, RunMonths: []int64{12}}, ""},
		{"only leap days", Calendar{RunMonthDays: []int64{29}, RunMonths: []int64{2}}, ""},
		{"a city for a zone", Calendar{TimeZone: "Rome"}, `time_zone - "Rome" is not an IANA time zone`},
		{"a weekday in full", Calendar{RunWeekdays: []string{"monday"}}, `run_weekdays - takes sun, mon, tue, wed, thu, fri, sat, not "monday"`},
		{"the 32nd", Calendar{RunMonthDays: []int64{32}}, "run_month_days - takes numbers from 1 to 31, not 32"},
		{"a thirteenth month", Calendar{RunMonths: []int64{13}}, "run_months - takes numbers from 1 to 12, not 13"},
		{"a blackout on no real date", Calendar{BlackoutDates: []string{"2027-02-29"}}, `blackout_dates - "2027-02-29" is not a date`},
		{"only 30 February", Calendar{RunMonthDays: []int64{30}, RunMonths: []int64{2}}, "run_month_days - leaves the calendar with no open day"},
		{"no weekday", Calendar{RunWeekdays: []string{}}, "run_weekdays - leaves the calendar with no open day"},
		{"no month", Calendar{RunMonths: []int64{}}, "run_months - leaves the calendar with no open day"},
	} {
		t.Run(c.story, func(t *testing.T) {
			m := newModel()
			m.Calendar = c.calendar
			wantRefusal(t, m.Validate(), c.want)
		})
	}
}
